/** Influence values, the sandwich, the jackknife, the bootstrap and Fieller sets. */
package org.corrcal.inference;
