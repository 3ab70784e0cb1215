package org.flexhedra.cli.options;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.formats.read.TimeText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The time to plan, and its steps. */
public final class HorizonOptions {
  @Option(
      names = "--start",
      paramLabel = "TIME",
      description = "Start of the horizon, as 2026-01-15T12:00. Default: the first arrival's step.")
  private @Nullable String start;

  @Option(
      names = "--end",
      paramLabel = "TIME",
      description = "End of the horizon. Default: the last departure's step.")
  private @Nullable String end;

  @Option(
      names = "--step",
      paramLabel = "LENGTH",
      description = "Step length, as 15m or 1h. Default: that of the prices or signal, else 30m.")
  private @Nullable String step;

  @Option(names = "--whole-steps", description = "Round each stay inward to whole steps.")
  private boolean wholeSteps;

  /** The horizon, with what was not given taken from the data. */
  public Horizon horizon(ZoneId zone, Duration naturalStep, Supplier<Interval> stays) {
    return givenEnds(zone)
        .step(step == null ? naturalStep : TimeText.duration(step, "--step"))
        .covering(stays);
  }

  /** The horizon for a goal, on the boundaries of its prices or signal unless a step was given. */
  public Horizon horizon(ZoneId zone, Goal goal, boolean mayEndMidStep, Supplier<Interval> stays) {
    return step == null
        ? goal.naturalHorizon(givenEnds(zone), mayEndMidStep, stays)
        : horizon(zone, goal.naturalStep(), stays);
  }

  private Horizon.Builder givenEnds(ZoneId zone) {
    return Horizon.builder()
        .zone(zone)
        .start(start == null ? null : TimeText.parse(start, zone, "--start"))
        .end(end == null ? null : TimeText.parse(end, zone, "--end"));
  }

  Stream<Instant> ends(ZoneId zone) {
    return Stream.concat(
        Stream.ofNullable(start).map(text -> TimeText.parse(text, zone, "--start")),
        Stream.ofNullable(end).map(text -> TimeText.parse(text, zone, "--end")));
  }

  void requireUnset(String aggregate) {
    if (start != null || end != null || step != null || wholeSteps) {
      throw new InvalidInputException(
          aggregate
              + " is an aggregate, whose steps are fixed. Leave out --start, --end, --step and"
              + " --whole-steps.");
    }
  }

  /** How partial steps are treated. */
  public StayRounding rounding() {
    return wholeSteps ? StayRounding.WHOLE_STEPS : StayRounding.EXACT;
  }
}
