/** Tells a real long tail from gross errors, and weights each record's first measure accordingly. */
package org.corrcal.tails;
