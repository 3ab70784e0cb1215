package org.flexhedra.domain.internal.model.limits;

import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Staircase;

/**
 * Works out, from the user's limits and other loads, how much power the fleet may draw or give back
 * under each limit at each second. {@link HardLimits} is built from the result. The power is
 * negative where the other load alone is above the limit.
 */
public final class FreePower {
  private final StepGoal steps;
  private final Goal goal;
  private final SiteLimits site;

  public FreePower(StepGoal steps) {
    this.steps = steps;
    goal = steps.goal;
    site = steps.circuits.site;
  }

  /** The kW that the fleet may draw under one of the {@link SiteLimits}. */
  public Staircase toDraw(int limit) {
    return limitKw(limit)
        .combinedWith(
            otherLoadKw(limit, made -> made - goal.unsureKw(made)),
            (mostKw, load) -> mostKw - load);
  }

  /** The kW that the fleet may give back under a limit. */
  Staircase toGiveBack(int limit) {
    Staircase limitKw =
        limit == Circuits.CONNECTION && goal.exportLimitKw().isPresent()
            ? goal.exportLimitKw().get().staircase(steps.horizon)
            : limitKw(limit);
    return limitKw.combinedWith(otherLoadKw(limit), Double::sum);
  }

  /**
   * The seconds within steps at which any limit's free power changes. A plan that keeps limits on
   * each step's mean does not see these changes.
   */
  public LongStream changesWithinSteps(boolean bothWays) {
    Horizon horizon = steps.horizon;
    return IntStream.range(0, site.count())
        .filter(limit -> steps.circuits.hasLimit(limit) && !steps.circuits.isConstant(limit))
        .boxed()
        .flatMap(
            limit ->
                bothWays ? Stream.of(toDraw(limit), toGiveBack(limit)) : Stream.of(toDraw(limit)))
        .flatMapToLong(Staircase::changes)
        .filter(second -> (second - horizon.startSecondOf(0)) % horizon.stepSeconds() != 0);
  }

  /**
   * Gives each minute in which the free power changes more than twice its lowest value. No charger
   * follows a meter's every second.
   */
  static Staircase calmed(Staircase freeKw) {
    Staircase.Builder calm = new Staircase.Builder(freeKw.startOf(0));
    int from = 0;
    while (from < freeKw.size()) {
      long minuteEnd = (Math.floorDiv(freeKw.startOf(from + 1), 60) + 1) * 60;
      int to = from + 1;
      while (to < freeKw.size() && freeKw.startOf(to) < minuteEnd) {
        to++;
      }
      // The stairs after the first start in one minute. The last may reach beyond that minute.
      if (to - from > 3) {
        int first = freeKw.startOf(from + 1) == minuteEnd - 60 ? from + 1 : from;
        calm.holdUntil(minuteEnd - 60, freeKw.valueOf(from));
        calm.holdUntil(
            Math.min(minuteEnd, freeKw.startOf(to)),
            IntStream.range(first, to).mapToDouble(freeKw::valueOf).min().orElseThrow());
      } else {
        for (int stair = from; stair < Math.max(from + 1, to - 1); stair++) {
          calm.holdUntil(freeKw.startOf(stair + 1), freeKw.valueOf(stair));
        }
      }
      from = Math.max(from + 1, to - 1);
    }
    return calm.build();
  }

  /**
   * Lowers the free power of each step in which other load alone breaks the limit for a while. A
   * fleet that used all the rest of that step would break the limit on the step's mean.
   */
  Staircase withinMeans(Staircase freeKw) {
    Horizon horizon = steps.horizon;
    double[] shares = new double[horizon.steps()];
    for (int step = 0; step < shares.length; step++) {
      Staircase own = freeKw.during(horizon.part(step, step + 1, 1));
      double free = 0;
      double overloaded = 0;
      for (int stair = 0; stair < own.size(); stair++) {
        double kwSeconds = own.valueOf(stair) * (own.startOf(stair + 1) - own.startOf(stair));
        free += Math.max(0, kwSeconds);
        overloaded -= Math.min(0, kwSeconds);
      }
      shares[step] = overloaded > 0 && free > 0 ? Math.max(0, 1 - overloaded / free) : 1;
    }
    return freeKw.combinedWith(Staircase.ofSteps(horizon, shares), (kw, share) -> kw * share);
  }

  private Staircase limitKw(int limit) {
    if (site.isLine(limit)) {
      return valuesOr(Optional.empty(), site.wiredKw(limit));
    }
    Circuits tree = goal.circuits();
    return limit == Circuits.CONNECTION
        ? valuesOr(goal.limitKw(), Double.POSITIVE_INFINITY)
        : valuesOr(
            Optional.ofNullable(goal.circuitLimitsKw().get(tree.name(limit))), tree.limitKw(limit));
  }

  /** All other load on a limit, less the generation. */
  public Staircase otherLoadKw(int limit) {
    return otherLoadKw(limit, made -> made);
  }

  /** All other load on a limit, less the part of the generation that counts. */
  private Staircase otherLoadKw(int limit, DoubleUnaryOperator countedKw) {
    if (site.isLine(limit)) {
      return onLineKw(limit, otherLoadKw(site.circuitOf(limit), countedKw));
    }
    Staircase kw =
        limit == Circuits.CONNECTION
            ? valuesOr(goal.baseLoadKw(), 0)
                .combinedWith(
                    valuesOr(goal.generationKw(), 0),
                    (load, made) -> load - countedKw.applyAsDouble(made))
            : valuesOr(Optional.empty(), 0);
    Circuits tree = goal.circuits();
    for (Map.Entry<String, Series> load : goal.circuitLoadsKw().entrySet()) {
      if (tree.pathUp(tree.numberOf(load.getKey())).anyMatch(above -> above == limit)) {
        kw = kw.combinedWith(load.getValue().staircase(steps.horizon), Double::sum);
      }
    }
    return kw;
  }

  /** A line has a third of its circuit's other load, and whatever is known to be uneven. */
  private Staircase onLineKw(int line, Staircase wholeKw) {
    Staircase kw =
        wholeKw.combinedWith(
            valuesOr(Optional.empty(), SiteLimits.LINES), (load, lines) -> load / lines);
    for (Map.Entry<Goal.Line, Series> uneven : goal.unevenLoadsKw().entrySet()) {
      if (site.linesAbove(uneven.getKey()).anyMatch(above -> above == line)) {
        kw = kw.combinedWith(uneven.getValue().staircase(steps.horizon), Double::sum);
      }
    }
    return kw;
  }

  private Staircase valuesOr(Optional<Series> series, double constant) {
    return series.orElse(Series.constant(constant)).staircase(steps.horizon);
  }
}
