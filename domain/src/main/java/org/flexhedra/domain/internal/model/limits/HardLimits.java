package org.flexhedra.domain.internal.model.limits;

import java.time.Instant;
import java.util.ArrayList;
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
import org.flexhedra.domain.internal.model.site.DeviceLimits;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Staircase;

/**
 * The site's limits when they must hold at every second, as for a fuse, and not only on the mean of
 * each step. For each of the {@link SiteLimits} it gives the <em>room</em>: the power that the
 * limit leaves for the fleet beside other load, which can change within a step. Runs are scheduled
 * within these rooms, and {@link #breach} checks finished runs against them.
 */
public final class HardLimits {

  private static final double NO_LIMIT_KW = 1e9;

  public final SiteLimits site;
  public final Circuits tree;
  private final boolean export;
  private final IntFunction<List<PowerSpan>> room;

  /**
   * Each limit's spans cover the horizon, in order. A limit that is not set has none. With {@code
   * export}, the rooms are for giving back.
   */
  public HardLimits(SiteLimits site, boolean export, IntFunction<List<PowerSpan>> room) {
    this.site = site;
    this.export = export;
    this.room = room;
    tree = site.tree;
  }

  /** Other rooms for the same limits. */
  public HardLimits with(IntFunction<List<PowerSpan>> other) {
    return new HardLimits(site, export, other);
  }

  /** The limits that each of some cars loads. */
  public DeviceLimits devices(Cars cars) {
    return DeviceLimits.of(site, cars, export);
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
            goal.circuits.site,
            export,
            limit -> known.computeIfAbsent(limit, own -> spansOf(goal, own, export, toLayOut)));
    FixedRuns fixed = goal.fixed;
    return fixed == null
        ? whole
        : whole.beside(fixed.energies().cars, export ? fixed.runs().reversed() : fixed.runs());
  }

  private static List<PowerSpan> spansOf(
      StepGoal goal, int limit, boolean export, boolean toLayOut) {
    if (!goal.circuits.hasLimit(limit)) {
      return List.of();
    }
    Horizon horizon = goal.horizon;
    long open = horizon.openSecondOf(0);
    long close = horizon.openSecondOf(horizon.steps());
    if (goal.circuits.isConstant(limit)) {
      return List.of(
          new PowerSpan(open, close, Math.min(NO_LIMIT_KW, goal.circuits.site.wiredKw(limit))));
    }
    FreePower free = new FreePower(goal);
    Staircase freeKw = export ? free.toGiveBack(limit) : free.toDraw(limit);
    if (toLayOut) {
      // A layout keeps the mean of the connection's import by itself.
      boolean keepsMeans = !export && limit == Circuits.CONNECTION;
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

  /** A limit's room. The connection always has one. */
  public List<PowerSpan> room(int limit) {
    return room.apply(limit);
  }

  /** A limit's room between two seconds. */
  public List<PowerSpan> room(int limit, long start, long end) {
    List<PowerSpan> all = room(limit);
    return all.isEmpty()
        ? List.of(new PowerSpan(start, end, NO_LIMIT_KW))
        : PowerSpan.between(all, start, end);
  }

  /** The least power that a limit leaves between two seconds. */
  public double leastKw(int limit, long start, long end) {
    return room(limit, start, end).stream().mapToDouble(PowerSpan::kw).min().orElse(0);
  }

  public double roomKwh(int limit, long start, long end) {
    return PowerSpan.kwhOf(room(limit, start, end));
  }

  /** The energy that each limit leaves in each of some cars' slots. */
  public BindingCircuits.SlotKwh roomsOn(Cars cars) {
    return limit -> {
      List<PowerSpan> own = room(limit);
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
    DeviceLimits devices = devices(cars);
    Map<Integer, List<PowerSpan>> known = new ConcurrentHashMap<>();
    return with(
        limit ->
            known.computeIfAbsent(
                limit,
                own ->
                    free(own, devices, runs).stream()
                        .map(
                            span ->
                                new PowerSpan(
                                    span.start(), span.end(), span.kw() > 1e-7 ? span.kw() : 0))
                        .toList()));
  }

  /** A limit's room less the runs of its devices. It is negative where they overdraw it. */
  public List<PowerSpan> free(int limit, DeviceLimits devices, Runs runs) {
    List<PowerSpan> whole = room(limit);
    return whole.isEmpty()
        ? whole
        : new Headroom(whole, devices.spansOn(limit, runs))
            .between(whole.get(0).start(), whole.get(whole.size() - 1).end());
  }

  /** These rooms, each less by a share. */
  public HardLimits lessBy(double share) {
    return with(
        limit ->
            room(limit).stream()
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
    return with(limit -> limit == Circuits.CONNECTION ? lowered : room(limit));
  }

  /** The first moment at which a limit is overdrawn. */
  public record Breach(int limit, double overKw, Instant time) {
    @Override
    public String toString() {
      return "the load is " + overKw + " kW above a hard limit at " + time;
    }
  }

  /** How some runs overdraw a limit, if they do. It shares no code with what laid them out. */
  public Optional<Breach> breach(Cars cars, Runs runs) {
    DeviceLimits devices = devices(cars);
    for (int limit = 0; limit < devices.limits(); limit++) {
      if (room(limit).isEmpty()) {
        continue;
      }
      TreeMap<Long, Double> changeKw = new TreeMap<>();
      Runs.Sink add =
          (start, end, kw) -> {
            changeKw.merge(start, kw, Double::sum);
            changeKw.merge(end, -kw, Double::sum);
          };
      room(limit).forEach(span -> add.run(span.start(), span.end(), -span.kw()));
      devices.forEachOn(
          limit,
          (car, factor) -> runs.forEach(car, (start, end, kw) -> add.run(start, end, factor * kw)));
      // Joining runs whose powers agree to six decimals moves each by less than that.
      double toleranceKw = 1e-6 * (1 + devices.countOn(limit));
      double overKw = 0;
      for (Map.Entry<Long, Double> change : changeKw.entrySet()) {
        overKw += change.getValue();
        if (!(overKw <= toleranceKw)) {
          return Optional.of(new Breach(limit, overKw, Instant.ofEpochSecond(change.getKey())));
        }
      }
    }
    return Optional.empty();
  }
}
