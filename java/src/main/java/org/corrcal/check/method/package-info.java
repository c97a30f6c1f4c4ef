/** Checks that the data suit a method and bear out its assumptions. */
package org.corrcal.check.method;
