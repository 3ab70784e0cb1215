/** Schedules as the limits that a charger is sent. */
@NullMarked
package org.flexhedra.domain.internal.scheduling.charger;

import org.jspecify.annotations.NullMarked;
