package org.flexhedra.application.internal.stages;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.checking.schedules.Verdict;
import org.flexhedra.domain.internal.checking.schedules.VerifiedSchedules;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of one stage of planning: either its result, or a {@link NoPlan} that says why there
 * is none. The stages return this in place of throwing, so that {@link PlanAttempts} can try again
 * with an easier request. Only {@link #orElseThrow} turns a failure into an exception.
 */
final class Attempt<T> {
  private final @Nullable T result;
  private final @Nullable NoPlan noPlan;

  private Attempt(@Nullable T result, @Nullable NoPlan noPlan) {
    this.result = result;
    this.noPlan = noPlan;
  }

  static <T> Attempt<T> of(T result) {
    return new Attempt<>(result, null);
  }

  static <T> Attempt<T> failed(NoPlan why) {
    return new Attempt<>(null, why);
  }

  static Attempt<VerifiedSchedules> ofCheck(Verdict verdict) {
    return verdict
        .schedules()
        .map(Attempt::of)
        .orElseGet(() -> failed(new NoPlan(NoPlan.Reason.FAILED_CHECK, verdict::fault)));
  }

  /**
   * Runs work that calls the domain's kernels. A kernel that runs out of time or memory throws from
   * deep inside its loops, and this is the one place where that becomes a value.
   */
  static <T> Attempt<T> ofKernels(Supplier<Attempt<T>> work) {
    try {
      return work.get();
    } catch (InvalidInputException refusal) {
      return failed(
          new NoPlan(
              refusal.kind() == ErrorKind.NO_PLAN ? NoPlan.Reason.NOT_FOUND : NoPlan.Reason.REFUSED,
              () -> refusal));
    }
  }

  Optional<T> result() {
    return Optional.ofNullable(result);
  }

  boolean failedAs(NoPlan.Reason reason) {
    return noPlan != null && noPlan.reason() == reason;
  }

  /** Goes on to the next stage, if this stage has a result. */
  <U> Attempt<U> then(Function<T, Attempt<U>> next) {
    return result == null ? new Attempt<>(null, noPlan) : next.apply(result);
  }

  <U> Attempt<U> map(Function<T, U> change) {
    return then(found -> of(change.apply(found)));
  }

  /** For the edge of the pipeline, whose callers expect a refusal to be thrown. */
  T orElseThrow() {
    return result().orElseThrow(() -> Objects.requireNonNull(noPlan).exception().get());
  }
}
