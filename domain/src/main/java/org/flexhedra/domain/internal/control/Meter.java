package org.flexhedra.domain.internal.control;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.model.site.SiteLimits;

/**
 * Remembers the readings of one power meter of a live site, at the grid connection or on a circuit.
 * From them it estimates the <em>other load</em> there, such as a building's, which the cars must
 * be planned around. Times are seconds since the epoch. It is stored as JSON, so its fields must
 * keep their names.
 *
 * @param circuit empty for the connection
 * @param gapSeconds about how long the meter takes from one reading to the next, or 0 after its
 *     first
 * @param held the other load that plans go by
 * @param hours for each hour of the last day, the other load, and how far it was above the forecast
 * @param steps the mean reading of the latest steps
 * @param lines if it has given currents under a limit in amperes, a meter for each of L1 to L3,
 *     which counts the kW on that line. Else it is empty
 */
public record Meter(
    String circuit,
    Reading last,
    long gapSeconds,
    Held held,
    List<Period> hours,
    List<Period> steps,
    List<Meter> lines) {
  private static final long HOUR = 3600;
  private static final long DAY = 24 * HOUR;
  private static final long LONGEST_GAP_SECONDS = 900;
  private static final long FIRST_PATIENCE_SECONDS = 300;
  private static final long LEAST_PATIENCE_SECONDS = 120;
  private static final long SETTLING_SECONDS = 60;

  /** A meter may still show what a car drew this long ago. */
  public static final long LAG_SECONDS = 5;

  /** A smaller change of the other load is not worth a plan. */
  public static final double NOTICEABLE_KW = 0.25;

  /** A meter that was stored before lines were kept has none. */
  public Meter {
    lines = Objects.requireNonNullElse(lines, List.of());
  }

  /**
   * One reading. The cars' own draw is often known only within a range, as when a charger is
   * changing its limit, and then so is the other load.
   *
   * @param statedAt the time of its event, in milliseconds
   * @param totalKw with the cars
   * @param amps on L1 to L3, or empty
   * @param forecastKw the other load that the policy expected
   * @param leastOtherKw the other load if each car drew the most that it may have
   * @param doubts by car, the range of what it may have drawn, where that is not one value
   * @param otherKw the best estimate of the other load
   * @param carsReadAt the time of the oldest of the cars' own readings that were taken off
   */
  public record Reading(
      long statedAt,
      long heardAt,
      double totalKw,
      List<Double> amps,
      double forecastKw,
      double leastOtherKw,
      Map<String, Doubt> doubts,
      double otherKw,
      long carsReadAt) {
    /** The other load if some of the cars drew the least that they may have. */
    public double mostOtherKw(Predicate<String> isInDoubt) {
      return Math.max(
          otherKw,
          leastOtherKw
              + doubts.entrySet().stream()
                  .filter(car -> isInDoubt.test(car.getKey()))
                  .mapToDouble(car -> car.getValue().mostKw - car.getValue().leastKw)
                  .sum());
    }

    /** The earliest second that the reading may be of. */
    public long firstSecond() {
      return statedAt / 1000 - LAG_SECONDS;
    }
  }

  /** The least and the most that a car may have drawn at a reading. */
  public record Doubt(double leastKw, double mostKw) {}

  /**
   * The other load with its noise taken out. It follows a rise at once, and a small drop only after
   * a minute. A drop may also be a car that has paused, so it counts only once the cars that report
   * their power have done so again.
   *
   * @param lowerKw the highest estimate since {@code lowerSince}, which is when estimates began to
   *     be lower
   * @param droppedAt when the estimates fell far below, or 0 if they have not
   * @param marginKw what is added to each new level once the readings have wavered, so that the
   *     next waver does not lower a car
   */
  public record Held(double kw, double lowerKw, long lowerSince, long droppedAt, double marginKw) {
    private static Held at(double kw, long second, double marginKw) {
      return new Held(kw + marginKw, -Double.MAX_VALUE, second, 0, marginKw);
    }

    private Held after(Reading reading) {
      double riseKw = reading.otherKw - kw;
      if (-riseKw > Math.max(1, 0.05 * Math.abs(reading.totalKw))) {
        long since = droppedAt == 0 ? reading.statedAt / 1000 : droppedAt;
        return reading.carsReadAt >= since
            ? at(reading.otherKw, reading.heardAt, marginKw)
            : new Held(kw, lowerKw, lowerSince, since, marginKw);
      }
      if (riseKw > 0) {
        return at(
            reading.otherKw,
            reading.heardAt,
            riseKw > LimitGate.TOLERANCE_KW / 2 && riseKw < NOTICEABLE_KW
                ? NOTICEABLE_KW
                : marginKw);
      }
      double highestKw = Math.max(lowerKw, reading.otherKw);
      if (reading.heardAt - lowerSince < SETTLING_SECONDS || reading.carsReadAt < lowerSince) {
        return new Held(kw, highestKw, lowerSince, 0, marginKw);
      }
      return kw - marginKw - highestKw > NOTICEABLE_KW
          ? at(highestKw, reading.heardAt, marginKw)
          : new Held(kw, -Double.MAX_VALUE, reading.heardAt, 0, marginKw);
    }
  }

  /**
   * The mean of a quantity over the part of a period that readings have covered, and the highest
   * other load in that period.
   */
  public record Period(long start, long seconds, double meanKw, double mostOtherKw) {}

  /** A meter before its first reading is counted, which {@link #after} does. */
  public static Meter startingWith(String circuit, Reading first) {
    return new Meter(
        circuit,
        first,
        0,
        Held.at(first.otherKw, first.heardAt, 0),
        List.of(),
        List.of(),
        List.of());
  }

  /** This meter after a reading, which came in the step that starts at {@code stepStart}. */
  public Meter after(Reading reading, long stepStart) {
    long gap = Math.min(LONGEST_GAP_SECONDS, reading.heardAt - last.heardAt);
    long hourStart = reading.heardAt / HOUR * HOUR;
    // Of frequent readings, it takes two in a row to set a high, so that a glitch does not count
    // for a day.
    double highKw =
        gap < SETTLING_SECONDS ? Math.min(reading.otherKw, last.otherKw) : reading.otherKw;
    List<Period> newHours =
        with(hours, hourStart, reading, gap, reading.otherKw - reading.forecastKw, highKw);
    newHours.removeIf(hour -> hour.start < hourStart - DAY);
    List<Period> newSteps = with(steps, stepStart, reading, gap, reading.totalKw, highKw);
    return new Meter(
        circuit,
        reading,
        Math.max(gap, gapSeconds / 2),
        held.after(reading),
        newHours,
        List.copyOf(newSteps.subList(Math.max(0, newSteps.size() - 2), newSteps.size())),
        lines);
  }

  public Meter withLines(List<Meter> others) {
    return new Meter(circuit, last, gapSeconds, held, hours, steps, others);
  }

  /** Whether the meters of its lines are as new as its last reading. */
  public boolean showsLines() {
    return !lines.isEmpty() && !last.amps.isEmpty();
  }

  /** A reading stands for the time since the one before it, as far as that lies in the period. */
  private static List<Period> with(
      List<Period> periods,
      long start,
      Reading reading,
      long gapSeconds,
      double kw,
      double highKw) {
    List<Period> all = new ArrayList<>(periods);
    Period old =
        !all.isEmpty() && all.get(all.size() - 1).start == start
            ? all.remove(all.size() - 1)
            : new Period(start, 0, 0, highKw);
    long seconds = Math.max(1, Math.min(gapSeconds, reading.heardAt - start));
    all.add(
        new Period(
            start,
            old.seconds + seconds,
            old.meanKw + (kw - old.meanKw) * seconds / (old.seconds + seconds),
            Math.max(old.mostOtherKw, highKw)));
    return all;
  }

  /** From when the meter counts as silent, unless another reading comes. */
  public long silentFrom() {
    return last.heardAt
        + (gapSeconds == 0
            ? FIRST_PATIENCE_SECONDS
            : Math.max(LEAST_PATIENCE_SECONDS, 3 * gapSeconds));
  }

  public boolean isSilent(long now) {
    return now >= silentFrom();
  }

  /**
   * The other load to allow for now: the held estimate, or while the meter is silent, the highest
   * of its last day.
   */
  public double assumedKw(long now) {
    return isSilent(now)
        ? hours.stream().mapToDouble(Period::mostOtherKw).reduce(held.kw, Math::max)
        : held.kw;
  }

  /** The same on one line, with 0 for L1. Load that no currents have shown is taken as even. */
  public double assumedKw(int line, long now) {
    if (lines.isEmpty()) {
      return assumedKw(now) / SiteLimits.LINES;
    }
    double unseenKw =
        showsLines()
            ? 0
            : assumedKw(now) - lines.stream().mapToDouble(own -> own.assumedKw(now)).sum();
    return lines.get(line).assumedKw(now) + Math.max(0, unseenKw) / SiteLimits.LINES;
  }

  /** This meter, and those of its lines. */
  public Stream<Meter> withItsLines() {
    return Stream.concat(Stream.of(this), lines.stream());
  }

  /** By how much the other load is now above its forecast. */
  public double errorKw() {
    return held.kw - last.forecastKw;
  }

  /**
   * By how much the forecast is likely to be too low at a later time: as much as a day before, or
   * else as much as in every hour so far.
   */
  double lastingErrorKw(long second) {
    long dayBefore = second / HOUR * HOUR - DAY;
    return Math.max(
        0,
        hours.stream()
            .filter(hour -> hour.start == dayBefore)
            .findFirst()
            .map(Period::meanKw)
            .orElseGet(
                () ->
                    hours.size() < 3
                        ? 0
                        : hours.stream().mapToDouble(Period::meanKw).min().orElse(0)));
  }

  /** What the meter showed in the step that starts at a second, if that is one of the latest. */
  public Optional<Period> stepAt(long start) {
    return steps.stream().filter(step -> step.start == start).findFirst();
  }
}
