package org.flexhedra.domain.fleet;

/** A way in which the chargers or the cars of a simulated site do not do as they are told. */
public enum Fault {
  /** For one stay, the charger refuses every profile, and lets its car draw at full power. */
  REFUSING,
  /** Once in a stay, the charger is cut off for 10 to 120 minutes, and follows its last profile. */
  OFFLINE,
  /** The car draws 60% of any limit that it is given. */
  SLOW,
  /** The car draws at most 60% of the maximum power that it states. */
  CAPPED,
  /** The car is full after half of the energy that it states. */
  FULL,
  /** A profile is never confirmed. Half of those profiles do not reach their charger either. */
  LOST,
  /** A profile reaches its charger, and is confirmed, 5 to 45 seconds late. */
  LATE
}
