/** The paper's rule for giving each car its part of a dispatch. */
@NullMarked
package org.flexhedra.domain.internal.scheduling.proportional;

import org.jspecify.annotations.NullMarked;
