/** Keeps as many earlier schedules as a plan can that is as good as the optimum. */
@NullMarked
package org.flexhedra.domain.internal.scheduling.keep;

import org.jspecify.annotations.NullMarked;
