package org.flexhedra.domain.internal.methods.twoway;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.devices.ConnectionRows;
import org.flexhedra.domain.internal.methods.devices.DeviceCosts;
import org.flexhedra.domain.internal.methods.devices.DeviceFlows;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.methods.devices.DeviceSolver;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cars.PriorityRanks;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best charging schedules for cars and batteries that may also discharge ("two-way"). The
 * optimiser calls it for such a fleet, and it runs a solver as often as it takes to get schedules
 * that chargers can follow.
 *
 * <p>One solve of the {@link DeviceProgram} may not give such schedules, so this class changes the
 * program and solves again. It shares out the shortfall if the power limits are too low, drops
 * discharging that gains nothing, keeps a battery in its band once it is back, and picks one
 * direction where a battery would both charge and discharge in a time step.
 */
public final class TwoWaySearch {
  // The extra wear to try, as shares of the steepest slope. Each is large enough for a method to
  // notice.
  private static final double[] EXTRA_WEAR = {1e-4, 1e-6};
  private static final int MOST_CARS_TO_FLATTEN = 500;

  private static final double FREE_CYCLING = 1e-6;
  // Burning a kWh in a battery takes less than a thousand of discharging.
  private static final double WEAR_BESIDE_A_DISTANCE = 1e-3;

  private final StepGoal goal;
  private final Cars cars;
  private DeviceSolver solver;
  private DeviceProgram program;
  private boolean isShort;
  private boolean timedOut;
  // The overload of the program as it was asked, if it has been solved.
  private @Nullable OverloadProgram firstShortage;
  private boolean wasRestricted;

  public TwoWaySearch(StepGoal goal, Cars cars, CircuitEnergyBounds rooms, DeviceSolver solver) {
    this.goal = goal;
    this.cars = cars;
    this.solver = solver;
    isShort = Vectors.sum(Shortfall.unavoidable(cars)) > Shortfall.NOISE_KWH;
    program =
        new DeviceProgram(
            cars,
            BatteryBounds.orCharging(cars).withinReach(cars),
            rooms,
            ConnectionRows.of(goal, rooms, cars),
            DeviceCosts.of(goal, cars),
            null);
  }

  public TwoWayOptimum run() {
    DeviceSolver.Solution solution = solveOrShare();
    double bound = ConnectionRows.objectiveOf(goal, program.lowerBound(solution.prices()));
    Duals duals = program.dualsOf(solution.prices());
    DeviceFlows flows = calmest(solution);
    boolean goesBothWays = false;
    while (true) {
      List<DeviceProgram> stricter = BandReturns.stricterPrograms(flows, program);
      if (!stricter.isEmpty()) {
        solution = solveBestOf(stricter);
      } else if (!goesBothWays && StepDirections.goBothWays(flows)) {
        goesBothWays = true;
        program = program.withDirections(StepDirections.of(flows));
        solution = solveOrShare();
      } else {
        break;
      }
      wasRestricted = true;
      flows = calmest(solution);
    }
    return new TwoWayOptimum(
        FlowCleanup.of(flows, program),
        solution.prices(),
        bound,
        () -> duals.times(goal.terms.objectivePerUnit()),
        isShort,
        goesBothWays,
        timedOut);
  }

  /** The limits that are too low for the optimum that {@link #run} found, the worst first. */
  public List<Congestion> congestions(TwoWayOptimum optimum, DeviceSolver exact) {
    // Where the connection is the only limit and all cars are equal, its overload has been solved
    // already.
    boolean isSame =
        !wasRestricted
            && goal.circuits.site.count() == 1
            && Double.isInfinite(goal.rampKwh)
            && new PriorityRanks(cars).count == 1;
    return optimum.isShort()
        ? TwoWayCongestions.of(goal, optimum.energies(), exact, isSame ? firstShortage : null)
        : List.of();
  }

  /** Goes on with the program that serves the cars best, and of equals with the cheapest. */
  private DeviceSolver.Solution solveBestOf(List<DeviceProgram> programs) {
    record Tried(
        TwoWaySearch search, DeviceSolver.Solution solution, double servedKwh, double value) {}
    Tried best = null;
    for (DeviceProgram other : programs) {
      TwoWaySearch search = new TwoWaySearch(goal, cars, other.rooms, solver);
      search.program = other;
      DeviceSolver.Solution solution = search.solveOrShare();
      Tried tried =
          new Tried(
              search,
              solution,
              Vectors.dot(
                  search.program.bands.endLeastKwh,
                  Arrays.stream(other.bands.efficiency).map(share -> 1 / share).toArray()),
              TwoWayValue.of(goal, solution.flows()));
      boolean isBetter =
          best == null
              || tried.servedKwh > best.servedKwh + Shortfall.NOISE_KWH
              || (tried.servedKwh > best.servedKwh - Shortfall.NOISE_KWH
                  && tried.value < best.value);
      best = isBetter ? tried : best;
    }
    TwoWaySearch chosen = Objects.requireNonNull(best).search;
    program = chosen.program;
    solver = chosen.solver;
    isShort |= chosen.isShort;
    timedOut |= chosen.timedOut;
    return best.solution;
  }

  private DeviceSolver.Solution solveOrShare() {
    DeviceSolver.Solution solution = solver.solve(program).orElseGet(this::shareAndSolve);
    timedOut |= solution.timedOut();
    return solution;
  }

  private DeviceSolver.Solution shareAndSolve() {
    OverloadProgram shortage = OverloadProgram.byPriority(program, goal.ramp(), solver);
    isShort |= shortage.exists();
    firstShortage = firstShortage == null ? shortage : firstShortage;
    program = program.with(program.bands.lowered(cars, shortage.missingKwh));
    DeviceSolver exact = solver;
    solver = tight -> OverloadProgram.solveTight(tight, exact);
    // If even that finds no answer, fall back on the overload's schedules.
    return solver
        .solve(program)
        .orElseGet(
            () -> new DeviceSolver.Solution(shortage.solution.flows(), program.noPrices(), false));
  }

  /**
   * An interior answer lies amid all equally good plans, so it cycles batteries wherever that is
   * free, and wavers between equal prices. Nudged costs choose the calmest of those plans.
   */
  private DeviceFlows calmest(DeviceSolver.Solution solution) {
    double value = TwoWayValue.of(goal, solution.flows());
    for (DeviceProgram other :
        timedOut ? List.<DeviceProgram>of() : nudgedPrograms(solution, value)) {
      try {
        Optional<DeviceFlows> flows = solver.solve(other).map(DeviceSolver.Solution::flows);
        if (flows.isPresent()
            && TwoWayValue.of(goal, flows.get()) <= value + 1e-7 * Math.max(1, Math.abs(value))) {
          return flows.get();
        }
      } catch (InvalidInputException outOfTime) {
        break; // The plan in hand is as good.
      }
    }
    return solution.flows();
  }

  private List<DeviceProgram> nudgedPrograms(DeviceSolver.Solution solution, double value) {
    boolean cycles = cyclesForFree(solution);
    if (goal.terms.isMoney() || program.connection.isLinear()) {
      return cycles || hasEqualPrices()
          ? Arrays.stream(EXTRA_WEAR)
              .mapToObj(share -> nudged(share * program.steepestSlope()))
              .toList()
          : List.of();
    }
    List<DeviceProgram> programs = new ArrayList<>();
    // A square is flat at its bottom, so a signal that can be followed is met more sharply by a
    // distance.
    if (goal.terms.tracking() != null
        && value > 1e-7
        && value < 1e-4 * (1 + Vectors.maxAbs(goal.signalKw))) {
      programs.add(near(Vectors.scaled(goal.signalKw, goal.horizon.stepHours())));
    }
    if (cycles) {
      programs.add(near(solution.flows().loadKwh()));
    }
    return programs;
  }

  private DeviceProgram near(double[] loadKwh) {
    return program.with(
        ConnectionRows.near(loadKwh, program.rooms, cars, goal.ramp()),
        DeviceCosts.NONE.withExtraWear(WEAR_BESIDE_A_DISTANCE));
  }

  private DeviceProgram nudged(double perKwh) {
    return program.with(
        hasEqualPrices() && program.costs.hedge() == null
            ? ConnectionRows.ofFlatCost(goal, program.rooms, cars, perKwh / 3)
            : program.connection,
        program.costs.withExtraWear(perKwh));
  }

  /**
   * Whether equal prices call for a second solve that evens the load. A large fleet's load is even
   * enough without one.
   */
  private boolean hasEqualPrices() {
    return goal.terms.isMoney()
        && (cars.size <= MOST_CARS_TO_FLATTEN
            || (program.costs.hedge() != null && Hedge.favoursEarly(cars)))
        && Arrays.stream(goal.prices).distinct().count() < goal.prices.length;
  }

  private boolean cyclesForFree(DeviceSolver.Solution solution) {
    double free = FREE_CYCLING * program.steepestSlope();
    for (int car = 0; car < cars.size; car++) {
      double loss = 1 / (cars.efficiency(car) * cars.efficiency(car)) - 1;
      double wear = program.costs.countsWear() ? program.bands.wear[car] : 0;
      for (int slot = cars.first[car]; slot <= cars.last[car]; slot++) {
        if (solution.flows().out().kwh(car, slot) > FlowCleanup.DUST_KWH
            && solution.prices().ofCar(car, slot) * loss + wear <= free) {
          return true;
        }
      }
    }
    return false;
  }
}
