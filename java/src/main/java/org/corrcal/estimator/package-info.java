/** What every estimator is: a map from moments to coefficients. */
package org.corrcal.estimator;
