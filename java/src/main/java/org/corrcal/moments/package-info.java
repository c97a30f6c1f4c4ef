/** How people were sampled, and the weighted cross-products of layers under a resample or a deletion. */
package org.corrcal.moments;
