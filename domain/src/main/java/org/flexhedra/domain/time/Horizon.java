package org.flexhedra.domain.time;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.jspecify.annotations.Nullable;

/**
 * The time that a plan covers, cut into steps of equal elapsed time. A day with a clock change
 * therefore has more or fewer steps. The zone only decides how times are shown and when a
 * time-of-use price applies.
 */
public final class Horizon {
  /** The most steps that a horizon may have: a little over a year of five-minute steps. */
  public static final int MAX_STEPS = 110_000;

  // Shorter steps, or more of them, would slow a plan just because of when it starts.
  private static final int SHORTEST_FITTED_STEP_SECONDS = 300;
  private static final int MOST_FITTED_STEPS = 2016;
  private static final Duration LONGEST_STEP = Duration.ofDays(31);

  private final long startSecond;
  private final int stepSeconds;
  private final int steps;
  private final ZoneId zone;
  // The ends that were asked for. They may lie inside the first and last step, to keep the steps on
  // the prices.
  private final long openSecond;
  private final long closeSecond;

  private Horizon(
      long startSecond,
      int stepSeconds,
      int steps,
      ZoneId zone,
      long openSecond,
      long closeSecond) {
    this.openSecond = Math.max(openSecond, startSecond);
    this.closeSecond = Math.min(closeSecond, startSecond + (long) steps * stepSeconds);
    this.startSecond = startSecond;
    this.stepSeconds = stepSeconds;
    this.steps = steps;
    this.zone = zone;
  }

  /** The horizon from {@code start} to {@code end}, shown in UTC. */
  public static Horizon of(Instant start, Instant end, Duration step) {
    return builder().start(start).end(end).step(step).build();
  }

  /** Starts a horizon with steps of 30 minutes, shown in UTC. */
  public static Builder builder() {
    return new Builder();
  }

  /** When the first step starts. */
  public Instant start() {
    return startOf(0);
  }

  /** When the last step ends. */
  public Instant end() {
    return startOf(steps);
  }

  /** When a step starts, counted from 0. Step {@link #steps()} starts at the horizon's end. */
  public Instant startOf(int step) {
    return Instant.ofEpochSecond(startSecondOf(step));
  }

  /** {@link #startOf} in seconds since the epoch. */
  @Internal
  public long startSecondOf(int step) {
    return startSecond + (long) step * stepSeconds;
  }

  /** The step that a second since the epoch lies in. */
  @Internal
  public int stepAtSecond(long second) {
    return (int) ((second - startSecond) / stepSeconds);
  }

  /** The number of steps that start before a time, which must lie after the horizon's start. */
  @Internal
  public int stepsBefore(Instant time) {
    return (int) Math.min(steps, (time.getEpochSecond() - 1 - startSecond) / stepSeconds + 1);
  }

  /**
   * When cars may start to charge in a step, in seconds since the epoch. Step {@link #steps()}
   * gives when they must stop.
   */
  @Internal
  public long openSecondOf(int step) {
    return Math.max(openSecond, Math.min(closeSecond, startSecondOf(step)));
  }

  /**
   * The share of a step in which cars may charge, which is 1 unless the plan starts or ends within
   * it.
   */
  @Internal
  public double openShare(int step) {
    return (double) (openSecondOf(step + 1) - openSecondOf(step)) / stepSeconds;
  }

  /** The time in which cars may charge. */
  @Internal
  public Interval openTime() {
    return new Interval(Instant.ofEpochSecond(openSecond), Instant.ofEpochSecond(closeSecond));
  }

  /** The steps from one up to another, each cut into equal parts. */
  @Internal
  public Horizon part(int fromStep, int toStep, int partsPerStep) {
    return new Horizon(
        startSecondOf(fromStep),
        stepSeconds / partsPerStep,
        (toStep - fromStep) * partsPerStep,
        zone,
        openSecond,
        closeSecond);
  }

  /** This horizon with each step cut into as many equal parts as {@link #MAX_STEPS} allows. */
  Horizon inShortestParts() {
    int parts = Math.max(1, Math.min(stepSeconds, MAX_STEPS / steps));
    while (stepSeconds % parts != 0) {
      parts--;
    }
    return part(0, steps, parts);
  }

  /** The same steps, of which cars may use only the time between these two. */
  @Internal
  public Horizon openBetween(Instant open, Instant close) {
    return new Horizon(
        startSecond, stepSeconds, steps, zone, open.getEpochSecond(), close.getEpochSecond());
  }

  /** The length of each step. */
  public Duration step() {
    return Duration.ofSeconds(stepSeconds);
  }

  /** The length of each step in seconds. */
  public int stepSeconds() {
    return stepSeconds;
  }

  /** The length of each step in hours: a step's kWh divided by this is its mean kW. */
  public double stepHours() {
    return stepSeconds / 3600.0;
  }

  /** The number of steps. */
  public int steps() {
    return steps;
  }

  /** The zone in which times are shown. */
  public ZoneId zone() {
    return zone;
  }

  /** The same steps, shown in another zone. */
  public Horizon shownIn(ZoneId other) {
    return new Horizon(startSecond, stepSeconds, steps, other, openSecond, closeSecond);
  }

  /** Whether both horizons have the same steps, in whatever zone they are shown. */
  public boolean hasSameSteps(Horizon other) {
    return startSecond == other.startSecond
        && stepSeconds == other.stepSeconds
        && steps == other.steps
        && openSecond == other.openSecond
        && closeSecond == other.closeSecond;
  }

  /** The times of the chosen steps, with neighbours joined. */
  @Internal
  public List<Interval> intervalsWhere(IntPredicate chosen) {
    List<Interval> intervals = new ArrayList<>();
    int runStart = -1;
    for (int step = 0; step <= steps; step++) {
      boolean inRun = step < steps && chosen.test(step);
      if (inRun && runStart < 0) {
        runStart = step;
      } else if (!inRun && runStart >= 0) {
        intervals.add(new Interval(startOf(runStart), startOf(step)));
        runStart = -1;
      }
    }
    return List.copyOf(intervals);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Horizon horizon && hasSameSteps(horizon) && zone.equals(horizon.zone);
  }

  @Override
  public int hashCode() {
    return Objects.hash(startSecond, stepSeconds, steps, zone);
  }

  @Override
  public String toString() {
    return openTime().format(zone) + " in steps of " + Times.format(step());
  }

  /** Makes a horizon from its ends, or from the stays that it must cover. */
  public static final class Builder {
    private @Nullable Instant start;
    private @Nullable Instant end;
    private Duration step = Duration.ofMinutes(30);
    private ZoneId zone = ZoneOffset.UTC;

    private Builder() {}

    /** Sets the start, or with null leaves it to {@link #covering}. */
    public Builder start(@Nullable Instant start) {
      this.start = start;
      return this;
    }

    /** Sets the end, or with null leaves it to {@link #covering}. */
    public Builder end(@Nullable Instant end) {
      this.end = end;
      return this;
    }

    /** Sets the step length: whole seconds, from one second to 31 days. */
    public Builder step(Duration step) {
      if (step.toSeconds() < 1 || step.toNanosPart() != 0 || step.compareTo(LONGEST_STEP) > 0) {
        throw new InvalidInputException(
            Option.STEP
                + " "
                + Times.format(step)
                + " must be a whole number of seconds, from 1s to 31 days. Try "
                + Option.STEP
                + " 15m.");
      }
      this.step = step;
      return this;
    }

    /** Sets the zone in which times are shown. */
    public Builder zone(ZoneId zone) {
      this.zone = zone;
      return this;
    }

    /** The horizon between the two ends, which must both be set. */
    public Horizon build() {
      return covering(
          () -> {
            throw new InvalidInputException(
                "The horizon needs both " + Option.START + " and " + Option.END + ".");
          });
    }

    /**
     * The horizon, with each missing end taken from {@code stays} and widened to a step boundary.
     * Boundaries count from the end that is set, or else from local midnight.
     *
     * @param stays from the first arrival to the last departure; asked only if an end is missing
     */
    public Horizon covering(Supplier<Interval> stays) {
      if (start != null && end != null) {
        return between(wholeSecond(start, Option.START), wholeSecond(end, Option.END));
      }
      Interval span = stays.get();
      long first = span.start().getEpochSecond();
      long last = span.end().getEpochSecond();
      if (start != null) {
        long from = wholeSecond(start, Option.START);
        requireOverlap(from < last, Option.START, start, span);
        return between(from, boundaryAtOrAfter(last, from));
      }
      if (end != null) {
        long to = wholeSecond(end, Option.END);
        requireOverlap(first < to, Option.END, end, span);
        return between(boundaryAtOrBefore(first, to), to);
      }
      long midnight = span.start().atZone(zone).toLocalDate().atStartOfDay(zone).toEpochSecond();
      return between(boundaryAtOrBefore(first, midnight), boundaryAtOrAfter(last, midnight));
    }

    /**
     * Like {@link #covering}, with each of a series' changes on a boundary. An end between two of
     * them shortens the steps. Where they would become too short, the end lies inside a step if
     * {@code mayEndMidStep}; else the steps count from it.
     */
    @Internal
    public Horizon coveringOnStepsOf(
        Series series, boolean mayEndMidStep, Supplier<Interval> stays) {
      Interval span = start != null && end != null ? null : stays.get();
      Instant first = start != null ? start : Objects.requireNonNull(span).start();
      Instant last = end != null ? end : Objects.requireNonNull(span).end();
      Optional<Instant> boundary = series.boundaryNear(first.atZone(zone));
      if (boundary.isEmpty() || !first.isBefore(last)) {
        return covering(stays);
      }
      long origin = boundary.get().getEpochSecond();
      long from =
          start != null
              ? wholeSecond(start, Option.START)
              : boundaryAtOrBefore(first.getEpochSecond(), origin);
      long to =
          end != null
              ? wholeSecond(end, Option.END)
              : boundaryAtOrAfter(last.getEpochSecond(), origin);
      long fitted =
          Spacing.commonDivisor(
              Spacing.commonDivisor(step.toSeconds(), from - origin), to - origin);
      boolean isCheap =
          fitted >= SHORTEST_FITTED_STEP_SECONDS && (to - from) / fitted <= MOST_FITTED_STEPS;
      if (fitted == step.toSeconds()
          || isCheap
          || (!mayEndMidStep && fitted >= 60 && (to - from) / fitted <= MOST_FITTED_STEPS)) {
        return builder().zone(zone).step(Duration.ofSeconds(fitted)).between(from, to);
      }
      if (!mayEndMidStep) {
        return covering(stays);
      }
      Horizon whole = between(boundaryAtOrBefore(from, origin), boundaryAtOrAfter(to, origin));
      return new Horizon(whole.startSecond, whole.stepSeconds, whole.steps, zone, from, to);
    }

    private long boundaryAtOrBefore(long second, long origin) {
      return second - Math.floorMod(second - origin, step.toSeconds());
    }

    private long boundaryAtOrAfter(long second, long origin) {
      return second + Math.floorMod(origin - second, step.toSeconds());
    }

    private void requireOverlap(boolean overlaps, Option option, Instant value, Interval span) {
      if (!overlaps) {
        throw new InvalidInputException(
            option
                + " "
                + Times.format(value, zone)
                + " leaves out every session: they run from "
                + Times.exact(span.start(), zone)
                + " to "
                + Times.exact(span.end(), zone)
                + ". Choose a time between those.");
      }
    }

    private long wholeSecond(Instant time, Option option) {
      if (time.getNano() != 0) {
        throw new InvalidInputException(
            option + " " + Times.format(time, zone) + " must be a whole second.");
      }
      return time.getEpochSecond();
    }

    private Horizon between(long from, long to) {
      String ends = show(from) + " to " + show(to);
      if (to <= from) {
        throw new InvalidInputException(
            "The horizon from "
                + ends
                + " is empty. Set "
                + Option.END
                + " after "
                + Option.START
                + ".");
      }
      long count = (to - from) / step.toSeconds();
      if (count > MAX_STEPS) {
        throw new InvalidInputException(
            "The horizon from "
                + ends
                + " has "
                + Numbers.count(count)
                + " steps of "
                + Times.format(step)
                + ", and the most is "
                + Numbers.count(MAX_STEPS)
                + ". Narrow it with "
                + Option.START
                + " and "
                + Option.END
                + ", or set a longer "
                + Option.STEP
                + ".");
      }
      if ((to - from) % step.toSeconds() != 0) {
        throw new InvalidInputException(
            "The horizon from "
                + ends
                + " is not a whole number of "
                + Times.format(step)
                + " steps. Set "
                + Option.END
                + " "
                + Times.format(Instant.ofEpochSecond(boundaryAtOrAfter(to, from)), zone)
                + ", or change "
                + Option.STEP
                + ".");
      }
      return new Horizon(from, (int) step.toSeconds(), (int) count, zone, from, to);
    }

    private Part show(long second) {
      return Times.exact(Instant.ofEpochSecond(second), zone);
    }
  }
}
