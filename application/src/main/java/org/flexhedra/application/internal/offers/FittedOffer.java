package org.flexhedra.application.internal.offers;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.flexhedra.application.Stage;
import org.flexhedra.application.internal.stages.Optimiser;
import org.flexhedra.application.internal.stages.Pipeline;
import org.flexhedra.application.internal.stages.RatedLoad;
import org.flexhedra.application.internal.stages.Stopwatch;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.offers.Confidence;
import org.flexhedra.domain.internal.offers.LikeDay;
import org.flexhedra.domain.internal.offers.PastDays;
import org.flexhedra.domain.internal.offers.ReserveShape;
import org.flexhedra.domain.internal.options.Option;

/**
 * Makes an offer from a log's like days. Every second day shapes the reserve, and the other days
 * decide how much of that shape is offered. The position is the best load of the mean day that
 * holds this reserve. See "Offers" in docs/method.md.
 */
public final class FittedOffer {
  // Reserve is rounded down to a watt, so that it still holds when it is read from a file.
  private static final double WATTS_PER_KW = 1000;

  public final OfferTask task;
  public final PastDays past;
  public final StepGoal goal;

  /** The like days, the latest first. */
  public final List<LikeDay> days;

  /** The log's index of each like day's stays. */
  public final List<int[]> stays;

  public final LikeDay mean;
  public final double[] reserveKw;

  /**
   * By date, the greatest multiple of the offered reserve that each day holds, for the days that
   * scaled it.
   */
  public final Map<LocalDate, Double> heldMultiples = new HashMap<>();

  /** The mean day's load. */
  public final RatedLoad load;

  public FittedOffer(Pipeline pipeline, OfferTask task) {
    this.task = task;
    goal = new StepGoal(task.goal(), task.horizon());
    past = task.past();
    List<LocalDate> dates = past.on(task.days()).stream().limit(task.mostDays()).toList();
    requireEnough(dates.size());
    Stopwatch watch = new Stopwatch(System::nanoTime, task.solving().progress());
    stays = past.staysOn(dates);
    days =
        watch.time(
            Stage.AGGREGATE,
            () ->
                Parallel.map(
                    dates.size(), 1, (day, next) -> past.moved(dates.get(day), stays.get(day))));
    mean = LikeDay.meanOf(days);
    Optimiser optimiser = pipeline.optimiser(task.solving(), watch);
    reserveKw = task.offersReserve() ? reserveKw(optimiser) : new double[goal.horizon.steps()];
    StepGoal holding =
        new StepGoal(task.goalHolding(reserveKw).build(), goal.horizon)
            .withReserve(reserve -> reserve.withAtOnce(mean.atOnceKwh()));
    load = watch.time(Stage.OPTIMISE, () -> optimiser.solveAggregate(holding, mean.withCalls()));
  }

  private void requireEnough(int knownDays) {
    if (knownDays < task.leastDays()) {
      int mostPercent = Confidence.mostPercentFor(knownDays);
      throw task.tooShort(
          task.offersReserve()
              ? "An offer at "
                  + Option.CONFIDENCE
                  + " "
                  + Numbers.plain(task.confidence().percent())
                  + "%"
              : "An offer",
          task.leastDays(),
          knownDays,
          mostPercent >= 50 ? ", or set " + Option.CONFIDENCE + " " + mostPercent + "%" : "");
    }
  }

  private double[] reserveKw(Optimiser optimiser) {
    // The days that scale the offer are those an even number of like days before it. So on
    // weekends, Saturdays vouch for a Saturday.
    long toLatest =
        days.get(0)
            .date()
            .datesUntil(past.offeredDate())
            .filter(date -> task.days().contains(date.getDayOfWeek()))
            .count();
    IntFunction<List<LikeDay>> everySecond =
        parity ->
            IntStream.range(0, days.size())
                .filter(day -> (toLatest + day) % 2 == parity)
                .mapToObj(days::get)
                .toList();
    List<LikeDay> scaling = everySecond.apply(0);
    double[] floorKwh =
        ReserveShape.floorKwh(goal, everySecond.apply(1), task.confidence(), optimiser.programs());
    if (Vectors.max(floorKwh) == 0) {
      return floorKwh;
    }

    List<Double> multiples =
        Parallel.map(
            scaling.size() + 1,
            1,
            (day, next) ->
                (day == 0 ? mean : scaling.get(day - 1)).greatestMultiple(floorKwh, goal.roomKwh));
    // The position must hold the reserve too.
    double scale =
        Math.min(
            multiples.get(0),
            multiples.stream()
                .skip(1)
                .sorted()
                .toList()
                .get(task.confidence().rankAmong(scaling.size()) - 1));
    for (int day = 0; scale > 0 && day < scaling.size(); day++) {
      heldMultiples.put(scaling.get(day).date(), multiples.get(day + 1) / scale);
    }
    return Arrays.stream(goal.powerKw(floorKwh))
        .map(kw -> Math.floor(WATTS_PER_KW * scale * kw + 1e-6) / WATTS_PER_KW)
        .toArray();
  }

  /**
   * The site's load to buy ahead: that of the mean day's cars, and the other load less the
   * generation.
   */
  public double[] positionKw() {
    return Vectors.plus(goal.powerKw(load.solution.energyKwh), goal.baseKw);
  }

  /**
   * The site's load on a like day, had its cars filled the steps in the same order as the mean
   * day's do. The position is the mean of these loads.
   */
  public double[] loadKwOn(LikeDay day) {
    double[] countedKwh = Objects.requireNonNull(load.solution.dispatch).energyKwh(day.counted());
    return Vectors.plus(goal.powerKw(Vectors.plus(countedKwh, day.atOnceKwh())), goal.baseKw);
  }
}
