package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.devices.DeviceSolver;
import org.flexhedra.domain.internal.methods.twoway.TwoWayOptimum;
import org.flexhedra.domain.internal.methods.twoway.TwoWaySearch;
import org.flexhedra.domain.internal.methods.twoway.TwoWayValue;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.OneWayStretches;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.LoadScale;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.EvenRuns;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRule;
import org.flexhedra.domain.internal.scheduling.schedulers.TwoWayLoadSharing;
import org.jspecify.annotations.Nullable;

/**
 * Finds charging and discharging schedules that keep every import and export limit at every second,
 * as a fuse demands. It comes after the optimiser, whose plan keeps a power limit only on the mean
 * of each time step.
 *
 * <p>The optimum on {@link Slots}, the parts of steps in which no car comes or goes, keeps the
 * limits already, unless minimum powers or too few slots spoil it. In that case, charging and
 * discharging are each scheduled in the power that the other leaves free, and what still does not
 * fit is cut. If that leaves cars short, the search plans again with slightly lower limits.
 */
public final class TwoWayFuseSearch {
  private static final double[] MARGINS = {0, 0.002, 0.02, 0.1};
  // The interior-point method's time grows with the cube of the slots, and its memory with the
  // slots of all stays. Vehicles that only charge tie few slots together, and may have this many
  // beyond their steps.
  private static final int MOST_SLOTS = 600;
  private static final long MOST_IN_ALL_STAYS = 200_000;
  // The cube of the slots times the circuits, at which a solve takes a fraction of a second.
  private static final double MOST_CUBED_WHEN_LIVE = 2e7;

  private final StepGoal goal;
  private final Cars cars;
  private final Deadline deadline;
  private final HardLimits importLimits;
  private final HardLimits exportLimits;
  private final BestLayout best;

  /** The optimum on slots with the true rooms, if one was found. */
  public @Nullable TwoWayOptimum exact;

  public TwoWayFuseSearch(StepGoal goal, Cars cars, Deadline deadline) {
    this.goal = goal;
    this.cars = cars;
    this.deadline = deadline;
    importLimits = HardLimits.toLayOut(goal, false);
    exportLimits = HardLimits.toLayOut(goal, true);
    best =
        new BestLayout(
            goal, cars, LoadScale.unitKwh(cars), energies -> TwoWayValue.of(goal, energies));
  }

  /** Searches, starting from the optimum that keeps the limits on each step's mean. */
  public void run(TwoWayOptimum soft, DeviceSolver solver, LoadSharingRule scheduler) {
    try {
      search(soft, solver, scheduler);
    } catch (InvalidInputException outOfTime) {
      if (!deadline.passed() || !best.exists()) {
        throw outOfTime;
      }
    }
  }

  private void search(TwoWayOptimum soft, DeviceSolver solver, LoadSharingRule scheduler) {
    if (offer(new EvenRuns(soft.energies()))) {
      return;
    }
    Cars onSlots =
        Slots.cut(cars, List.of(importLimits, exportLimits), MOST_IN_ALL_STAYS, mostSlots());
    for (double margin : MARGINS) {
      CircuitEnergyBounds rooms =
          new CircuitEnergyBounds(
              importLimits.site,
              Circuits.CONNECTION,
              onSlots,
              importLimits.lessBy(margin).roomsOn(onSlots),
              exportLimits.lessBy(margin).roomsOn(onSlots));
      StepGoal aim = goal.withRamp(goal.rampKwh * (1 - 2 * margin));
      TwoWayOptimum optimum;
      try {
        optimum =
            onSlots.slots == cars.slots && margin == 0
                ? soft
                : new TwoWaySearch(aim, onSlots, rooms, solver).run();
      } catch (InvalidInputException refusal) {
        layOut(soft, scheduler);
        return;
      }
      exact = margin == 0 ? optimum : exact;
      TwoWayLoadSharing.arrange(scheduler, optimum.energies(), rooms);
      layOut(optimum, scheduler);
      offer(new EvenRuns(optimum.energies()));
      if (deadline.passed() || (best.exists() && (optimum.isShort() || !best.isShort()))) {
        return;
      }
    }
  }

  private int mostSlots() {
    boolean tiesFewSlots = cars.trips != null && cars.bands == null;
    int most =
        (tiesFewSlots ? cars.slots : 0)
            + MOST_SLOTS / (importLimits.site.hasLines() ? SiteLimits.LINES + 1 : 1);
    // A live site waits for each plan, and will plan all but its next minutes again.
    return goal.isRolling && !tiesFewSlots
        ? Math.min(
            most,
            Math.max(
                cars.slots, (int) Math.cbrt(MOST_CUBED_WHEN_LIVE / importLimits.site.tree.size())))
        : most;
  }

  /**
   * Sweeps the stretches that discharge, then those that charge, and if need be the first again.
   */
  private void layOut(TwoWayOptimum optimum, LoadSharingRule scheduler) {
    Cars onSlots = optimum.energies().cars;
    StepEnergies energies = Slots.joined(optimum.energies(), cars);
    TwoWayLoadSharing.arrange(scheduler, energies, CircuitEnergyBounds.of(goal, cars));
    int[] all = Orders.identity(cars.size);
    OneWayStretches giving = new OneWayStretches(energies, all, true);
    OneWayStretches taking = new OneWayStretches(energies, all, false);
    boolean keepsTotals = goal.couplesSteps() || goal.objective() != Objective.COST;
    LayoutGuide toGive = LayoutGuide.of(giving, onSlots, optimum.prices(), keepsTotals);
    LayoutGuide toTake = LayoutGuide.of(taking, onSlots, optimum.prices(), keepsTotals);
    // Discharging evenly through each step leaves the calmest room. The slots' own runs leave the
    // most.
    for (StepEnergies planned : List.of(energies, optimum.energies())) {
      Runs taken = sweep(taking, toTake, importLimits.beside(cars, evenDischarge(planned)));
      Runs given = sweep(giving, toGive, exportLimits.beside(cars, taken.reversed())).reversed();
      offer(both(taken, given));
      if (importLimits.breach(cars, both(taken, given)).isPresent()) {
        offer(both(sweep(taking, toTake, importLimits.beside(cars, given)), given));
      }
      if (best.isServedAsWellAs(energies)) {
        break;
      }
    }
    topUp(energies, toTake.prices());
  }

  /**
   * Cars can be short beside an idle battery: the two sweeps may not line up in time, or the
   * battery's direction in a step was fixed the wrong way.
   */
  private void topUp(StepEnergies planned, double[] prices) {
    if (best.exists() && best.isShort()) {
      Layout layout = new Layout(cars, best.layout().orElseThrow().unjoined());
      double[] endLeastKwh = BatteryBounds.orCharging(cars).endLeastKwh;
      // First each device's fair share, and only then what else it needs.
      double[] shareKwh = new double[cars.size];
      Arrays.setAll(
          shareKwh,
          car ->
              Math.min(
                  cars.isVehicle(car) ? Double.POSITIVE_INFINITY : endLeastKwh[car],
                  planned.heldKwh(car) * cars.efficiency(car)));
      for (double[] wantedKwh : List.of(shareKwh, endLeastKwh)) {
        new TwoWayTopUp(layout, importLimits, exportLimits, wantedKwh, prices)
            .run(new BitSet(), deadline);
      }
      offer(layout.unjoined());
    }
  }

  /** Each slot's discharging at a constant power, with no regard to minimum powers. */
  private static Runs evenDischarge(StepEnergies energies) {
    Cars on = energies.cars;
    return (car, sink) ->
        IntStream.rangeClosed(on.first[car], on.last[car])
            .filter(slot -> energies.kwh(car, slot) < 0)
            .forEach(
                slot ->
                    sink.run(
                        on.fromSecond(car, slot),
                        on.toSecond(car, slot),
                        energies.kwh(car, slot) / on.hoursIn(car, slot)));
  }

  /**
   * Lays out the stretches of one direction, and returns the runs by car. The powers are positive,
   * even for discharging.
   */
  private Runs sweep(OneWayStretches stretches, LayoutGuide guide, HardLimits hardLimits) {
    deadline.requireNotOverdue();
    Layout byStretch = Layout.within(hardLimits, guide, deadline);
    Layout byCar = new Layout(cars);
    IntStream.range(0, stretches.owner.length)
        .forEach(part -> byCar.of(stretches.owner[part]).addAll(byStretch.of(part)));
    return byCar;
  }

  private Layout both(Runs taken, Runs given) {
    Layout layout = new Layout(cars, taken);
    IntStream.range(0, cars.size)
        .forEach(
            car ->
                given.forEach(
                    car, (start, end, kw) -> layout.set(car, new PowerSpan(start, end, kw))));
    return layout;
  }

  /**
   * Offers runs after cutting them to size, and returns whether they needed no cut and have no
   * brief run.
   */
  private boolean offer(Runs runs) {
    deadline.requireNotOverdue();
    boolean isSafe =
        importLimits.breach(cars, runs).isEmpty()
            && exportLimits.breach(cars, runs.reversed()).isEmpty();
    boolean isTaken = false;
    for (boolean keepsTargets : new boolean[] {false, true}) {
      Layout layout = new Layout(cars, runs);
      if (RunTrimming.of(layout, importLimits, exportLimits, keepsTargets)
          && !layout.turnsWithinAStep()) {
        isTaken |=
            best.offer(layout)
                && IntStream.range(0, cars.size).allMatch(car -> Layout.brief(layout.of(car)) == 0);
      }
    }
    return isSafe && isTaken;
  }

  /** Offers the runs of a plan in which nothing discharges, so that discharging never does harm. */
  public void offerCharging(Runs runs) {
    if (!deadline.isOverdue() || !best.exists()) {
      offer(runs);
    }
  }

  /** Whether some required energy found no room, or no runs were found at all. */
  public boolean isShort() {
    return best.isShort();
  }

  /** The best runs that were found, which are yet to be checked. Empty if none kept the ramp. */
  public Optional<Layout> best() {
    return best.layout();
  }
}
