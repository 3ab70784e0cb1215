package org.flexhedra.application.internal.control;

import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.Schedule;

/**
 * All that is needed to write the OCPP charging profile of one car or battery: its session, its
 * schedule of power over time, and the profile's id.
 */
public record ScheduledCar(Session session, Schedule schedule, int profileId) {}
