package org.flexhedra.domain.internal.methods.twoway;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.ConnectionRows;
import org.flexhedra.domain.internal.methods.devices.Device;
import org.flexhedra.domain.internal.methods.devices.DeviceCosts;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.methods.devices.DeviceSolver;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.PriorityRanks;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.Taper;
import org.flexhedra.domain.internal.model.cars.Trips;
import org.flexhedra.domain.internal.model.cost.Ramp;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;

/**
 * Decides how much energy each car must go without when the power limits are too low to serve every
 * car, in a fleet that may discharge. {@link TwoWaySearch} lowers the cars' needs by these amounts,
 * and then plans their charging schedules.
 *
 * <p>It solves the {@link DeviceProgram} with a price on missing energy as the only cost. Each
 * priority misses the least energy that the higher ones allow, and its cars each miss a similar
 * part of their need.
 */
final class OverloadProgram {
  // Lower each minimum by slightly more than the car misses. An interior-point method needs bounds
  // that are not exactly tight.
  private static final double SPARE_KWH = 1e-8;

  // The most by which the prices of missing energy differ within one solve. A wider range would
  // cost the method too many digits.
  private static final double WIDEST_PRICE_RATIO = 64;
  // A rank's kWh outweighs what that kWh takes from lower ranks on its way through this many
  // batteries.
  private static final int BATTERIES_IN_A_ROW = 3;
  // With no losses, the prices of two ranks need only differ by more than fairness is worth.
  private static final double LEAST_PRICE_RATIO = 1.01;

  final DeviceSolver.Solution solution;

  /** By how much to lower each car's minimum. */
  final double[] missingKwh;

  private OverloadProgram(DeviceSolver.Solution solution, DeviceProgram program) {
    this.solution = solution;
    BatteryBounds bands = program.bands;
    IntToDoubleFunction riseKwh = car -> solution.flows().endKwh(car, bands.efficiency[car]);
    missingKwh =
        IntStream.range(0, bands.efficiency.length)
            .mapToDouble(
                car ->
                    (bands.endLeastKwh[car]
                            - bands.arrivalKwh(program.cars, car, riseKwh)
                            - riseKwh.applyAsDouble(car))
                        / bands.efficiency[car])
            .map(kwh -> Math.max(0, kwh + SPARE_KWH))
            .toArray();
  }

  /** The overload if all cars had the same priority, which misses the least energy in all. */
  static OverloadProgram amongEquals(DeviceProgram program, Ramp ramp, DeviceSolver solver) {
    return new OverloadProgram(
        solve(program, ramp, solver, car -> Device.PRICE_OF_MISSING), program);
  }

  /**
   * The overload in which higher priorities are served first. Each solve settles the next few
   * ranks, at prices that fall from rank to rank. The ranks that are settled keep their shares at
   * the highest price, and the ranks still to come ask for nothing.
   */
  static OverloadProgram byPriority(DeviceProgram program, Ramp ramp, DeviceSolver solver) {
    PriorityRanks ranks = new PriorityRanks(program.cars);
    int prices = Math.min(ranks.count, mostPrices(program.bands));
    double ratio = Math.pow(WIDEST_PRICE_RATIO, 1.0 / Math.max(1, prices - 1));
    double[] loweredKwh = new double[program.cars.size];
    for (int settled = 0, end = prices;
        ;
        settled = end, end = Math.min(ranks.count, end + prices - 1)) {
      int firstOpen = settled;
      int lastOpen = end - 1;
      for (int car = 0; car < loweredKwh.length; car++) {
        if (ranks.of(car) >= firstOpen) {
          loweredKwh[car] = ranks.of(car) <= lastOpen ? 0 : Double.POSITIVE_INFINITY;
        }
      }
      IntToDoubleFunction price =
          car ->
              Device.PRICE_OF_MISSING
                  * Math.pow(ratio, Math.max(0, lastOpen - Math.max(ranks.of(car), firstOpen - 1)));
      OverloadProgram overload =
          new OverloadProgram(
              solve(
                  program.with(program.bands.lowered(program.cars, loweredKwh)),
                  ramp,
                  solver,
                  price),
              program);
      if (end == ranks.count) {
        return overload;
      }
      loweredKwh = overload.missingKwh;
    }
  }

  /**
   * Solves a program whose minimums were lowered to what the limits can just deliver. Such a
   * program has next to no inside, on which an interior-point method can stall, above all where
   * lines are full. So devices may miss energy again, at a price so high that none does.
   */
  static Optional<DeviceSolver.Solution> solveTight(DeviceProgram program, DeviceSolver solver) {
    if (program.costs.mayMiss()) {
      return solver.solve(program);
    }
    // The multipliers grow with that price, and the proof loses digits with them. So the lower
    // price is tried first.
    Supplier<Optional<DeviceSolver.Solution>> elastic =
        () ->
            solveAtPrice(program, solver, 20)
                .or(() -> solveAtPrice(program, solver, Device.PRICE_OF_MISSING));
    return program.rooms.lines.isEmpty()
        ? solver.solve(program).or(elastic)
        : elastic.get().or(() -> solver.solve(program));
  }

  private static Optional<DeviceSolver.Solution> solveAtPrice(
      DeviceProgram program, DeviceSolver solver, double timesSteepestSlope) {
    return solver
        .solve(
            program.with(
                program.connection,
                program.costs.withPriceOfMissing(timesSteepestSlope * program.steepestSlope())))
        .filter(
            found ->
                Vectors.max(new OverloadProgram(found, program).missingKwh) < FlowCleanup.DUST_KWH);
  }

  /** How many prices fit in one solve, if each must outweigh the next by what batteries lose. */
  private static int mostPrices(BatteryBounds bands) {
    double efficiency = Arrays.stream(bands.efficiency).min().orElse(1);
    double leastRatio = LEAST_PRICE_RATIO / Math.pow(efficiency, 2 * BATTERIES_IN_A_ROW);
    return Math.max(2, 1 + (int) (Math.log(WIDEST_PRICE_RATIO) / Math.log(leastRatio)));
  }

  /**
   * The program may count a vehicle's energy as missing in one stay, and carry it into the next.
   * That is mostly harmless: the next stay then misses it instead. But energy that never came must
   * not be given back, nor lift a battery onto a faster part of its curve. Where it could, the stay
   * may carry nothing, and the program is solved again.
   */
  private static DeviceSolver.Solution solve(
      DeviceProgram program, Ramp ramp, DeviceSolver solver, IntToDoubleFunction priceOfMissing) {
    DeviceSolver.Solution solution = solveOnce(program, ramp, solver, priceOfMissing);
    double[] missingKwh = new OverloadProgram(solution, program).missingKwh;
    Cars cars = program.cars;
    Trips trips = cars.trips;
    int[] stays =
        IntStream.range(0, cars.size)
            .filter(
                car ->
                    trips != null
                        && trips.after[car] >= 0
                        && missingKwh[car] > Shortfall.NOISE_KWH
                        && program.bands.endMostKwh[car] > program.bands.endLeastKwh[car]
                        && trips.staysWith(car).anyMatch(stay -> gainsByLevel(cars, stay)))
            .toArray();
    return stays.length == 0
        ? solution
        : solve(
            program.with(program.bands.carryingNothingFrom(stays)), ramp, solver, priceOfMissing);
  }

  private static boolean gainsByLevel(Cars cars, int car) {
    Taper taper = cars.taper(car);
    return cars.maxDischargeKw(car) > 0
        || (taper != null && Arrays.stream(taper.lineSlope).anyMatch(slope -> slope > 0));
  }

  private static DeviceSolver.Solution solveOnce(
      DeviceProgram program, Ramp ramp, DeviceSolver solver, IntToDoubleFunction priceOfMissing) {
    DeviceSolver.Solution solution =
        solver
            .solve(
                program.with(
                    ConnectionRows.free(program.rooms, program.cars, ramp),
                    DeviceCosts.ofMissing(priceOfMissing)))
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        ErrorKind.NO_PLAN,
                        "The method could not reach the accuracy that this plan needs. Try another "
                            + Option.METHOD
                            + " or "
                            + Option.SOLVER
                            + ", or a longer "
                            + Option.STEP
                            + "."));
    if (solution.timedOut()) {
      throw Deadline.noPlanInTime();
    }
    return solution;
  }

  boolean exists() {
    return Vectors.max(missingKwh) > Shortfall.NOISE_KWH;
  }

  double totalKwh() {
    return Arrays.stream(missingKwh)
        .filter(kwh -> kwh > Shortfall.NOISE_KWH)
        .map(kwh -> kwh - SPARE_KWH)
        .sum();
  }
}
