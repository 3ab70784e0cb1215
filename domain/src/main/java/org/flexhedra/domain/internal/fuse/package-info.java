/** Schedules that keep a limit at every second. */
@NullMarked
package org.flexhedra.domain.internal.fuse;

import org.jspecify.annotations.NullMarked;
