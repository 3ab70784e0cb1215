package org.flexhedra.application;

/** The parts of planning, in the order in which they run. */
public enum Stage {
  /** Laying the cars on the horizon and summing their sets. */
  AGGREGATE,
  /** Choosing the total load. */
  OPTIMISE,
  /** Giving each car a schedule. */
  DISAGGREGATE,
  /** Checking the schedules. */
  VERIFY
}
