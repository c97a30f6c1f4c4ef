/** Which records to audit, and with what chances. */
package org.corrcal.selection;
