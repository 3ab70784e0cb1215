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
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Staircase;

/**
 * Works out, from the user's limits and other loads, how much power the fleet may draw or give back
 * through each circuit at each second. {@link HardLimits} is built from the result. The power is
 * negative where the other load alone is above the limit.
 */
public final class FreePower {
  private final StepGoal steps;
  private final Goal goal;

  public FreePower(StepGoal steps) {
    this.steps = steps;
    goal = steps.goal;
  }

  /** The kW that the fleet may draw through a circuit. */
  public Staircase toDraw(int circuit) {
    return limitKw(circuit)
        .combinedWith(
            otherLoadKw(circuit, made -> made - goal.unsureKw(made)),
            (limit, load) -> limit - load);
  }

  /** The kW that the fleet may give back through a circuit. */
  Staircase toGiveBack(int circuit) {
    Staircase limitKw =
        circuit == Circuits.CONNECTION && goal.exportLimitKw().isPresent()
            ? goal.exportLimitKw().get().staircase(steps.horizon)
            : limitKw(circuit);
    return limitKw.combinedWith(otherLoadKw(circuit), Double::sum);
  }

  /**
   * The seconds within steps at which any circuit's free power changes. A plan that keeps limits on
   * each step's mean does not see these changes.
   */
  public LongStream changesWithinSteps(boolean bothWays) {
    Horizon horizon = steps.horizon;
    return IntStream.range(0, goal.circuits().size())
        .filter(circuit -> steps.circuits.hasLimit(circuit) && !steps.circuits.isConstant(circuit))
        .boxed()
        .flatMap(
            circuit ->
                bothWays
                    ? Stream.of(toDraw(circuit), toGiveBack(circuit))
                    : Stream.of(toDraw(circuit)))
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

  private Staircase limitKw(int circuit) {
    Circuits tree = goal.circuits();
    return circuit == Circuits.CONNECTION
        ? valuesOr(goal.limitKw(), Double.POSITIVE_INFINITY)
        : valuesOr(
            Optional.ofNullable(goal.circuitLimitsKw().get(tree.name(circuit))),
            tree.limitKw(circuit));
  }

  /** All other load on a circuit and below it, less the generation. */
  public Staircase otherLoadKw(int circuit) {
    return otherLoadKw(circuit, made -> made);
  }

  /** All other load on a circuit and below it, less the part of the generation that counts. */
  private Staircase otherLoadKw(int circuit, DoubleUnaryOperator countedKw) {
    Staircase kw =
        circuit == Circuits.CONNECTION
            ? valuesOr(goal.baseLoadKw(), 0)
                .combinedWith(
                    valuesOr(goal.generationKw(), 0),
                    (load, made) -> load - countedKw.applyAsDouble(made))
            : valuesOr(Optional.empty(), 0);
    Circuits tree = goal.circuits();
    for (Map.Entry<String, Series> load : goal.circuitLoadsKw().entrySet()) {
      if (tree.pathUp(tree.numberOf(load.getKey())).anyMatch(above -> above == circuit)) {
        kw = kw.combinedWith(load.getValue().staircase(steps.horizon), Double::sum);
      }
    }
    return kw;
  }

  private Staircase valuesOr(Optional<Series> series, double constant) {
    return series.orElse(Series.constant(constant)).staircase(steps.horizon);
  }
}
