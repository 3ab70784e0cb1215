package org.flexhedra.domain.internal.checking.proof;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.devices.CircuitPrices;
import org.flexhedra.domain.internal.methods.devices.ConnectionRows;
import org.flexhedra.domain.internal.methods.devices.DeviceCosts;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.methods.devices.LineRooms;
import org.flexhedra.domain.internal.methods.twoway.TwoWayValue;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.Ramp;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.Tracking;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.flexhedra.domain.time.Horizon;

/**
 * Proves how close to optimal a plan is, without solving the problem again, by computing a cost
 * that no possible plan can beat. The relative distance from a plan's own cost to that bound is the
 * plan's <em>gap</em>.
 *
 * <p>It holds the problem and a set of Lagrange multipliers, the optimiser's internal prices, from
 * which the bound follows. The cost is the plan's objective, which need not be money.
 */
public final class Proof {
  public final ChargingProblem problem;
  public final Duals duals;

  /** The cars on the slots that the multipliers are for. */
  public final Cars onSlots;

  final CircuitEnergyBounds rooms;
  final ConnectionBound ranges;

  /** Takes the multipliers as they are. */
  public Proof(ChargingProblem problem, Duals duals) {
    this.problem = problem;
    this.duals = duals;
    long[] seconds = duals.slotSeconds();
    onSlots = seconds == null ? problem.cars() : problem.cars().cutAt(seconds);
    HardLimits in = problem.hardLimits();
    HardLimits out = problem.hardExportLimits();
    rooms =
        seconds == null || in == null
            ? CircuitEnergyBounds.of(problem.goal(), onSlots)
            : new CircuitEnergyBounds(
                in.site,
                Circuits.CONNECTION,
                onSlots,
                in.roomsOn(onSlots),
                out == null ? limit -> slot -> 0 : out.roomsOn(onSlots));
    ranges = new ConnectionBound(problem.goal(), onSlots, rooms);
  }

  private Proof(Proof other, Duals duals) {
    problem = other.problem;
    onSlots = other.onSlots;
    rooms = other.rooms;
    ranges = other.ranges;
    this.duals = duals;
  }

  /** Takes a method's multipliers, and turns them into {@link MarginalPrices}. */
  public static Proof of(ChargingProblem problem, Duals found) {
    Optional<StepGoal> asKw =
        found.lines().isEmpty() && found.slotSeconds() == null
            ? problem.goal().withLinesAsKw(problem.cars())
            : Optional.empty();
    return asKw.map(
            goal ->
                new Proof(
                    problem,
                    LineSurcharges.of(
                        withMarginalPrices(
                            ChargingProblem.of(goal, problem.cars(), false), found))))
        .orElseGet(() -> withMarginalPrices(problem, found));
  }

  private static Proof withMarginalPrices(ChargingProblem problem, Duals found) {
    Proof rough = new Proof(problem, found);
    return new Proof(rough, MarginalPrices.of(rough));
  }

  /** The price behind a circuit in each slot, without the lines' surcharges. */
  public double[] pricesBySlot(int circuit) {
    double[] prices =
        circuit == Circuits.CONNECTION
            ? IntStream.range(0, onSlots.slots)
                .mapToDouble(slot -> duals.step()[onSlots.stepOf(slot)])
                .toArray()
            : pricesBySlot(problem.goal().circuits.tree.parent(circuit));
    Duals.Row own = duals.behind().get(circuit);
    if (own != null) {
      System.arraycopy(own.prices(), 0, prices, own.from(), own.prices().length);
    }
    return prices;
  }

  /** The marginal price behind a circuit in each slot, for load that is even on the three lines. */
  double[] marginalPricesBySlot(int circuit) {
    return duals.lines().isEmpty()
        ? pricesBySlot(circuit)
        : Vectors.plus(
            pricesBySlot(circuit),
            Duals.evenSurcharges(
                duals.lines(), problem.goal().circuits.site, circuit, onSlots.slots));
  }

  /** The same for each step, as its mean over time. */
  public double[] prices(int circuit) {
    double[] bySlot = marginalPricesBySlot(circuit);
    if (!onSlots.isCut()) {
      return bySlot;
    }
    Horizon horizon = onSlots.horizon;
    double[] prices = new double[horizon.steps()];
    for (int slot = 0; slot < bySlot.length; slot++) {
      int step = onSlots.stepOf(slot);
      prices[step] +=
          bySlot[slot] * hoursOf(slot) / (horizon.stepHours() * horizon.openShare(step));
    }
    return prices;
  }

  double hoursOf(int slot) {
    return (onSlots.openSecondOf(slot + 1) - onSlots.openSecondOf(slot)) / 3600.0;
  }

  /**
   * An objective that no plan can be below, if it keeps every limit and leaves the same cars as
   * short. It is what each car, each circuit and each step would pay at least if it could choose
   * alone at these prices.
   */
  public double lowerBound(double[] missingKwh) {
    StepGoal goal = problem.goal();
    BindingCircuits wiring = rooms.wiring;
    double[][] multipliers = rooms.table();
    Arrays.setAll(
        multipliers,
        branch ->
            Vectors.scaled(
                Arrays.copyOfRange(
                    pricesBySlot(wiring.circuit[branch]),
                    wiring.first[branch],
                    wiring.last[branch] + 1),
                -1));
    BatteryBounds bands = BatteryBounds.orCharging(onSlots);
    DeviceProgram program =
        new DeviceProgram(
            onSlots,
            Vectors.sum(missingKwh) > 0 ? bands.pinned(missingKwh) : bands,
            rooms,
            ConnectionRows.free(rooms, onSlots, Ramp.NONE),
            DeviceCosts.of(goal, onSlots),
            null);
    double bound =
        program.plusLeastBehindTheConnection(
            ranges.leastCost(duals) + leastOfSlots(),
            new CircuitPrices(
                rooms,
                multipliers,
                rooms.lines.rows.stream().map(this::surchargesOf).toArray(double[][]::new)));
    Tracking tracking = goal.terms.tracking();
    if (tracking != null) {
      // Only slopes of length 1 lie below the norm, and every term grows with them.
      double length = MarginalPrices.lengthOfSlopes(duals, tracking);
      bound = length > 0 ? bound / length : 0;
    }
    return goal.terms.isMoney() ? bound : Math.max(0, bound);
  }

  private double[] surchargesOf(LineRooms.Row row) {
    return Vectors.at(surchargesBySlot(row.limit(), row.side().export()), row.slots());
  }

  /**
   * What a kWh on a line costs on top in each slot: each kWh that is drawn, or with {@code export}
   * each that is fed in.
   */
  public double[] surchargesBySlot(int line, boolean export) {
    double[] prices = new double[onSlots.slots];
    for (Duals.OnLine own : duals.lines()) {
      if (own.limit() == line && own.export() == export) {
        System.arraycopy(
            own.surcharges().prices(),
            0,
            prices,
            own.surcharges().from(),
            own.surcharges().prices().length);
      }
    }
    return prices;
  }

  /** The bound's term for a hard limit, which acts as a circuit between a step and its slots. */
  private double leastOfSlots() {
    double[] prices = pricesBySlot(Circuits.CONNECTION);
    double cost = 0;
    for (int slot = 0; slot < prices.length; slot++) {
      double slope = duals.step()[onSlots.stepOf(slot)] - prices[slot];
      cost += slope * (slope > 0 ? rooms.leastKwh : rooms.mostKwh)[0][slot];
    }
    return cost;
  }

  /** The relative gap that this proves for some schedules of the problem's cars. */
  public double gapOf(StepEnergies energies) {
    double value = TwoWayValue.of(problem.goal(), energies);
    return Math.max(0, value - lowerBound(FileRounding.missingKwh(energies)))
        / Math.max(1, Math.abs(value));
  }

  /** The lower bound for plans that leave the same cars as short as some schedules do. */
  public double boundFor(StepEnergies energies) {
    return lowerBound(FileRounding.missingKwh(energies.ofFirst(problem.cars())));
  }
}
