package org.flexhedra.domain.internal.methods.twoway;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.devices.CircuitPrices;
import org.flexhedra.domain.internal.methods.devices.ConnectionRows;
import org.flexhedra.domain.internal.methods.devices.Device;
import org.flexhedra.domain.internal.methods.devices.DeviceCosts;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.methods.devices.DeviceSolver;
import org.flexhedra.domain.internal.methods.devices.LineRooms;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Ramp;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.site.CarCircuits;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.model.site.StepCircuits;
import org.jspecify.annotations.Nullable;

/**
 * Explains the limits that are too low for devices that may discharge or load single lines: at
 * which times, by how much energy, and which limit would be enough.
 */
final class TwoWayCongestions {
  private final StepGoal goal;

  private final Circuits tree;
  private final DeviceSolver solver;
  // By limit.
  private final Map<Integer, Double> raisedKw = new HashMap<>();

  private TwoWayCongestions(StepGoal goal, DeviceSolver solver) {
    this.goal = goal;

    this.solver = BandReturns.heededBy(solver);
    tree = goal.circuits.tree;
  }

  /**
   * The limits that are too low, the worst first. Each is judged as if the limits below it had been
   * raised. The ramp plays no part.
   *
   * @param atConnection the connection's overload, if that is the only limit and it is known
   */
  static List<Congestion> of(
      StepGoal goal,
      StepEnergies shared,
      DeviceSolver solver,
      @Nullable OverloadProgram atConnection) {
    Cars cars = shared.cars;
    TwoWayCongestions search = new TwoWayCongestions(goal, solver);
    CarCircuits placed = new CarCircuits(search.tree, cars);
    double[] missingKwh =
        Vectors.minus(Shortfall.perCar(cars, shared, 0), Shortfall.unavoidable(cars));
    List<Congestion> found = new ArrayList<>();
    for (int circuit = search.tree.size() - 1; circuit >= 0; circuit--) {
      int[] under = placed.under(circuit);
      if (Arrays.stream(under).anyMatch(car -> missingKwh[car] > Shortfall.NOISE_KWH)) {
        if (Double.isFinite(goal.circuits.site.limitA(circuit))) {
          search.ofLines(circuit, cars.only(under)).ifPresent(found::add);
        }
        if (search.isLimited(circuit)) {
          search.congestion(circuit, cars.only(under), atConnection).ifPresent(found::add);
        }
      }
    }
    found.sort(Comparator.comparingDouble(congestion -> -congestion.shortfallKwh()));
    return found;
  }

  private boolean isLimited(int circuit) {
    return Arrays.stream(goal.circuits.limitKw(circuit)).anyMatch(Double::isFinite);
  }

  /** A circuit's lines are judged before its limit on kW, and without that. */
  private Optional<Congestion> ofLines(int circuit, Cars under) {
    raisedKw.put(circuit, Double.POSITIVE_INFINITY);
    SiteLimits site = goal.circuits.site;
    OverloadOfLines overload = overloadOfLines(circuit, under, site.limitA(circuit));
    Optional<Congestion> found = Optional.empty();
    if (overload.missingKwh > 0) {
      double leastA = leastLimitA(circuit, under, overload);
      site.linesOf(circuit).forEach(line -> raisedKw.put(line, leastA * site.kwPerAmp()));
      found =
          Optional.of(
              new Congestion(
                  tree.name(circuit),
                  goal.horizon.intervalsWhere(overload.fullSteps::get),
                  overload.missingKwh,
                  SiteLimits.LINES * leastA * site.kwPerAmp(),
                  OptionalDouble.of(leastA),
                  goal.horizon.zone()));
    }
    raisedKw.remove(circuit);
    return found;
  }

  /**
   * What the cars miss under a limit in amperes, and a limit below which they are sure to miss
   * some.
   */
  private record OverloadOfLines(double missingKwh, BitSet fullSteps, double neededA) {}

  private OverloadOfLines overloadOfLines(int circuit, Cars under, double amperes) {
    SiteLimits site = goal.circuits.site;
    site.linesOf(circuit).forEach(line -> raisedKw.put(line, amperes * site.kwPerAmp()));
    DeviceProgram program = programOf(circuit, under);
    OverloadProgram shortage = OverloadProgram.amongEquals(program, Ramp.NONE, solver);
    BitSet fullSteps = new BitSet();
    double servedKwhPerAmp = 0;
    for (LineRooms.Row row : program.rooms.lines.rows) {
      for (int place = 0;
          place < row.slots().length && site.circuitOf(row.limit()) == circuit;
          place++) {
        int step = row.slots()[place];
        double surcharge = shortage.solution.prices().surcharges[row.number()][place];
        servedKwhPerAmp +=
            Math.max(0, surcharge)
                / Device.PRICE_OF_MISSING
                * StepCircuits.roomKwh(goal.horizon, step, site.kwPerAmp());
        fullSteps.set(step, fullSteps.get(step) || surcharge > 1);
      }
    }
    // Where no line is full, the cars are short for another reason.
    double missingKwh = shortage.exists() && !fullSteps.isEmpty() ? shortage.totalKwh() : 0;
    return new OverloadOfLines(
        missingKwh, fullSteps, missingKwh > 0 ? amperes + missingKwh / servedKwhPerAmp : amperes);
  }

  /**
   * Searches in tenths of an ampere. The missing energy is convex in the limit, so Newton's steps
   * never go too far. Should they be slow, longer steps and then halving take over.
   */
  private double leastLimitA(int circuit, Cars under, OverloadOfLines first) {
    long tooLow = Math.max(0, (long) Math.ceil(10 * first.neededA - 1e-3) - 1);
    long enough = Long.MAX_VALUE;
    for (int round = 0; enough - tooLow > 1; round++) {
      long tried =
          enough == Long.MAX_VALUE
              ? tooLow + (1L << Math.max(0, round - 6))
              : (tooLow + enough) / 2;
      OverloadOfLines overload = overloadOfLines(circuit, under, tried / 10.0);
      if (overload.missingKwh > 0) {
        tooLow =
            Math.min(
                enough - 1, Math.max(tried, (long) Math.ceil(10 * overload.neededA - 1e-3) - 1));
      } else {
        enough = tried;
      }
    }
    return enough / 10.0;
  }

  private Optional<Congestion> congestion(
      int circuit, Cars under, @Nullable OverloadProgram known) {
    OverloadProgram shortage =
        known != null
            ? known
            : OverloadProgram.amongEquals(programOf(circuit, under), Ramp.NONE, solver);
    if (!shortage.exists()) {
      return Optional.empty();
    }
    double limitKw = Math.ceil(leastLimitKw(circuit, under) * 1e6 - 1e-2) / 1e6;
    raisedKw.put(circuit, limitKw);
    // Where more room would serve cars, a kWh is worth a good part of a missing one.
    CircuitPrices prices = shortage.solution.prices();
    double[] loadKwh = shortage.solution.flows().loadKwh();
    BitSet plugged = new BitSet();
    IntStream.range(0, under.size)
        .forEach(car -> plugged.set(under.first[car], under.last[car] + 1));
    IntToDoubleFunction roomKwh = goal.circuits.roomKwh(circuit);
    return Optional.of(
        new Congestion(
            tree.name(circuit),
            goal.horizon.intervalsWhere(
                step ->
                    plugged.get(step)
                        && prices.at(0, step) > 1
                        && loadKwh[step] > roomKwh.applyAsDouble(step) * (1 - 1e-6) - 1e-6),
            shortage.totalKwh(),
            limitKw,
            goal.horizon.zone()));
  }

  private double leastLimitKw(int circuit, Cars under) {
    double[] baseKw = goal.circuits.firmBaseKw(circuit);
    raisedKw.put(circuit, Double.POSITIVE_INFINITY);
    DeviceProgram open = programOf(circuit, under);
    double[] loadKwh =
        solver
            .solve(
                open.with(ConnectionRows.lowestPeak(baseKw, open.rooms, under), DeviceCosts.NONE))
            .map(found -> found.flows().loadKwh())
            .orElseGet(() -> open.rooms.mostKwh[0]);
    double highKw =
        IntStream.range(0, baseKw.length)
            .mapToDouble(
                step ->
                    baseKw[step]
                        + loadKwh[step] / (goal.horizon.stepHours() * goal.horizon.openShare(step)))
            .reduce(0, Math::max);
    // Nothing has to discharge where other load alone is too much, so a limit below that load may
    // do.
    for (double lowKw = highKw > Vectors.max(baseKw) + 1e-6 ? highKw : 0;
        highKw - lowKw > 1e-5 * highKw; ) {
      double triedKw = (lowKw + highKw) / 2;
      raisedKw.put(circuit, triedKw);
      if (OverloadProgram.amongEquals(programOf(circuit, under), Ramp.NONE, solver).exists()) {
        lowKw = triedKw;
      } else {
        highKw = triedKw;
      }
    }
    return highKw;
  }

  private DeviceProgram programOf(int top, Cars under) {
    CircuitEnergyBounds rooms =
        new CircuitEnergyBounds(
            goal.circuits.site, top, under, this::roomKwh, goal.circuits::exportRoomKwh);
    return new DeviceProgram(
        under,
        BatteryBounds.orCharging(under).withinReach(under),
        rooms,
        ConnectionRows.free(rooms, under, Ramp.NONE),
        DeviceCosts.NONE,
        null);
  }

  private IntToDoubleFunction roomKwh(int circuit) {
    Double limitKw = raisedKw.get(circuit);
    if (limitKw == null) {
      return goal.circuits.roomKwh(circuit);
    }
    double[] baseKw = goal.circuits.firmBaseKw(circuit);
    return step -> StepCircuits.roomKwh(goal.horizon, step, limitKw - baseKw[step]);
  }
}
