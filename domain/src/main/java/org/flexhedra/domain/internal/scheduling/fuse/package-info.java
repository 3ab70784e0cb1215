/**
 * Schedules that keep every limit at every second, as a fuse demands, and not only on each step's
 * mean. Start at {@link FuseSearch}. A <em>layout</em> is each car's runs to the second, and a
 * circuit's <em>room</em> is the power that its limit leaves for the cars.
 */
@NullMarked
package org.flexhedra.domain.internal.scheduling.fuse;

import org.jspecify.annotations.NullMarked;
