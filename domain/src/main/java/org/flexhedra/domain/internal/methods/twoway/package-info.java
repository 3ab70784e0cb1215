/**
 * From the devices' program to schedules that chargers can follow: one way at a time, in few runs,
 * and fair under overload.
 */
@NullMarked
package org.flexhedra.domain.internal.methods.twoway;

import org.jspecify.annotations.NullMarked;
