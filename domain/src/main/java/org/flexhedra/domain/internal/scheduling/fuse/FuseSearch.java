package org.flexhedra.domain.internal.scheduling.fuse;

import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.EvenRuns;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.flexhedra.domain.internal.model.site.DeviceLimits;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRule;

/**
 * Finds charging schedules that keep every power limit at every second, as a fuse demands, for cars
 * that only charge. It comes after the optimiser, whose plan keeps a limit only on average over
 * each time step.
 *
 * <p>A schedule consists of <em>runs</em>, which are periods of constant power. The exact optimum
 * on {@link Slots}, the parts of steps in which no car comes or goes, keeps the limits but ignores
 * minimum powers and the shortest allowed run. So it only guides a {@link LayoutPass}, which makes
 * the real runs. If that pass leaves cars short or costs too much, the circuits' limits are lowered
 * to what the pass could use, and the search plans again.
 */
public final class FuseSearch {
  private static final int MOST_ROUNDS = 8;
  private static final int ROUNDS_FOR_COST = 3;
  private static final double NEARLY_FULL = 0.85;
  private static final long NANOS_PER_STEP_OF_A_STAY = 800;

  /** The share of the objective by which a search may stop above its yardstick. */
  public static final double GOOD_GAP = 2e-4;

  private final StepGoal goal;
  private final Cars cars;
  private final Envelope fleet;
  private final Deadline deadline;
  private final HardLimits hardLimits;
  private final BindingLimits binding;
  private final BestLayout best;

  /** Plans cars on slots. */
  @FunctionalInterface
  public interface SlotPlanner {
    /** The optimum with each car's energies, or empty if the ramp or the time allows none. */
    Optional<FoundLoad> plan(StepGoal goal, Cars cars, Network network);
  }

  public FuseSearch(StepGoal goal, Cars cars, Envelope fleet, Deadline deadline) {
    this.goal = goal;
    this.cars = cars;
    this.fleet = fleet;
    this.deadline = deadline;
    hardLimits = HardLimits.toLayOut(goal, false);
    binding = new BindingLimits(hardLimits, cars);
    best =
        new BestLayout(
            goal, cars, fleet.unitKwh(), energies -> goal.value(energies.loadKwh(), fleet));
  }

  /**
   * About how long it takes to turn a guide into runs. A search for a better guide must leave that
   * time.
   */
  public static Duration timeToLayOut(Cars cars) {
    return Duration.ofNanos(NANOS_PER_STEP_OF_A_STAY * cars.staySteps());
  }

  /**
   * Searches, starting from the optimum that keeps the limits on each step's mean, and its
   * schedules.
   */
  public void run(
      FoundLoad soft, StepEnergies softEnergies, SlotPlanner planner, LoadSharingRule scheduler) {
    try {
      search(soft, softEnergies, planner, scheduler);
    } catch (InvalidInputException outOfTime) {
      if (!deadline.passed() || !best.exists()) {
        throw outOfTime;
      }
    }
  }

  private void search(
      FoundLoad soft, StepEnergies softEnergies, SlotPlanner planner, LoadSharingRule scheduler) {
    StepEnergies start = Slots.joined(softEnergies, cars);
    LayoutGuide first = LayoutGuide.of(goal, start, cars, soft.multipliers);
    Layout usual = new Layout(cars, new EvenRuns(start));
    if (offerIfSafe(usual)
        && IntStream.range(0, cars.size).allMatch(car -> Layout.brief(usual.of(car)) == 0)) {
      return;
    }
    boolean isLarge = QueuePass.suits(cars, binding);
    Cars onSlots =
        isLarge
            ? Slots.cutOnly(
                nearlyFull(QueuePass.scarceSteps(cars, hardLimits), start.loadKwh()),
                cars,
                hardLimits)
            : Slots.cut(cars, hardLimits);
    if (isLarge
        && onSlots.slots == cars.slots
        && Double.isInfinite(goal.rampKwh)
        && fitsRooms(start.loadKwh())) {
      // With no cuts, the optimum on slots is the one in hand.
      sweep(first, Layout.SHORTEST_SECONDS);
      if (best.exists()) {
        return;
      }
    }
    Map<Integer, double[]> cutRoomKwh = new HashMap<>();
    BindingCircuits.SlotKwh room =
        circuit ->
            slot ->
                cutRoomKwh.containsKey(circuit)
                    ? cutRoomKwh.get(circuit)[slot]
                    : hardLimits.roomKwh(
                        circuit, onSlots.openSecondOf(slot), onSlots.openSecondOf(slot + 1));
    // Only lines need these energies, to share out their rooms.
    StepEnergies shares = hardLimits.site.hasLines() ? Slots.spread(start, onSlots) : null;
    LayoutGuide exact = first;
    StepGoal aim = goal;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      FoundLoad optimum =
          planner
              .plan(
                  aim,
                  onSlots,
                  shares == null
                      ? Network.onSlots(hardLimits.tree, onSlots, room)
                      : Network.around(shares, hardLimits.site, false, room, onSlots::stepOf))
              .filter(found -> !found.timedOut)
              .orElse(null);
      if (optimum == null) {
        if (round == 0 || !best.exists()) {
          sweep(first, Layout.SHORTEST_SECONDS);
        }
        break;
      }
      StepEnergies bySlot = Objects.requireNonNull(optimum.energies);
      // A queue keeps to each step's energies, so those must still fit the slots.
      if (isLarge) {
        scheduler.arrange(bySlot, Network.plain(onSlots));
      }
      StepEnergies energies = Slots.joined(bySlot, cars);
      if (!isLarge) {
        scheduler.arrange(
            energies,
            Network.around(energies, hardLimits.site, false, goal.circuits::roomKwh, null));
      }
      LayoutGuide guide = LayoutGuide.of(goal, energies, onSlots, optimum.multipliers);
      MissingEnergy missingBefore = best.missing;
      SweptLayout sweep = sweep(guide, Layout.SHORTEST_SECONDS);
      if (round == 0) {
        exact = guide;
        if (!isLarge) {
          offerIfSafe(new Layout(cars, new EvenRuns(bySlot)));
        }
      }
      if (Double.isFinite(goal.rampKwh)
          && (!best.exists() || round == 0)
          && !goal.allows(sweep.layout().energies().loadKwh(), fleet.unitKwh())) {
        // A layout strays a little from its guide, so plan the next guide with a tighter ramp.
        aim = goal.withRamp(goal.rampKwh * Math.max(0, 1 - 0.01 * (1 << round)));
        continue;
      }
      if (sweep.passedShare().isEmpty()
          || deadline.passed()
          || (best.isServedAsWellAs(exact.energies())
              ? round + 1 >= ROUNDS_FOR_COST || isNear(exact)
              : round > 2 && !missingBefore.isWorseThan(best.missing, 0))) {
        break;
      }
      DeviceLimits devices = hardLimits.devices(cars);
      sweep
          .passedShare()
          .forEach(
              (limit, passed) ->
                  cutRoomKwh.put(
                      limit,
                      cutTo(passed, room.of(limit), onSlots, devices.loadOn(limit, bySlot))));
    }
    if (!isLarge && !deadline.passed() && !best.isServedAsWellAs(exact.energies())) {
      sweep(exact, 1);
    }
    if (!best.exists()) {
      // Where other load breaks the limit for part of a step, the rest of that step has more room
      // than the step's mean allows.
      HardLimits capped = hardLimits.withinMeansOf(goal);
      BindingLimits binding = new BindingLimits(capped, cars);
      best.offer(
          EnergyCorrection.of(
              SweptLayout.of(exact, capped, binding, 1, deadline).layout(),
              exact,
              capped,
              binding,
              deadline));
    }
  }

  private boolean isNear(LayoutGuide exact) {
    double optimum = goal.value(exact.energies().loadKwh(), fleet);
    return goal.value(best.layout().orElseThrow().energies().loadKwh(), fleet) - optimum
        <= GOOD_GAP * Math.max(1, Math.abs(optimum));
  }

  private boolean fitsRooms(double[] loadKwh) {
    return IntStream.range(0, loadKwh.length)
        .allMatch(
            step -> loadKwh[step] <= roomKwh(step) + StepGoal.LOAD_TOLERANCE * fleet.unitKwh());
  }

  /** Those of some steps in which a load takes nearly all the room. */
  private BitSet nearlyFull(BitSet steps, double[] loadKwh) {
    BitSet kept = new BitSet();
    steps.stream().filter(step -> loadKwh[step] > NEARLY_FULL * roomKwh(step)).forEach(kept::set);
    return kept;
  }

  private double roomKwh(int step) {
    return hardLimits.roomKwh(
        Circuits.CONNECTION, cars.openSecondOf(step), cars.openSecondOf(step + 1));
  }

  /**
   * A limit's room in each slot. In the steps of {@code shareByStep}, the room is cut to that share
   * of its planned load, which is given in {@code kwh} and overwritten.
   */
  private static double[] cutTo(
      Map<Integer, Double> shareByStep, IntToDoubleFunction room, Cars onSlots, double[] kwh) {
    Arrays.setAll(
        kwh,
        slot -> {
          Double share = shareByStep.get(onSlots.stepOf(slot));
          return share == null ? room.applyAsDouble(slot) : Math.max(0, share * kwh[slot]);
        });
    return kwh;
  }

  private SweptLayout sweep(LayoutGuide guide, int shortest) {
    SweptLayout sweep = SweptLayout.of(guide, hardLimits, binding, shortest, deadline);
    Layout corrected = EnergyCorrection.of(sweep.layout(), guide, hardLimits, binding, deadline);
    best.offer(corrected);

    EnergyCorrection.byPriority(corrected, guide, hardLimits, binding, deadline)
        .ifPresent(best::offer);
    return sweep;
  }

  private boolean offerIfSafe(Layout layout) {
    return hardLimits.breach(cars, layout).isEmpty() && best.offer(layout);
  }

  /** Whether some required energy found no room. */
  public boolean isShort() {
    return best.isShort();
  }

  /** The best runs that were found, which are yet to be checked. Empty if none kept the ramp. */
  public Optional<Layout> best() {
    return best.layout();
  }
}
