/** Small numerical tools of method "likelihood": least squares, normal scores, a quadrature rule and subsamples. */
package org.corrcal.likelihood.numerics;
