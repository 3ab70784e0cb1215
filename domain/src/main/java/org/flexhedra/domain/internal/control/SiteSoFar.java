package org.flexhedra.domain.internal.control;

import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.internal.model.cost.StepGoal;

/**
 * The state from which a live plan starts. Unlike an offline plan, it starts in the middle of a
 * time step and of its cars' stays, so it must be told what has been drawn already.
 *
 * @param takenKwh by limit, what the fleet has taken in the first step
 * @param beforeKwh what it took in the step before that
 * @param levelKwh by session, what a battery that can discharge has gained since its arrival
 * @param dueKwh by session, the part of its need that the limits do not let it leave for after the
 *     horizon
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record SiteSoFar(
    double[] takenKwh, double beforeKwh, IntToDoubleFunction levelKwh, IntToDoubleFunction dueKwh) {
  public StepGoal applyTo(StepGoal goal) {
    return goal.afterTaking(takenKwh, beforeKwh);
  }
}
