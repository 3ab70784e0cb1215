package org.flexhedra.formats.internal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.flexhedra.application.Backtest;
import org.flexhedra.application.Offer;
import org.flexhedra.application.SessionCounts;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;

/** An offer's totals and sentences, which the terminal, the summary and the report share. */
public record OfferFacts(Offer offer) {
  public String headline() {
    return "An offer from " + Wording.counted(offer.learnedFrom().size(), "like day");
  }

  public double positionKwh() {
    return Vectors.sum(offer.positionKw()) * offer.horizon().stepHours();
  }

  public double reserveKwHours() {
    return Vectors.sum(offer.reserveKw()) * offer.horizon().stepHours();
  }

  /** What the cars' energy costs, if it has a price. */
  public OptionalDouble cost() {
    Goal goal = offer.fitted().task.goal();
    return goal.prices().or(goal::priceSlope).isPresent()
        ? offer.load().cost()
        : OptionalDouble.empty();
  }

  public String daysOfTheWeek() {
    return offer.fitted().task.daysText();
  }

  /** Which days it learned from. */
  public String likeDays() {
    List<Offer.Day> days = offer.learnedFrom();
    return daysOfTheWeek()
        + ", from "
        + days.get(0).date()
        + " to "
        + days.get(days.size() - 1).date();
  }

  /** What became of the rows of the log. */
  public String sessions() {
    SessionCounts counts = offer.sessions();
    return "%s read, %s on the like days, %s adjusted, %s skipped"
        .formatted(
            Numbers.count(counts.read()),
            Numbers.count(counts.planned()),
            Numbers.count(counts.adjusted()),
            Numbers.count(counts.skipped()));
  }

  /** How much reserve is offered, and how surely, if reserve has a price. */
  public Optional<String> reserve() {
    return offer.confidencePercent().stream()
        .mapToObj(
            percent ->
                "up to "
                    + Wording.figure(Vectors.max(offer.reserveKw()))
                    + " kW, at a confidence of "
                    + Numbers.plain(percent)
                    + "%")
        .findAny();
  }

  /** On how many days a backtest held. */
  public static String held(Backtest backtest) {
    return backtest.days().stream().filter(Backtest.Day::isHeld).count()
        + " of "
        + Wording.counted(backtest.days().size(), "day");
  }

  /** The days of a backtest on which any reserve was offered. */
  public static long daysWithReserve(Backtest backtest) {
    return backtest.days().stream().filter(day -> day.reserveKwHours() > 0).count();
  }

  /** A backtest's reserve and imbalance. */
  public static String shares(Backtest backtest) {
    long without = backtest.days().size() - daysWithReserve(backtest);
    return (without > 0 ? Wording.counted(without, "day") + " with none offered, " : "")
        + "reserve of "
        + Wording.percent(backtest.offeredShare())
        + "% of the energy, imbalance of "
        + Wording.percent(backtest.imbalanceShare())
        + "%";
  }
}
