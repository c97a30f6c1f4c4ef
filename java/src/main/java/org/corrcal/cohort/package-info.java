/** A study's data, arranged in the layers that its design gives. */
package org.corrcal.cohort;
