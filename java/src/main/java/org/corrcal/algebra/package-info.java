/** Matrices that remember how they were made, and so have exact derivatives. */
package org.corrcal.algebra;
