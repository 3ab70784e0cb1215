package org.flexhedra.formats.internal.options;

import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Supplier;
import org.flexhedra.application.Bounds;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.formats.read.TimeText;

/** The time to plan or to ask about, and its steps. */
public record HorizonOptions(OptionValues values, ZoneId zone) {
  private static final int USUAL_STEP_SECONDS = 1800;

  /** On the boundaries of a goal's prices or signal, unless a step was given. */
  public Horizon forGoal(Goal goal, boolean mayEndMidStep, Supplier<Interval> stays) {
    return TimeText.duration(values, Option.STEP)
        .map(step -> givenEnds().step(step).covering(stays))
        .orElseGet(() -> goal.naturalHorizon(givenEnds(), mayEndMidStep, stays));
  }

  /** The day of an offer, which ends a day after its start unless an end was given. */
  Horizon forOffer(Goal goal) {
    Instant start =
        TimeText.time(values, Option.START, zone)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        Option.START
                            + " is missing. Give the time at which the offered day starts, as"
                            + " 2026-03-02T00:00."));
    return forGoal(
        goal, false, () -> new Interval(start, start.atZone(zone).plusDays(1).toInstant()));
  }

  /** The horizon of an aggregate. */
  public Horizon forAggregate(Supplier<Interval> stays) {
    return withUsualStep(USUAL_STEP_SECONDS, stays);
  }

  /**
   * A horizon on which the times of a question are boundaries. Whole steps must not vary with a
   * question.
   */
  public Horizon forBounds(Supplier<Interval> stays) {
    BigInteger seconds = BigInteger.valueOf(USUAL_STEP_SECONDS);
    for (Option end :
        rounding() == StayRounding.EXACT
            ? List.of(Option.FROM, Option.TO, Option.START, Option.END)
            : List.<Option>of()) {
      seconds =
          seconds.gcd(
              BigInteger.valueOf(
                  TimeText.time(values, end, zone)
                      .map(time -> LocalTime.ofInstant(time, zone).toSecondOfDay())
                      .orElse(0)));
    }
    return withUsualStep(seconds.longValue(), stays);
  }

  /** The answer to the question. */
  public Bounds bounds(Aggregate fleet) {
    return Bounds.of(
        fleet,
        TimeText.time(values, Option.FROM, zone).orElse(fleet.horizon().start()),
        TimeText.time(values, Option.TO, zone).orElse(fleet.horizon().end()));
  }

  public StayRounding rounding() {
    return values.flag(Option.WHOLE_STEPS) ? StayRounding.WHOLE_STEPS : StayRounding.EXACT;
  }

  private Horizon withUsualStep(long seconds, Supplier<Interval> stays) {
    return givenEnds()
        .step(TimeText.duration(values, Option.STEP).orElse(Duration.ofSeconds(seconds)))
        .covering(stays);
  }

  private Horizon.Builder givenEnds() {
    return Horizon.builder()
        .zone(zone)
        .start(TimeText.time(values, Option.START, zone).orElse(null))
        .end(TimeText.time(values, Option.END, zone).orElse(null));
  }
}
