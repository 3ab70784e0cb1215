/** The Clarabel backend, through JNI. */
@NullMarked
package org.flexhedra.solver.clarabel;

import org.jspecify.annotations.NullMarked;
