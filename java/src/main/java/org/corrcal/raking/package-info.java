/** Weights that make a subset match its cohort, and the linear model's estimator that uses them. */
package org.corrcal.raking;
