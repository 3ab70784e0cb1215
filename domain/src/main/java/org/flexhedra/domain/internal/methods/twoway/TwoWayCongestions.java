package org.flexhedra.domain.internal.methods.twoway;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.devices.CircuitPrices;
import org.flexhedra.domain.internal.methods.devices.ConnectionRows;
import org.flexhedra.domain.internal.methods.devices.DeviceCosts;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.methods.devices.DeviceSolver;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Ramp;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.site.CarCircuits;
import org.flexhedra.domain.internal.model.site.StepCircuits;

/**
 * Explains the limits that are too low for devices that may discharge: at which times, by how much
 * energy, and which limit would be enough.
 */
public final class TwoWayCongestions {
  private final StepGoal goal;

  private final Circuits tree;
  private final DeviceSolver solver;
  private final Map<Integer, Double> raisedKw = new HashMap<>();

  private TwoWayCongestions(StepGoal goal, DeviceSolver solver) {
    this.goal = goal;

    this.solver = solver;
    tree = goal.circuits.tree;
  }

  /**
   * The limits that are too low, the worst first. Each is judged as if the limits below it had been
   * raised. The ramp plays no part.
   */
  public static List<Congestion> of(StepGoal goal, StepEnergies shared, DeviceSolver solver) {
    Cars cars = shared.cars;
    TwoWayCongestions search = new TwoWayCongestions(goal, solver);
    CarCircuits placed = new CarCircuits(search.tree, cars);
    double[] missingKwh = Shortfall.perCar(cars, shared, 0);
    List<Congestion> found = new ArrayList<>();
    for (int circuit = search.tree.size() - 1; circuit >= 0; circuit--) {
      int[] under = placed.under(circuit);
      if (search.isLimited(circuit) && Arrays.stream(under).anyMatch(car -> missingKwh[car] > 0)) {
        search.congestion(circuit, cars.only(under)).ifPresent(found::add);
      }
    }
    found.sort(Comparator.comparingDouble(congestion -> -congestion.shortfallKwh()));
    return found;
  }

  private boolean isLimited(int circuit) {
    return Arrays.stream(goal.circuits.limitKw(circuit)).anyMatch(Double::isFinite);
  }

  private Optional<Congestion> congestion(int circuit, Cars under) {
    OverloadProgram shortage =
        OverloadProgram.amongEquals(programOf(circuit, under), Ramp.NONE, solver);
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
        new CircuitEnergyBounds(tree, top, under, this::roomKwh, goal.circuits::exportRoomKwh);
    return new DeviceProgram(
        under,
        BatteryBounds.orCharging(under),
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
