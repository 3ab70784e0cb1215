package org.flexhedra.service.plans;

/**
 * How far a requested plan has got, from waiting in the queue to its end. The constants are stored
 * by name, so their names must not change.
 */
public enum PlanState {
  QUEUED,
  RUNNING,
  DONE,
  FAILED,
  CANCELLED
}
