/** The scheduler that charges in few, long runs. */
@NullMarked
package org.flexhedra.domain.internal.scheduling.onoff;

import org.jspecify.annotations.NullMarked;
