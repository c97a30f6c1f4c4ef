/** The linear model's adaptive estimators, and the split of the records that every adaptive estimator uses. */
package org.corrcal.adaptive;
