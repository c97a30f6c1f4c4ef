/** Faults, threads, random streams, distributions and small operations on arrays. */
package org.corrcal.core;
