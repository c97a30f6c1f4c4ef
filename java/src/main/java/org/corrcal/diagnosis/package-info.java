/** What rc_diagnose() reports. */
package org.corrcal.diagnosis;
