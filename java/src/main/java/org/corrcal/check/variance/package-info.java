/** Checks that a variance rests on enough independent rows. */
package org.corrcal.check.variance;
