/** Standardised columns, the layers that they make, and the loops that sum them. */
package org.corrcal.rows;
