package org.flexhedra.application.internal.stages;

import java.util.List;
import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.goal.LimitTooLowException;
import org.flexhedra.domain.internal.options.ErrorKind;

/**
 * Why a stage of planning found no plan, as held by a failed {@link Attempt}. The reason tells
 * {@link PlanAttempts} whether an easier request is worth trying.
 *
 * @param exception makes what the caller of the pipeline is thrown, if nothing else gives a plan
 */
record NoPlan(Reason reason, Supplier<RuntimeException> exception) {
  enum Reason {
    /** The limits, the ramp or the time allowed no plan. Asking for less may give one. */
    NOT_FOUND,
    /** The request cannot be served, as when it is too large for its method. */
    REFUSED,
    /** The schedules broke a rule, which is Flexhedra's own fault. */
    FAILED_CHECK
  }

  static NoPlan notFound(String message) {
    return new NoPlan(
        Reason.NOT_FOUND, () -> new InvalidInputException(ErrorKind.NO_PLAN, message));
  }

  static NoPlan limitTooLow(Lazy<List<Congestion>> congestions) {
    return new NoPlan(Reason.NOT_FOUND, () -> new LimitTooLowException(congestions.get()));
  }
}
