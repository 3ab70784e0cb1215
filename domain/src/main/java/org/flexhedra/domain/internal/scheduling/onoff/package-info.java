/**
 * The scheduler {@code on-off}, which keeps the planned load but lets each car charge in few, long
 * runs at full power. Start at {@link OnOff}, or at {@link LargeFleetOnOff} for large fleets.
 */
@NullMarked
package org.flexhedra.domain.internal.scheduling.onoff;

import org.jspecify.annotations.NullMarked;
