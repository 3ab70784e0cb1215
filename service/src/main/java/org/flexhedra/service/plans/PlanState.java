package org.flexhedra.service.plans;

/** Where a plan stands. It is stored by name. */
public enum PlanState {
  QUEUED,
  RUNNING,
  DONE,
  FAILED,
  CANCELLED
}
