package org.flexhedra.application.internal.control;

import org.jspecify.annotations.Nullable;

/**
 * A reminder to tell a charger to delete an OCPP default charging profile that its car no longer
 * needs. Unlike the profile of a transaction, a default profile does not end when the car leaves,
 * and would steer the next car. It is stored as JSON, so its fields must keep their names.
 *
 * @param station where the profile was sent, if the car named a station
 * @param revision the one from which the profile is no longer needed
 * @param plannedAt when that revision was made, in seconds since the epoch
 */
public record Clearing(@Nullable String station, int profileId, long revision, long plannedAt) {}
