/** Checks that the measures are what the caller says they are, whatever the method. */
package org.corrcal.check.data;
