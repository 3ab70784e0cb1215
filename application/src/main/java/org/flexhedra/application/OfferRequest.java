package org.flexhedra.application;

import java.time.DayOfWeek;
import java.time.ZonedDateTime;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.flexhedra.application.internal.offers.OfferTask;
import org.flexhedra.application.internal.stages.SolveSettings;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.offers.Confidence;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/** A day to sell ahead, and the log to learn it from. See {@link Planner#offer}. */
public final class OfferRequest {
  private static final int MOST_DAYS = 10_000;
  private static final Set<DayOfWeek> WEEKEND = EnumSet.of(DayOfWeek.SATURDAY, DayOfWeek.SUNDAY);
  private static final Set<DayOfWeek> WEEKDAYS = EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY);

  final OfferTask task;
  final int backtestDays;
  final List<Problem> skipped;
  final boolean strict;

  private OfferRequest(Builder builder) {
    SolveSettings solving = builder.buildSolving();
    Horizon day = builder.horizon;
    ZonedDateTime start = day.start().atZone(day.zone());
    Confidence confidence = Objects.requireNonNullElse(builder.confidence, Confidence.USUAL);
    task =
        new OfferTask(
            builder.log,
            day,
            solving,
            confidence,
            Objects.requireNonNullElse(
                builder.days, WEEKEND.contains(start.getDayOfWeek()) ? WEEKEND : WEEKDAYS),
            builder.mostDays > 0 ? builder.mostDays : confidence.usualDays());
    backtestDays = builder.backtestDays;
    skipped = builder.skipped;
    strict = builder.strict;
    refuseWhatNoOfferTakes(solving.goal());
    if (day.end().isAfter(start.plusDays(1).toInstant())
        || day.openShare(0) < 1
        || day.openShare(day.steps() - 1) < 1) {
      throw new InvalidInputException(
          "An offer covers whole steps of at most one day, and this horizon runs from "
              + day
              + ". Set "
              + Option.END
              + " "
              + Times.format(start.plusDays(1).toInstant(), day.zone())
              + ", or leave it out.");
    }
    Market market = solving.goal().market();
    if (!task.offersReserve()
        && (builder.confidence != null
            || !market.reserveBlock().equals(Market.USUAL_BLOCK)
            || !market.reserveDuration().equals(Market.USUAL_DURATION))) {
      throw new InvalidInputException(
          Option.CONFIDENCE
              + ", "
              + Option.RESERVE_BLOCK
              + " and "
              + Option.RESERVE_DURATION
              + " are about reserve, which has no price. Add "
              + Option.RESERVE_PRICE
              + ", or leave them out to offer only a position.");
    }
    if (task.mostDays() < task.leastDays()) {
      throw new InvalidInputException(
          Option.LEARN_FROM
              + " "
              + task.mostDays()
              + " is too few days for "
              + Option.CONFIDENCE
              + " "
              + Numbers.plain(confidence.percent())
              + "%. Give at least "
              + task.leastDays()
              + ".");
    }
  }

  private static void refuseWhatNoOfferTakes(Goal goal) {
    Map<Option, Boolean> given = new EnumMap<>(Option.class);
    given.put(Option.EXPORT_PRICE, goal.exportPrice().isPresent());
    given.put(Option.DEMAND_CHARGE, goal.demandCharge() > 0);
    given.put(Option.TARIFF, goal.tariff().isPresent());
    given.put(Option.DEMAND_CHARGES, !goal.demandCharges().isEmpty());
    given.put(Option.PEAK_SO_FAR, goal.peakSoFarKw().isPresent());
    given.put(Option.SIGNAL, goal.signalKw().isPresent());
    given.put(Option.RAMP, goal.rampKw().isPresent());
    given.put(Option.POSITION, goal.market().positionKw().isPresent());
    given.put(Option.RESERVE, goal.market().reserveKw().isPresent());
    given.put(Option.LIMIT_A, goal.limitA().isPresent());
    given.put(Option.CIRCUITS, goal.circuits().size() > 1);
    given.put(Option.EXPORT_LIMIT, goal.exportLimitKw().isPresent());
    given.forEach(
        (option, isGiven) -> {
          if (isGiven) {
            throw new InvalidInputException(
                "An offer does not take "
                    + option
                    + ". It knows prices, other load, generation and one limit in kW. Leave it out,"
                    + " and give it to the plan of the day.");
          }
        });
  }

  /**
   * Starts a request. With no {@link Builder#reservePrice reserve price}, the offer is only a
   * position.
   *
   * @param log past sessions. Only those that had ended when the horizon starts are used
   * @param horizon the steps to offer, of at most one day. Past days are cut out at the same times
   *     of the wall clock in its zone
   */
  public static Builder builder(Fleet log, Horizon horizon) {
    return new Builder(log, horizon);
  }

  /**
   * Collects a request. The setters of the goal are inherited. An offer takes prices, the reserve's
   * price, block and duration, other load, generation and a limit in kW, and {@link #build} refuses
   * the rest.
   */
  public static final class Builder extends SolvingBuilder<Builder> {
    private final Fleet log;
    private final Horizon horizon;
    private @Nullable Confidence confidence;
    private @Nullable Set<DayOfWeek> days;
    private int mostDays;
    private int backtestDays;
    private List<Problem> skipped = List.of();
    private boolean strict;

    private Builder(Fleet log, Horizon horizon) {
      this.log = log;
      this.horizon = horizon;
    }

    @Override
    protected Builder self() {
      return this;
    }

    /**
     * Sets the share of days on which all the reserve is to hold: from 50 to 99.9, and 90 by
     * default.
     */
    public Builder confidencePercent(double percent) {
      confidence = new Confidence(percent);
      return this;
    }

    /**
     * Sets which past days are like the one offered. By default: weekdays for a weekday, else
     * weekends.
     */
    public Builder days(Set<DayOfWeek> days) {
      if (days.isEmpty()) {
        throw new InvalidInputException(Option.DAYS + " names no day. Give some, like Mon-Thu.");
      }
      this.days = EnumSet.copyOf(days);
      return this;
    }

    /**
     * Sets the most like days to learn from, the latest first; 38 by default, or more above 90%.
     */
    public Builder learnFrom(int days) {
      mostDays = checked(Option.LEARN_FROM, days);
      return this;
    }

    /**
     * Asks to make the offer of each of the last like days from that day's own past, and to replay
     * it.
     */
    public Builder backtest(int days) {
      backtestDays = checked(Option.BACKTEST, days);
      return this;
    }

    private static int checked(Option option, int days) {
      if (days < 1 || days > MOST_DAYS) {
        throw new InvalidInputException(
            option
                + " "
                + days
                + " is out of range. Give a number of days from 1 to "
                + Numbers.count(MOST_DAYS)
                + ".");
      }
      return days;
    }

    /** Names the rows of the input that were no sessions, so that the offer accounts for them. */
    public Builder skipped(List<Problem> skipped) {
      this.skipped = List.copyOf(skipped);
      return this;
    }

    /**
     * Sets whether to refuse a log in which any row is skipped, or any of a like day would be
     * adjusted.
     */
    public Builder strict(boolean strict) {
      this.strict = strict;
      return this;
    }

    /** The request. */
    public OfferRequest build() {
      return new OfferRequest(this);
    }
  }
}
