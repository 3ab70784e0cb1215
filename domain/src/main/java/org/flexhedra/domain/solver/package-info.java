/** The port for LP and QP backends. */
@NullMarked
package org.flexhedra.domain.solver;

import org.jspecify.annotations.NullMarked;
