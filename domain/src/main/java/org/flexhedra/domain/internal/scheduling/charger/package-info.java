/**
 * Turns schedules into the limits that OCPP chargers are sent, within their least current, their
 * rounding and their number of periods. Start at {@link FleetLimits}.
 */
@NullMarked
package org.flexhedra.domain.internal.scheduling.charger;

import org.jspecify.annotations.NullMarked;
