package org.flexhedra.application;

import java.time.Duration;
import java.util.function.LongSupplier;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Deadline;
import org.jspecify.annotations.Nullable;

/** A goal, and how to reach it. */
record Solving(
    Goal goal,
    Method method,
    @Nullable String solver,
    @Nullable Duration timeLimit,
    Progress progress) {
  /** The deadline of an optimisation that starts now. */
  Deadline deadline(LongSupplier nanoClock) {
    return timeLimit == null ? Deadline.none() : Deadline.after(timeLimit, nanoClock);
  }
}
