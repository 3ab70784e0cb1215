package org.flexhedra.application.internal.offers;

import java.time.Duration;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.application.Departures;
import org.flexhedra.application.Method;
import org.flexhedra.application.Stage;
import org.flexhedra.application.internal.stages.Pipeline;
import org.flexhedra.application.internal.stages.PlanSettings;
import org.flexhedra.application.internal.stages.PlanTask;
import org.flexhedra.application.internal.stages.SolveSettings;
import org.flexhedra.application.internal.stages.Uncertainty;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.control.History;
import org.flexhedra.domain.internal.offers.PastDays;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRules;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * Sets up the days of a backtest: for each, the offer that its own past gives, and the task of
 * replaying its cars with that offer sold.
 */
public final class PastOffers {
  // A replay expects the cars of the latest weeks, and needs no earlier ones.
  private static final Duration HISTORY = Duration.ofDays(56);

  private final Pipeline pipeline;
  private final OfferTask task;
  private final PastDays past;
  // The latest first.
  private final List<LocalDate> dates;
  private final List<int[]> stays;
  private final Set<LocalDate> withOfferedSeries = ConcurrentHashMap.newKeySet();

  /** A past day's offer, the energy that its cars needed, and the task of its replay. */
  public record Trial(LocalDate date, FittedOffer offer, double energyKwh, PlanTask replay) {}

  /** The last {@code count} like days before an offer. */
  public PastOffers(Pipeline pipeline, FittedOffer offer, int count) {
    this.pipeline = pipeline;
    task = offer.task;
    past = offer.past;
    List<LocalDate> known = past.on(task.days());
    // Each day's own past may lose its last day, as the offer's did.
    int neededBefore = task.leastDays() + (past.unfinished().isPresent() ? 1 : 0);
    if (known.size() < neededBefore + count) {
      int most = known.size() - neededBefore;
      throw task.tooShort(
          Option.BACKTEST + " " + count,
          neededBefore + count,
          known.size(),
          most > 0 ? ", or set " + Option.BACKTEST + " " + most : "");
    }
    dates = known.subList(0, count);
    stays = past.staysOn(dates);
  }

  /** What {@code replay} makes of each day, the earliest first. */
  public <T> List<T> replayEach(Function<Trial, T> replay) {
    Thread caller = Thread.currentThread();
    return Parallel.map(
        dates.size(),
        1,
        (index, next) -> {
          if (Thread.currentThread().equals(caller)) {
            task.solving().progress().report(Stage.VERIFY, (double) index / dates.size());
          }
          return replay.apply(trial(dates.size() - 1 - index));
        });
  }

  private Trial trial(int day) {
    LocalDate date = dates.get(day);
    Horizon horizon = past.horizonOf(date);
    SolveSettings solving =
        task.solving()
            .withGoal(
                task.goal().withEachSeries(series -> onPastDay(series, horizon, date)).build())
            .unattended();
    OfferTask own =
        new OfferTask(
            task.log(), horizon, solving, task.confidence(), task.days(), task.mostDays());
    FittedOffer offer = new FittedOffer(pipeline, own);

    // Imbalance costs more than any move between two steps saves, so the controller follows the
    // position.
    double[] prices = offer.goal.prices;
    double spread = Vectors.maxAbs(prices) > 0 ? 2 * Vectors.maxAbs(prices) : 1;
    double[] spreads = Vectors.filled(prices.length, spread);
    Goal sold =
        own.goalHolding(offer.reserveKw)
            .objective(Objective.COST)
            .position(Series.perStep(offer.positionKw()))
            .buyPrice(Series.perStep(Vectors.plus(prices, spreads)))
            .sellPrice(Series.perStep(Vectors.minus(prices, spreads)))
            .build();
    Fleet cars = past.cutOut(date, stays.get(day));
    Uncertainty expecting =
        new Uncertainty(
            Duration.ZERO,
            History.of(past.endedBefore(horizon, HISTORY)),
            Double.NaN,
            true,
            Departures.ACTUAL);
    PlanSettings settings =
        new PlanSettings(
            solving.withGoal(sold).withMethod(Method.AUTO),
            false,
            false,
            false,
            LoadSharingRules.ON_OFF,
            expecting);
    return new Trial(
        date,
        offer,
        IntStream.range(0, cars.size()).mapToDouble(cars::minEnergyKwh).sum(),
        PlanTask.of(cars, horizon, settings));
  }

  /**
   * A series' own values on a past day. If it has none there, those of the offered day stand in, by
   * the wall clock.
   */
  private Series onPastDay(Series series, Horizon day, LocalDate date) {
    try {
      return Series.perStep(series.meanPerStep(day));
    } catch (InvalidInputException notCovered) {
      withOfferedSeries.add(date);
      Horizon offered = task.horizon();
      double[] values = series.meanPerStep(offered);
      long days = ChronoUnit.DAYS.between(date, past.offeredDate());
      return Series.perStep(
          IntStream.range(0, day.steps())
              .map(
                  step ->
                      offered.stepAtSecond(
                          day.startOf(step).atZone(day.zone()).plusDays(days).toEpochSecond()))
              .mapToDouble(step -> values[Math.max(0, Math.min(values.length - 1, step))])
              .toArray());
    }
  }

  /** What the replays so far had to assume. */
  public List<Warning> warnings() {
    return withOfferedSeries.isEmpty()
        ? List.of()
        : List.of(
            new Warning(
                Warning.Kind.ASSUMPTION,
                "The prices or another series do not cover "
                    + Numbers.count(withOfferedSeries.size())
                    + " of the backtest's "
                    + Numbers.count(dates.size())
                    + " days. The offered day's values stand in for them."));
  }
}
