/** Schedulers, and the figures and checks of their schedules. Not part of the supported API. */
@NullMarked
package org.flexhedra.domain.internal.schedule;

import org.jspecify.annotations.NullMarked;
