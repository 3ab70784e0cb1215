package org.flexhedra.domain.internal.scheduling.keep;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.checking.schedules.TwoWayVerification;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.model.site.CircuitLoads;

/** Whether schedules keep every limit, when some are earlier runs that carry their rounding. */
public final class LimitCheck {
  /** By how much a step's load may be off. */
  final double roundingKwh;

  private final StepGoal goal;
  private final Cars cars;
  private final List<HardLimits> fuses;

  public LimitCheck(StepGoal goal, EarlierRuns earlier, boolean hardLimit) {
    this.goal = goal;
    cars = earlier.cars;
    fuses = hardLimit ? List.of(HardLimits.of(goal), HardLimits.ofExport(goal)) : List.of();
    roundingKwh =
        earlier.roundingOfAStepKwh() + StepGoal.LOAD_TOLERANCE * TwoWayVerification.unitKwh(cars);
  }

  public boolean holds(StepEnergies energies, Runs runs) {
    return goal.allows(energies.loadKwh(), roundingKwh / StepGoal.LOAD_TOLERANCE)
        && CircuitLoads.byCircuit(goal.circuits.tree, energies).entrySet().stream()
            .allMatch(load -> keepsRooms(load.getKey(), load.getValue()))
        && (fuses.isEmpty()
            || (fuses.get(0).breach(cars, runs).isEmpty()
                && (cars.bands == null || fuses.get(1).breach(cars, runs.reversed()).isEmpty())));
  }

  private boolean keepsRooms(int circuit, double[] kwh) {
    IntToDoubleFunction in = goal.circuits.roomKwh(circuit);
    IntToDoubleFunction out = goal.circuits.exportRoomKwh(circuit);
    return IntStream.range(0, kwh.length)
        .allMatch(
            step ->
                kwh[step] <= in.applyAsDouble(step) + roundingKwh
                    && -kwh[step] <= out.applyAsDouble(step) + roundingKwh);
  }
}
