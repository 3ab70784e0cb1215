package org.flexhedra.domain.internal.scheduling.keep;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.twoway.TwoWayValue;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.scheduling.fuse.FuseSearch;
import org.flexhedra.domain.internal.scheduling.fuse.MissingEnergy;

/**
 * Decides whether a plan that leaves some cars on their earlier charging schedules is as good as
 * planning every car afresh. It is asked when a site is planned again, so that few chargers need
 * new instructions.
 *
 * <p>The plan that was made afresh is called the <em>best</em>. A candidate must serve the cars as
 * well and have as good an objective, within small tolerances.
 */
public final class KeptPlanComparison {
  private static final double EQUAL_SHARE = 1e-7;
  // Under a hard limit, two searches share a lack out in slightly different ways. To keep the
  // others' schedules, a car may get this much less of what the best plan gives it.
  private static final double LOSS_OF_A_FAIR_SHARE = 0.01;

  private final StepGoal goal;
  private final Cars cars;
  private final EarlierRuns earlier;
  private final StepEnergies best;
  private final boolean isHard;
  private final double bestValue;
  private final double roundingKwh;

  // What a last decimal in every step is worth. It counts where the objective is near 0.
  private final double decimalsValue;

  public KeptPlanComparison(
      StepGoal goal, EarlierRuns earlier, StepEnergies best, boolean hardLimit) {
    this.goal = goal;
    this.earlier = earlier;
    this.best = best;
    cars = earlier.cars;
    isHard = hardLimit;
    bestValue = TwoWayValue.of(goal, best);
    roundingKwh = earlier.roundingOfLoadKwh();
    double[] powerKw = goal.powerKw(best.loadKwh());
    double[] higherKw =
        Vectors.plus(powerKw, Vectors.filled(powerKw.length, PowerSpan.ROUNDING_KW));
    decimalsValue = Math.abs(goal.value(higherKw, 0) - goal.value(powerKw, 0));
  }

  /** By how much the objective is above that of the best plan. */
  public double loss(StepEnergies energies) {
    return TwoWayValue.of(goal, energies) - bestValue;
  }

  /** Whether these energies serve the cars as well, at an objective that is as good. */
  public boolean isAsGood(StepEnergies energies) {
    double usedKwh = Arrays.stream(best.loadKwh()).map(Math::abs).sum();
    // Under a hard limit the best plan is itself only the end of a search.
    double share =
        isHard
            ? FuseSearch.GOOD_GAP
            : EQUAL_SHARE
                + Math.min(
                    FuseSearch.GOOD_GAP,
                    earlier.roundingOfAStepKwh() * Math.sqrt(cars.slots) / (1 + usedKwh));
    return servesAsWell(energies)
        && (loss(energies) <= share * Math.max(1, Math.abs(bestValue)) + decimalsValue
            || (isHard && missing(best).isWorseThan(missing(energies), roundingKwh + 1e-3)));
  }

  private boolean servesAsWell(StepEnergies energies) {
    double share = isHard ? LOSS_OF_A_FAIR_SHARE : 0;
    return (!isHard
            || !missing(energies)
                .losesAgainst(missing(best).times(1 + FuseSearch.GOOD_GAP), roundingKwh))
        && IntStream.range(0, cars.size)
            .allMatch(
                car ->
                    missingKwh(car, energies)
                        <= missingKwh(car, best)
                            + share * Math.max(0, best.keptKwh(car))
                            + roundingKwh);
  }

  /** Whether some car lacks more of its minimum than rounding explains. */
  public boolean isShort(StepEnergies energies) {
    return missing(energies).kwh() > 0;
  }

  private MissingEnergy missing(StepEnergies energies) {
    return MissingEnergy.of(
        cars,
        IntStream.range(0, cars.size).mapToDouble(car -> missingKwh(car, energies)).toArray());
  }

  private double missingKwh(int car, StepEnergies energies) {
    return Math.max(0, energies.missingKwh(cars, car) - earlier.roundingKwh(car));
  }
}
