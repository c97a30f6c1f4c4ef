/** What kind of study and model there is, and where each variable stands in a row. */
package org.corrcal.design;
