package org.flexhedra.domain.internal.control;

import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.internal.model.cost.StepGoal;

/**
 * What a live plan must know of the past, since it starts within a step and amid its cars' stays.
 *
 * @param takenKwh by circuit, what the fleet has taken in the first step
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
