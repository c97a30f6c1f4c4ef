/** The logistic, Poisson and Cox likelihoods, and Newton's method. */
package org.corrcal.outcome;
