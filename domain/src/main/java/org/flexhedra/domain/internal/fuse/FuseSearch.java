package org.flexhedra.domain.internal.fuse;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.Shortfall;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.cost.SeparableCost;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.layers.Envelope;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.runs.EvenRuns;
import org.flexhedra.domain.internal.verify.Verification;
import org.jspecify.annotations.Nullable;

/**
 * Turns a plan that keeps the limit on each step's mean into one that keeps it at every second.
 * Where a step's energy cannot be laid out, that step's room is cut by what was left over, and the
 * fleet is planned again.
 */
public final class FuseSearch {
  private static final int MOST_ROUNDS = 12;
  private static final int ROUNDS_FOR_COST = 4;

  private final StepGoal goal;
  private final Cars cars;
  private final StepEnergies soft;
  private final Envelope fleet;
  private final List<Piece> room;
  private @Nullable Packer best;
  private double bestShortKwh = Double.POSITIVE_INFINITY;
  private double bestValue;

  /** Schedules that keep a limit on each step's mean, with their total in each step. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record MeanPlan(StepEnergies energies, double[] loadKwh) {}

  /** Plans cars on each step's mean. */
  @FunctionalInterface
  public interface MeanPlanner {
    /** The plan, or empty if the ramp or the time allows none. */
    Optional<MeanPlan> plan(StepGoal goal, Cars cars);
  }

  /** Searches, starting from the plan that keeps the limit on each step's mean. */
  public FuseSearch(StepGoal goal, Cars cars, Envelope fleet, MeanPlan first, MeanPlanner planner) {
    this.goal = goal;
    this.cars = cars;
    this.fleet = fleet;
    this.soft = first.energies;
    this.room = Room.of(goal);
    Cars capped = cars.withEdgesWithin(goal.roomKwh);
    double[] roomKwh = goal.roomKwh.clone();
    double[] unplacedKwh = pack(first);
    for (int round = 0;
        round < (isShort() ? MOST_ROUNDS : ROUNDS_FOR_COST)
            && Vectors.max(unplacedKwh) > roundingKwh();
        round++) {
      MeanPlan next = planner.plan(goal.withRoom(roomKwh), capped).orElse(null);
      if (next == null) {
        break;
      }
      unplacedKwh = pack(next);
      for (int step = 0; step < roomKwh.length; step++) {
        if (unplacedKwh[step] > roundingKwh()) {
          roomKwh[step] = Math.max(0, next.loadKwh[step] - unplacedKwh[step]);
        }
      }
    }
  }

  /** Whether some required energy found no room. */
  public boolean isShort() {
    return bestShortKwh > 0;
  }

  private double roundingKwh() {
    return Shortfall.NOISE_KWH
        + 2 * IntStream.range(0, cars.size).mapToDouble(cars::minPowerKw).max().orElse(0) / 3600;
  }

  private double[] pack(MeanPlan draft) {
    Packer packer = new Packer(draft.energies(), new EvenRuns(draft.energies), room, goal.roomKwh);
    double[] wantedKwh =
        IntStream.range(0, cars.size)
            .mapToDouble(car -> Math.max(draft.energies().totalKwh(car), soft.cars.leastKwh[car]))
            .toArray();
    SeparableCost cost = goal.separable();
    double[] prices =
        IntStream.range(0, goal.horizon.steps())
            .mapToDouble(step -> cost.marginal(step, draft.loadKwh[step]))
            .toArray();
    packer.topUp(wantedKwh, prices);
    double[] loadKwh = packer.energies.loadKwh();
    double[] missingKwh = Shortfall.perCar(cars, packer.energies, Shortfall.NOISE_KWH);
    // A kWh counts for more the more a car already misses, so that of two equal totals the fairer
    // wins.
    double shortKwh =
        IntStream.range(0, cars.size)
            .filter(car -> missingKwh[car] > 0)
            .mapToDouble(car -> missingKwh[car] * (1 + 0.1 * missingKwh[car] / cars.leastKwh[car]))
            .sum();
    double value = goal.value(loadKwh, fleet);
    boolean better =
        shortKwh < bestShortKwh - Shortfall.NOISE_KWH
            || (shortKwh <= bestShortKwh + Shortfall.NOISE_KWH && value < bestValue);
    if (better && goal.allows(loadKwh, fleet.unitKwh() + roundingKwh() / StepGoal.LOAD_TOLERANCE)) {
      best = packer;
      bestShortKwh = shortKwh;
      bestValue = value;
    }
    return packer.unplacedKwh;
  }

  /** The best runs that were found, verified. */
  public Packer best() {
    if (best == null) {
      throw new InvalidInputException(
          ErrorKind.NO_PLAN,
          "No plan was found that keeps both "
              + Option.HARD_LIMIT
              + " and "
              + Option.RAMP
              + ". Raise "
              + Option.RAMP
              + " or "
              + Option.LIMIT
              + ", or"
              + " set a shorter "
              + Option.STEP
              + ".");
    }
    Room.check(cars, best, room);
    Verification.checkRuns(cars, best);
    return best;
  }
}
