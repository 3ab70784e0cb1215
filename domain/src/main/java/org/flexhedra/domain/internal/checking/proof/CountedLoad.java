package org.flexhedra.domain.internal.checking.proof;

import java.util.Arrays;
import java.util.Objects;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.methods.twoway.TwoWayValue;
import org.flexhedra.domain.internal.model.cars.CallRule;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.StepReserve;

/** The part of some schedules' load that counts toward the reserve, and the part that does not. */
public final class CountedLoad {
  /** The energy in each step of the cars that do not count. */
  public final double[] uncountedKwh;

  /** The mean power in each step of those that do. It is negative where they feed in. */
  public final double[] callableKw;

  public final boolean hasExcusedCars;

  private final StepEnergies energies;

  public CountedLoad(StepReserve reserve, StepEnergies energies) {
    this.energies = energies;
    Cars cars = energies.cars;
    int steps = cars.horizon.steps();
    // The entry after the steps counts the excused cars.
    double[] sums =
        Parallel.sum(
            cars.size,
            steps + 1,
            (car, kwh) -> {
              CallRule.Role role = cars.role(car);
              if (role != CallRule.Role.COUNTS) {
                energies.addTo(kwh, car);
              }
              kwh[steps] += role == CallRule.Role.EXCUSED ? 1 : 0;
            });
    uncountedKwh = Arrays.copyOf(sums, steps);
    hasExcusedCars = sums[steps] > 0;
    callableKw = reserve.withUncounted(uncountedKwh).callableKw(energies.loadKwh());
  }

  /**
   * The objective of these schedules if they hold some reserve: their costs, less that reserve's
   * income.
   *
   * @param asked the cars with their whole minimum energies
   */
  public double valueOf(StepGoal goal, double[] heldKw, Cars asked) {
    return TwoWayValue.of(goal.withoutReserve(), energies.ofFirst(asked))
        - Objects.requireNonNull(goal.reserve).income(heldKw);
  }
}
