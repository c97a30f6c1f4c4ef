/**
 * Maximises likelihoods that sum over the nodes of something unobserved. It knows nothing of measurement error.
 *
 * <p>A {@link org.corrcal.likelihood.mixture.Mixture} adds up {@link org.corrcal.likelihood.mixture.Part}s. In a part,
 * each person contributes the logarithm of a sum over nodes of a product of
 * {@link org.corrcal.likelihood.mixture.Factor}s. A factor is a density whose arguments are
 * {@link org.corrcal.likelihood.mixture.Predictor}s: sums of coefficient x function of the node x column of the person.
 * The score, the observed information and the influence values follow from the factors' own derivatives.
 */
package org.corrcal.likelihood.mixture;
