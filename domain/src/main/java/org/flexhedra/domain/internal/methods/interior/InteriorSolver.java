package org.flexhedra.domain.internal.methods.interior;

import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.methods.devices.DeviceFlows;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.methods.devices.DeviceSolver;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;

/**
 * The planning method {@code interior}: finds the best charging schedule for each single car and
 * battery, with no external solver. Plans with discharging, trips or charging curves, or with a
 * risk of early departures, need it because the cars cannot then be treated as one sum.
 *
 * <p>It runs an interior-point method, {@link PredictorCorrector}, on all devices at once, or for a
 * large fleet on a {@link WorkingSet} of them.
 */
public final class InteriorSolver implements DeviceSolver {
  /** The longest horizon that the method takes, as its time grows with the cube of the steps. */
  public static final int MOST_STEPS = 1500;

  private final Deadline deadline;
  private final DoubleConsumer progress;

  public InteriorSolver(Deadline deadline, DoubleConsumer progress) {
    this.deadline = deadline;
    this.progress = progress;
  }

  /**
   * Refuses a horizon that is too long. Cars with trips or curves that only charge may have a
   * longer one, as only their stays tie steps together.
   */
  public static void requireSteps(Cars cars) {
    Horizon horizon = cars.horizon;
    if (horizon.steps() > MOST_STEPS && (cars.trips == null || cars.bands != null)) {
      throw new InvalidInputException(
          "The method interior, which plans discharging, hedges and limits in amperes, takes at"
              + " most "
              + Numbers.count(MOST_STEPS)
              + " steps, and this horizon has "
              + Numbers.count(horizon.steps())
              + ". Set a longer "
              + Option.STEP
              + " or an earlier "
              + Option.END
              + ", or replay a long log with simulate.");
    }
  }

  /**
   * An estimate of the most heap that the method takes, if every circuit binds. A hard limit adds
   * slots.
   */
  public static long bytesFor(long cars, long staySteps, int steps, Goal goal, boolean hardLimit) {
    long branches = Math.min(goal.circuits().size(), 2 * cars);
    long slots = hardLimit ? Math.max(steps, Math.min(600, steps + 2 * cars)) : steps;
    long moved = staySteps * Math.min(cars, 2 * WorkingSet.leastCars(branches)) / Math.max(1, cars);
    int tiedRows =
        (hardLimit ? 1 : 0)
            + goal.peaks().all.size()
            + (goal.rampKw().isPresent() ? 1 : 0)
            + (Double.isInfinite(goal.norm()) ? 2 : 0);
    // A circuit with lines has a table of three times the slots, and one for each use of its lines.
    long ofLines =
        Math.min(SiteLimits.of(goal).circuitsWithLines().count(), 2 * cars)
            * (SiteLimits.LINES * SiteLimits.LINES + LineUse.values().length);
    return PredictorCorrector.bytesFor(
        Math.max(moved, hardLimit ? Math.min(200_000, cars * slots) : 0),
        slots + (long) tiedRows * steps,
        slots,
        (branches + ofLines) * slots * slots);
  }

  @Override
  public Optional<Solution> solve(DeviceProgram program) {
    if (deadline.passed()) {
      throw Deadline.noPlanInTime();
    }
    if (WorkingSet.suits(program)) {
      return new WorkingSet(program, deadline).run(progress);
    }
    DeviceFlows flows = new DeviceFlows(program.cars);
    PredictorCorrector interior =
        new PredictorCorrector(
            program, new ChosenCars(program, activeCars(program), flows), program.rooms.table());
    return interior
        .run(deadline, progress)
        .map(prices -> new Solution(flows, prices, interior.timedOut()));
  }

  /**
   * The cars that can take or give anything. At a live site, many are full and only wait to leave.
   */
  private static int[] activeCars(DeviceProgram program) {
    return IntStream.range(0, program.cars.size)
        .filter(
            car ->
                program.bands.endMostKwh[car] > 0
                    || program.bands.outKw[car] > 0
                    || program.cars.isVehicle(car))
        .toArray();
  }
}
