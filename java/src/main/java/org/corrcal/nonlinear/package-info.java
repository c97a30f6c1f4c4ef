/** The estimators of the logistic, Poisson and Cox models, which iterate over rows. */
package org.corrcal.nonlinear;
