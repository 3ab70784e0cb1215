package org.flexhedra.domain.internal.model.limits;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.FixedRuns;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.flexhedra.domain.internal.model.site.CarCircuits;
import org.flexhedra.domain.internal.model.site.DeviceLimits;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Staircase;

/**
 * The site's limits when they must hold at every second, as for a fuse, and not only on the mean of
 * each step. For each circuit it gives the <em>room</em>: the power that the limit leaves for the
 * fleet beside other load, which can change within a step. Runs are scheduled within these rooms,
 * and {@link #breach} checks finished runs against them.
 */
public final class HardLimits {

  private static final double NO_LIMIT_KW = 1e9;

  public final Circuits tree;
  private final IntFunction<List<PowerSpan>> room;

  /** Each circuit's spans cover the horizon, in order. One with no limit has none. */
  public HardLimits(Circuits tree, IntFunction<List<PowerSpan>> room) {
    this.tree = tree;
    this.room = room;
  }

  public static HardLimits of(StepGoal goal) {
    return of(goal, false, false);
  }

  /** The power that the fleet may give back. */
  public static HardLimits ofExport(StepGoal goal) {
    return of(goal, true, false);
  }

  /**
   * The rooms in which runs are laid out. They are the true rooms, but for what {@link
   * FreePower#withinMeans} and {@link FreePower#calmed} take off.
   */
  public static HardLimits toLayOut(StepGoal goal, boolean export) {
    return of(goal, export, true);
  }

  private static HardLimits of(StepGoal goal, boolean export, boolean toLayOut) {
    Map<Integer, List<PowerSpan>> known = new ConcurrentHashMap<>();
    HardLimits whole =
        new HardLimits(
            goal.circuits.tree,
            circuit -> known.computeIfAbsent(circuit, own -> spansOf(goal, own, export, toLayOut)));
    FixedRuns fixed = goal.fixed;
    return fixed == null
        ? whole
        : whole.beside(fixed.energies().cars, export ? fixed.runs().reversed() : fixed.runs());
  }

  private static List<PowerSpan> spansOf(
      StepGoal goal, int circuit, boolean export, boolean toLayOut) {
    if (!goal.circuits.hasLimit(circuit)) {
      return List.of();
    }
    Horizon horizon = goal.horizon;
    long open = horizon.openSecondOf(0);
    long close = horizon.openSecondOf(horizon.steps());
    if (goal.circuits.isConstant(circuit)) {
      return List.of(
          new PowerSpan(open, close, Math.min(NO_LIMIT_KW, goal.circuits.tree.limitKw(circuit))));
    }
    FreePower free = new FreePower(goal);
    Staircase freeKw = export ? free.toGiveBack(circuit) : free.toDraw(circuit);
    if (toLayOut) {
      // A layout keeps the mean of the connection's import by itself.
      boolean keepsMeans = !export && circuit == Circuits.CONNECTION;
      freeKw = FreePower.calmed(keepsMeans ? freeKw : free.withinMeans(freeKw));
    }
    List<PowerSpan> spans = new ArrayList<>();
    spans.add(new PowerSpan(horizon.startSecondOf(0), open, 0));
    for (int stair = 0; stair < freeKw.size(); stair++) {
      double kw = Math.max(0, Math.min(NO_LIMIT_KW, freeKw.valueOf(stair)));
      spans.add(new PowerSpan(freeKw.startOf(stair), freeKw.startOf(stair + 1), kw));
    }
    spans.add(new PowerSpan(close, horizon.startSecondOf(horizon.steps()), 0));
    spans.removeIf(span -> span.seconds() == 0);
    return spans;
  }

  /** A circuit's room. The connection always has one. */
  public List<PowerSpan> room(int circuit) {
    return room.apply(circuit);
  }

  /** A circuit's room between two seconds. */
  public List<PowerSpan> room(int circuit, long start, long end) {
    List<PowerSpan> all = room(circuit);
    return all.isEmpty()
        ? List.of(new PowerSpan(start, end, NO_LIMIT_KW))
        : PowerSpan.between(all, start, end);
  }

  /** The least power that a circuit leaves between two seconds. */
  public double leastKw(int circuit, long start, long end) {
    return room(circuit, start, end).stream().mapToDouble(PowerSpan::kw).min().orElse(0);
  }

  public double roomKwh(int circuit, long start, long end) {
    return PowerSpan.kwhOf(room(circuit, start, end));
  }

  /** The energy that each circuit leaves in each of some cars' slots. */
  public BindingCircuits.SlotKwh roomsOn(Cars cars) {
    return circuit -> {
      List<PowerSpan> own = room(circuit);
      return slot ->
          own.isEmpty()
              ? Double.POSITIVE_INFINITY
              : PowerSpan.kwhOf(
                  PowerSpan.between(own, cars.openSecondOf(slot), cars.openSecondOf(slot + 1)));
    };
  }

  /**
   * The rooms that are left beside some runs, never below 0. Runs that discharge make more room.
   */
  public HardLimits beside(Cars cars, Runs runs) {
    CarCircuits placed = new CarCircuits(tree, cars);
    Map<Integer, List<PowerSpan>> known = new ConcurrentHashMap<>();
    return new HardLimits(
        tree,
        circuit ->
            known.computeIfAbsent(
                circuit,
                own ->
                    free(own, placed.under(own), runs).stream()
                        .map(
                            span ->
                                new PowerSpan(
                                    span.start(), span.end(), span.kw() > 1e-7 ? span.kw() : 0))
                        .toList()));
  }

  /** A circuit's room less the runs of some cars. It is negative where they overdraw it. */
  public List<PowerSpan> free(int circuit, int[] under, Runs runs) {
    List<PowerSpan> whole = room(circuit);
    if (whole.isEmpty()) {
      return whole;
    }
    List<PowerSpan> taken = new ArrayList<>();
    Arrays.stream(under)
        .forEach(
            car -> runs.forEach(car, (start, end, kw) -> taken.add(new PowerSpan(start, end, kw))));
    return new Headroom(whole, taken)
        .between(whole.get(0).start(), whole.get(whole.size() - 1).end());
  }

  /** These rooms, each less by a share. */
  public HardLimits lessBy(double share) {
    return new HardLimits(
        tree,
        circuit ->
            room(circuit).stream()
                .map(span -> new PowerSpan(span.start(), span.end(), span.kw() * (1 - share)))
                .toList());
  }

  /**
   * These rooms, with the connection's lowered in each step until no runs within it can exceed the
   * goal's room for that step.
   */
  public HardLimits withinMeansOf(StepGoal goal) {
    List<PowerSpan> lowered = new ArrayList<>();
    for (int step = 0; step < goal.horizon.steps(); step++) {
      List<PowerSpan> own =
          room(
              Circuits.CONNECTION,
              goal.horizon.startSecondOf(step),
              goal.horizon.startSecondOf(step + 1));
      double kwh = PowerSpan.kwhOf(own);
      double share = kwh > goal.roomKwh[step] ? goal.roomKwh[step] / kwh : 1;
      own.forEach(span -> lowered.add(new PowerSpan(span.start(), span.end(), span.kw() * share)));
    }
    return new HardLimits(
        tree, circuit -> circuit == Circuits.CONNECTION ? lowered : room(circuit));
  }

  /** The circuits that some cars could overdraw, if only for a second. */
  public BindingCircuits wiringOf(Cars cars) {
    return new BindingCircuits(
        tree,
        Circuits.CONNECTION,
        cars,
        circuit -> step -> leastKw(circuit, cars.openSecondOf(step), cars.openSecondOf(step + 1)),
        car -> step -> cars.maxPowerKw(car));
  }

  /** The first moment at which a circuit is overdrawn. */
  public record Breach(int circuit, double overKw, Instant time) {
    @Override
    public String toString() {
      return "the load is " + overKw + " kW above a hard limit at " + time;
    }
  }

  /** How some runs overdraw a circuit, if they do. It shares no code with what laid them out. */
  public Optional<Breach> breach(Cars cars, Runs runs) {
    DeviceLimits devices = DeviceLimits.upTheTree(tree, cars);
    for (int circuit = 0; circuit < devices.limits(); circuit++) {
      if (room(circuit).isEmpty()) {
        continue;
      }
      TreeMap<Long, Double> changeKw = new TreeMap<>();
      Runs.Sink add =
          (start, end, kw) -> {
            changeKw.merge(start, kw, Double::sum);
            changeKw.merge(end, -kw, Double::sum);
          };
      room(circuit).forEach(span -> add.run(span.start(), span.end(), -span.kw()));
      devices.forEachOn(
          circuit,
          (car, factor) -> runs.forEach(car, (start, end, kw) -> add.run(start, end, factor * kw)));
      // Joining runs whose powers agree to six decimals moves each by less than that.
      double toleranceKw = 1e-6 * (1 + devices.countOn(circuit));
      double overKw = 0;
      for (Map.Entry<Long, Double> change : changeKw.entrySet()) {
        overKw += change.getValue();
        if (!(overKw <= toleranceKw)) {
          return Optional.of(new Breach(circuit, overKw, Instant.ofEpochSecond(change.getKey())));
        }
      }
    }
    return Optional.empty();
  }
}
