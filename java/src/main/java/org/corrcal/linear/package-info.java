/** The linear model's estimators that trust every record: calibration, moments, subset and efficient. */
package org.corrcal.linear;
