/** The standard errors to expect from a subset of another size. */
package org.corrcal.planning;
