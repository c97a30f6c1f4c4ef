/** The bridge: static methods with primitive arrays in and out, which R calls and which need no R. */
package org.corrcal;
