/** Predicts true values from columns outside the model, to serve as a better first measure. */
package org.corrcal.prediction;
