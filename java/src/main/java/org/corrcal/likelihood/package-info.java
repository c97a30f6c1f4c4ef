/**
 * Method "likelihood": integrates over the true exposure. docs/likelihood.md gives the model.
 *
 * <p>{@link org.corrcal.likelihood.Estimation} runs the stages. A {@link org.corrcal.likelihood.JointModel} multiplies
 * three models, each of which supplies factors to the {@code mixture} package: the exposure given the covariates, the
 * readings given the exposure, and the outcome. The caller evaluates the formula at the nodes.
 */
package org.corrcal.likelihood;
