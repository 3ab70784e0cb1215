package org.flexhedra.domain.internal.checking.schedules;

import java.util.Objects;
import java.util.Optional;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.jspecify.annotations.Nullable;

/** What the {@link Checker} found: verified schedules, or the first rule that was broken. */
public final class Verdict {
  private final @Nullable VerifiedSchedules schedules;
  private final @Nullable Violation violation;

  Verdict(@Nullable VerifiedSchedules schedules, @Nullable Violation violation) {
    this.schedules = schedules;
    this.violation = violation;
  }

  /** Empty if a rule was broken. */
  public Optional<VerifiedSchedules> schedules() {
    return Optional.ofNullable(schedules);
  }

  /** Where and when a hard limit was broken, if that was the broken rule. */
  public Optional<HardLimits.Breach> breach() {
    return Optional.ofNullable(violation).map(found -> found.breach);
  }

  /** The exception that reports the broken rule, for schedules that should have passed. */
  public IllegalStateException fault() {
    return Objects.requireNonNull(violation).asFault();
  }

  public VerifiedSchedules orElseThrow() {
    return schedules().orElseThrow(this::fault);
  }
}
