package org.flexhedra.application.internal.control;

import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.Schedule;

/** A car or a battery with the schedule that its charger is to be told. */
public record ScheduledCar(Session session, Schedule schedule, int profileId) {}
