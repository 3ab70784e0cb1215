/** Schedules that keep a limit at every second. */
@NullMarked
package org.flexhedra.domain.internal.scheduling.fuse;

import org.jspecify.annotations.NullMarked;
