/** Small numerical tools of method "likelihood": linear systems, normal scores, a quadrature rule and subsamples. */
package org.corrcal.likelihood.numerics;
