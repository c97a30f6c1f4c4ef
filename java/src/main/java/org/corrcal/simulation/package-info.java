/** Scenarios, their cohorts, and studies of how methods perform on them. */
package org.corrcal.simulation;
