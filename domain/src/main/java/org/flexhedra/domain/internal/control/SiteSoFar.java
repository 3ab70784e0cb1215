package org.flexhedra.domain.internal.control;

import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.internal.model.cost.StepBands;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.jspecify.annotations.Nullable;

/**
 * Tells the planner what a live site's cars have drawn already. Unlike an offline plan, a live plan
 * starts in the middle of a time step and of its cars' stays.
 *
 * @param takenKwh by limit, what the fleet has taken in the first step
 * @param beforeKwh what it took in the step before that
 * @param countedKwh what the cars that count toward the reserve have taken in the first step
 * @param blockStart the second at which the reserve's block under way began
 * @param levelKwh by session, what a battery that can discharge has gained since its arrival
 * @param dueKwh by session, the part of its need that the limits do not let it leave for after the
 *     horizon
 * @param bands what a call asks of the load, or null if none has a say
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record SiteSoFar(
    double[] takenKwh,
    double beforeKwh,
    double countedKwh,
    long blockStart,
    IntToDoubleFunction levelKwh,
    IntToDoubleFunction dueKwh,
    @Nullable StepBands bands) {
  public StepGoal applyTo(StepGoal goal) {
    StepGoal rest =
        goal.afterTaking(takenKwh, beforeKwh)
            .withReserve(
                reserve ->
                    reserve.afterCounting(
                        countedKwh, blockStart, goal.goal.market().reserveBlock()));
    return bands == null ? rest : rest.within(bands);
  }
}
