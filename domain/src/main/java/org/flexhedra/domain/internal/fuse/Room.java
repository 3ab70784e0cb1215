package org.flexhedra.domain.internal.fuse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.runs.Runs;
import org.flexhedra.domain.internal.verify.Verification;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/** The power that a limit leaves for the fleet at each second, which can change within a step. */
public final class Room {
  private static final int FINEST_SECONDS = 60;
  private static final double NO_LIMIT_KW = 1e9;

  private Room() {}

  /** Pieces that cover the horizon, in order. */
  public static List<Piece> of(StepGoal goal) {
    Horizon horizon = goal.horizon;
    long seconds = (long) horizon.steps() * horizon.stepSeconds();
    int part =
        IntStream.rangeClosed(
                Math.min(FINEST_SECONDS, horizon.stepSeconds()), horizon.stepSeconds())
            .filter(
                length ->
                    horizon.stepSeconds() % length == 0 && seconds / length <= Horizon.MAX_STEPS)
            .findFirst()
            .orElseThrow();
    Horizon fine = horizon.part(0, horizon.steps(), horizon.stepSeconds() / part);
    double[] limitKw = refined(goal.goal.limitKw(), goal.limitKw, fine);
    double[] baseKw = refined(goal.goal.baseLoadKw(), goal.baseKw, fine);
    List<Piece> pieces = new ArrayList<>();
    for (int from = 0, to = 1; to <= limitKw.length; to++) {
      if (to == limitKw.length || limitKw[to] - baseKw[to] != limitKw[from] - baseKw[from]) {
        long start = fine.startSecondOf(from);
        long end = fine.startSecondOf(to);
        long open = Math.max(start, Math.min(end, fine.openSecondOf(from)));
        long close = Math.max(open, Math.min(end, fine.openSecondOf(to)));
        double kw = Math.max(0, Math.min(NO_LIMIT_KW, limitKw[from] - baseKw[from]));
        Stream.of(new Piece(start, open, 0), new Piece(open, close, kw), new Piece(close, end, 0))
            .filter(piece -> piece.seconds() > 0)
            .forEach(pieces::add);
        from = to;
      }
    }
    return pieces;
  }

  /** Whether the base load alone is above the limit in part of a step whose mean is not. */
  public static boolean hidesBaseOverload(StepGoal goal) {
    return of(goal).stream().mapToDouble(Piece::kwSeconds).sum() / 3600
        > Vectors.sum(goal.roomKwh) * (1 + 1e-9) + 1e-9;
  }

  private static double[] refined(Optional<Series> series, double[] perStep, Horizon fine) {
    int parts = fine.steps() / perStep.length;
    return series
        .filter(own -> own.resolution().isPresent())
        .map(own -> own.meanPerStep(fine))
        .orElseGet(
            () ->
                IntStream.range(0, fine.steps())
                    .mapToDouble(part -> perStep[part / parts])
                    .toArray());
  }

  /** Checks runs against the room, apart from the code that laid them out. */
  public static void check(Cars cars, Runs runs, List<Piece> room) {
    TreeMap<Long, Double> changeKw = new TreeMap<>();
    Runs.Sink add =
        (start, end, kw) -> {
          changeKw.merge(start, kw, Double::sum);
          changeKw.merge(end, -kw, Double::sum);
        };
    room.forEach(piece -> add.run(piece.start(), piece.end(), -piece.kw()));
    for (int car = 0; car < cars.size; car++) {
      runs.forEach(car, add);
    }
    double overKw = 0;
    for (Map.Entry<Long, Double> change : changeKw.entrySet()) {
      overKw += change.getValue();
      // Joining runs whose powers agree to six decimals moves each by less than that.
      if (!(overKw <= 1e-6 * (1 + cars.size))) {
        throw Verification.failure(
            "the load is "
                + overKw
                + " kW above the hard limit at "
                + Instant.ofEpochSecond(change.getKey()));
      }
    }
  }
}
