package org.flexhedra.domain.internal.control;

/**
 * What a live site remembers of a vehicle between its stays, so that the next one starts from what
 * is really in the battery. It outlasts the stay's own record. Times are seconds since the epoch.
 * It is stored as JSON, so its fields must keep their names.
 *
 * @param end when the vehicle left, or was to leave if that is earlier
 * @param returnKwh what is in the battery after the trip that followed
 */
public record LastStay(long arrival, long end, double returnKwh) {}
