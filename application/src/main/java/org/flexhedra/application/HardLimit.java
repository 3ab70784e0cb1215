package org.flexhedra.application;

import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cost.SeparableCost;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.fuse.Packer;
import org.flexhedra.domain.internal.fuse.Piece;
import org.flexhedra.domain.internal.fuse.Room;
import org.flexhedra.domain.internal.optimise.Solution;
import org.flexhedra.domain.internal.schedule.Verification;
import org.jspecify.annotations.Nullable;

/**
 * Turns a plan that keeps the limit on each step's mean into one that keeps it at every second.
 * Where a step's energy cannot be laid out, that step's room is cut by what was left over, and the
 * fleet is planned again.
 */
final class HardLimit {
  private static final int MOST_ROUNDS = 12;
  private static final int ROUNDS_FOR_COST = 4;

  /** A car that misses less than this is served: runs last whole seconds. */
  static final double NOISE_KWH = 1e-6;

  private final StepGoal goal;
  private final Cars cars;
  private final Draft soft;
  private final List<Piece> room;
  private @Nullable Packer best;
  private double bestShortKwh = Double.POSITIVE_INFINITY;
  private double bestValue;

  private HardLimit(StepGoal goal, Cars cars, Draft soft) {
    this.goal = goal;
    this.cars = cars;
    this.soft = soft;
    this.room = Room.of(goal);
  }

  static Draft keep(StepGoal goal, Cars cars, Draft soft, Drafter drafter) {
    HardLimit search = new HardLimit(goal, cars, soft);
    Cars capped = cars.withEdgesWithin(goal.roomKwh);
    double[] roomKwh = goal.roomKwh.clone();
    double[] unplacedKwh = search.pack(soft);
    for (int round = 0;
        round < (search.bestShortKwh > 0 ? MOST_ROUNDS : ROUNDS_FOR_COST)
            && Vectors.max(unplacedKwh) > search.roundingKwh()
            && !drafter.isOutOfTime();
        round++) {
      try {
        Draft draft = drafter.draft(goal.withRoom(roomKwh), capped);
        unplacedKwh = search.pack(draft);
        for (int step = 0; step < roomKwh.length; step++) {
          if (unplacedKwh[step] > search.roundingKwh()) {
            roomKwh[step] =
                Math.max(0, draft.optimum().solution.energyKwh[step] - unplacedKwh[step]);
          }
        }
      } catch (InvalidInputException noPlan) {
        break; // The ramp or the time limit allows no other plan, so the best so far stands.
      }
    }
    return search.result();
  }

  private double roundingKwh() {
    return NOISE_KWH
        + 2 * IntStream.range(0, cars.size).mapToDouble(cars::minPowerKw).max().orElse(0) / 3600;
  }

  private double[] pack(Draft draft) {
    Packer packer = new Packer(draft.energies(), draft.runs(), room, goal.roomKwh);
    double[] wantedKwh =
        IntStream.range(0, cars.size)
            .mapToDouble(
                car -> Math.max(draft.energies().totalKwh(car), soft.energies().cars.leastKwh[car]))
            .toArray();
    SeparableCost cost = goal.separable();
    double[] prices =
        IntStream.range(0, goal.horizon.steps())
            .mapToDouble(step -> cost.marginal(step, draft.optimum().solution.energyKwh[step]))
            .toArray();
    packer.topUp(wantedKwh, prices);
    double[] loadKwh = packer.energies.loadKwh();
    double[] missingKwh = Intake.missingKwh(cars, packer.energies, NOISE_KWH);
    // A kWh counts for more the more a car already misses, so that of two equal totals the fairer
    // wins.
    double shortKwh =
        IntStream.range(0, cars.size)
            .filter(car -> missingKwh[car] > 0)
            .mapToDouble(car -> missingKwh[car] * (1 + 0.1 * missingKwh[car] / cars.leastKwh[car]))
            .sum();
    double value = goal.value(loadKwh, soft.fleet());
    boolean better =
        shortKwh < bestShortKwh - NOISE_KWH
            || (shortKwh <= bestShortKwh + NOISE_KWH && value < bestValue);
    if (better
        && goal.allows(loadKwh, soft.fleet().unitKwh() + roundingKwh() / StepGoal.LOAD_TOLERANCE)) {
      best = packer;
      bestShortKwh = shortKwh;
      bestValue = value;
    }
    return packer.unplacedKwh;
  }

  private Draft result() {
    if (best == null) {
      throw new InvalidInputException(
          "No plan was found that keeps both --hard-limit and --ramp. Raise --ramp or --limit, or"
              + " set a shorter --step.");
    }
    Room.check(cars, best, room);
    Verification.checkRuns(cars, best);
    double[] loadKwh = best.energies.loadKwh();
    Solution solution =
        new Solution(
            loadKwh,
            soft.optimum().solution.multipliers,
            soft.optimum().solution.timedOut,
            null,
            best.energies);
    Optimum optimum = soft.optimum().replacedBy(solution, goal, soft.fleet());
    return new Draft(
        bestShortKwh > 0 ? optimum.partial() : optimum,
        soft.fleet(),
        best.energies,
        best,
        soft.congestion());
  }
}
