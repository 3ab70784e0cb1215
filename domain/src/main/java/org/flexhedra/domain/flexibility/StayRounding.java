package org.flexhedra.domain.flexibility;

/** How a stay that starts or ends inside a step is treated. */
public enum StayRounding {
  /** The car can charge from the second that it arrives to the second that it leaves. */
  EXACT,
  /** The car charges only in the steps that it is plugged in for throughout, as in the paper. */
  WHOLE_STEPS
}
