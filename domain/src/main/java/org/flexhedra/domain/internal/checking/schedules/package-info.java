/** Checks every plan before it is shown. */
@NullMarked
package org.flexhedra.domain.internal.checking.schedules;

import org.jspecify.annotations.NullMarked;
