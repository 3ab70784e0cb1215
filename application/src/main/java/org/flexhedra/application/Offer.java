package org.flexhedra.application;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.flexhedra.application.internal.offers.FittedOffer;
import org.flexhedra.application.internal.offers.OfferWarnings;
import org.flexhedra.application.internal.stages.Pipeline;
import org.flexhedra.application.internal.stages.RowOutcomes;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.GoalBuilder;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.offers.LikeDay;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * What to sell ahead for a day whose cars are not known yet: the load to buy, and the reserve that
 * such a day can hold. Give both to the day's plans, as their {@link GoalBuilder#position position}
 * and {@link GoalBuilder#reserve reserve}.
 */
public final class Offer {
  /**
   * A past day that an offer learned from.
   *
   * @param date the local date on which it starts
   * @param cars its cars, with those that were plugged in already
   * @param energyKwh the energy that they needed on this day
   * @param heldMultiple the greatest multiple of the offered reserve that it could have held. Only
   *     every second day has one: those decide how much is offered
   */
  public record Day(LocalDate date, long cars, double energyKwh, OptionalDouble heldMultiple) {
    /** Only Flexhedra makes one, so that it can grow. */
    @Internal
    public Day {}
  }

  private final FittedOffer fitted;
  private final SessionCounts sessions;
  private final List<Problem> problems;
  private final List<Warning> warnings;
  private final @Nullable Backtest backtest;

  Offer(Pipeline pipeline, OfferRequest request) {
    fitted = new FittedOffer(pipeline, request.task);
    Fleet log = request.task.log();
    BitSet used = new BitSet();
    fitted.stays.forEach(stays -> Arrays.stream(stays).forEach(used::set));
    List<Problem> adjusted =
        used.stream()
            .filter(stay -> log.minEnergyKwh(stay) > fitsKwh(log, stay) * (1 + 1e-9))
            .mapToObj(
                stay ->
                    RowOutcomes.adjustment(
                        log.session(stay), fitsKwh(log, stay), StayRounding.EXACT))
            .toList();
    sessions =
        new SessionCounts(
            used.cardinality(),
            request.skipped.size(),
            adjusted.size(),
            log.size() - used.cardinality());
    problems =
        Stream.concat(request.skipped.stream(), adjusted.stream())
            .sorted(Comparator.comparingInt(Problem::line))
            .toList();
    if (request.strict) {
      RowOutcomes.requireNone(problems);
    }
    warnings = OfferWarnings.of(fitted);
    backtest =
        request.backtestDays == 0
            ? null
            : new Backtest(pipeline, fitted, request.backtestDays, warnings::add);
  }

  private static double fitsKwh(Fleet log, int stay) {
    return log.maxPowerKw(stay) * (log.departureSecond(stay) - log.arrivalSecond(stay)) / 3600;
  }

  /** The steps that are offered. */
  public Horizon horizon() {
    return fitted.goal.horizon;
  }

  /**
   * The site's load to buy in each step: that of the forecast's cars, and any other load less the
   * generation.
   */
  public double[] positionKw() {
    return fitted.positionKw();
  }

  /** The power by which the fleet can cut its load in each step. It is constant in each block. */
  public double[] reserveKw() {
    return fitted.reserveKw.clone();
  }

  /** What the reserve earns at its price. */
  public double reserveIncome() {
    return fitted.goal.reserve == null ? 0 : fitted.goal.reserve.income(fitted.reserveKw);
  }

  /** The share of days on which all the reserve is to hold, if reserve has a price. */
  public OptionalDouble confidencePercent() {
    return fitted.task.offersReserve()
        ? OptionalDouble.of(fitted.task.confidence().percent())
        : OptionalDouble.empty();
  }

  /** The cars' part of the position, with its energy and its cost. */
  public Load load() {
    return new Load(fitted.goal, fitted.load.solution.energyKwh);
  }

  /** The mean of the like days' aggregates, on the offered steps. */
  public Aggregate forecast() {
    return new Aggregate(
        horizon(), fitted.mean.whole(), fitted.mean::halfSteps, fitted.mean::origin);
  }

  /** The days that it learned from, the earliest first. */
  public List<Day> learnedFrom() {
    return fitted.days.stream()
        .sorted(Comparator.comparing(LikeDay::date))
        .map(
            day ->
                new Day(
                    day.date(),
                    day.origin().cars(),
                    day.energyKwh(),
                    Stream.ofNullable(fitted.heldMultiples.get(day.date()))
                        .mapToDouble(Double::doubleValue)
                        .findAny()))
        .toList();
  }

  /** How such offers did on past days, if that was asked for. */
  public Optional<Backtest> backtest() {
    return Optional.ofNullable(backtest);
  }

  /** What became of the rows of the log. Those of the like days count as planned. */
  public SessionCounts sessions() {
    return sessions;
  }

  /** The skipped rows, and the adjusted rows of the like days, by line. */
  public List<Problem> problems() {
    return problems.stream()
        .map(problem -> problem.spelt(fitted.task.solving().spelling()))
        .toList();
  }

  /** What the user should know before selling it. */
  public List<String> warnings() {
    return fitted.task.solving().spelling().sentences(warnings);
  }

  /** The offer with the like days' own aggregates. */
  @Internal
  public FittedOffer fitted() {
    return fitted;
  }
}
