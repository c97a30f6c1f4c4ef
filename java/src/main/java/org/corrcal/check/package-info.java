/** What every check of a fit works with. The checks are in the packages below, and the bridge lists them. */
package org.corrcal.check;
