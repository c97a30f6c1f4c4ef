/** The table of methods, with what each needs and assumes, and the choice of its estimator. */
package org.corrcal.method;
