package org.flexhedra.domain.internal.control;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.jspecify.annotations.Nullable;

/**
 * A call on a live site to move its load away from a baseline for a while, such as "3 MW less until
 * 18:45", with the record that proves what was delivered.
 *
 * <p>Times are seconds since the epoch. Each list of spans is about the whole site, and a gap in it
 * stands for 0 kW. It is stored as JSON, so its fields must keep their names.
 *
 * @param baseline the load from which the change counts
 * @param promisedKw the change that the schedules gave when the call was answered, up to all that
 *     it asked for
 * @param isAnswered whether a plan has been made for these terms
 * @param scheduledKw the load that the schedules gave, and will give
 * @param readings of the connection's meter
 */
public record Activation(
    Terms terms,
    Baseline baseline,
    List<PowerSpan> promisedKw,
    boolean isAnswered,
    List<PowerSpan> scheduledKw,
    List<Readings> readings) {
  /** How long the rebound after a call lasts. */
  public static final long REBOUND_SECONDS = 7200;

  /** How long the record of a call is kept. */
  public static final Duration KEPT_FOR = Duration.ofDays(90);

  private static final long MINUTE = 60;
  // A change that is this near to what was asked counts as all of it.
  private static final double ROUNDING_SHARE = 1e-3;

  /**
   * What a call asks for. One that was called off before it began ends at its start.
   *
   * @param changeKw negative for a cut
   * @param reboundKw how far the load may be from the baseline after the call, or null if it is
   *     free
   * @param statedAt the time of its event in milliseconds, by which an older event with the same id
   *     is known
   */
  public record Terms(
      String id, long start, long end, double changeKw, @Nullable Double reboundKw, long statedAt) {
    /** Whether both ask for the same, whenever they were stated. */
    public boolean asksTheSameAs(Terms other) {
      return start == other.start
          && end == other.end
          && changeKw == other.changeKw
          && Objects.equals(reboundKw, other.reboundKw);
    }

    public boolean overlaps(Terms other) {
      return Math.max(start, other.start) < Math.min(end, other.end);
    }
  }

  /**
   * A baseline between two seconds. It covers the whole steps of a call and of its rebound, as far
   * as the plan reached when the call came.
   *
   * @param isPosition whether the position gives it throughout the call
   */
  public record Baseline(long start, long end, List<PowerSpan> kw, boolean isPosition) {
    /**
     * This baseline, and another where this has no value. A plan that was made for a call must not
     * become its baseline.
     */
    public Baseline extendedBy(Baseline other) {
      if (other.start > end || other.end < start) {
        return other;
      }
      return new Baseline(
          Math.min(start, other.start),
          Math.max(end, other.end),
          PowerSpan.replacedFrom(end, PowerSpan.replacedFrom(start, other.kw, kw), other.kw),
          isPosition && (other.isPosition || other.end <= end));
    }
  }

  /** The mean of the readings in the minute that begins at {@code start}. */
  public record Readings(long start, int count, double meanKw) {}

  /**
   * The mean powers of one minute. A call's minutes count from its start, and its rebound's from
   * its end, so the last of each can be shorter.
   *
   * @param loadKw the meter's, if it was read in this minute, and else the schedules'
   */
  public record Minute(
      long start,
      long end,
      double baselineKw,
      double promisedKw,
      double loadKw,
      boolean isMetered) {
    /** The load's change from the baseline, which is negative for a cut. */
    public double deliveredKw() {
      return loadKw - baselineKw;
    }
  }

  /** A call that has yet to be planned. */
  public static Activation of(Terms terms, Baseline baseline) {
    return new Activation(terms, baseline, List.of(), false, List.of(), List.of());
  }

  /** This call with other terms, which have yet to be planned. Its past stands. */
  public Activation changedTo(Terms other, Baseline longer) {
    return new Activation(other, longer, promisedKw, false, scheduledKw, readings);
  }

  public String id() {
    return terms.id;
  }

  /** When the record of the rebound ends. */
  public long reboundEnd() {
    return terms.start == terms.end
        ? terms.end
        : Math.max(terms.end, Math.min(baseline.end, terms.end + REBOUND_SECONDS));
  }

  /** Until when the call has a say in the plans. */
  public long bindsUntil() {
    return terms.reboundKw == null ? terms.end : reboundEnd();
  }

  /** The seconds at which the minutes of some terms and of their rebound begin and end. */
  public static LongStream minuteSeconds(Terms terms, long reboundEnd) {
    return LongStream.concat(
        LongStream.concat(
            LongStream.iterate(
                terms.start, second -> second < terms.end, second -> second + MINUTE),
            LongStream.iterate(
                terms.end, second -> second < reboundEnd, second -> second + MINUTE)),
        LongStream.of(reboundEnd));
  }

  /**
   * The start of the minute that has a second, or of the first minute if the call is still to come.
   */
  public long minuteAt(long second) {
    long first = second < terms.end ? terms.start : terms.end;
    return first + Math.max(0, second - first) / MINUTE * MINUTE;
  }

  public List<Minute> minutes() {
    return minutesBetween(terms.start, terms.end);
  }

  public List<Minute> reboundMinutes() {
    return minutesBetween(terms.end, reboundEnd());
  }

  private List<Minute> minutesBetween(long from, long to) {
    Map<Long, Double> meteredKw =
        readings.stream().collect(Collectors.toMap(Readings::start, Readings::meanKw));
    List<Minute> minutes = new ArrayList<>();
    for (long start = from; start < to; start += MINUTE) {
      long end = Math.min(to, start + MINUTE);
      minutes.add(
          new Minute(
              start,
              end,
              PowerSpan.meanKw(baseline.kw, start, end),
              countedKw(PowerSpan.meanKw(promisedKw, start, end)),
              meteredKw.getOrDefault(start, PowerSpan.meanKw(scheduledKw, start, end)),
              meteredKw.containsKey(start)));
    }
    return minutes;
  }

  /** The change that was promised for every minute, which is that of the weakest one. */
  public double firmKw() {
    return minutes().stream()
        .map(Minute::promisedKw)
        .min(Comparator.comparingDouble(Math::abs))
        .orElse(0.0);
  }

  /** The furthest that the load is from the baseline in a minute of the rebound. */
  public double greatestReboundKw() {
    return reboundMinutes().stream()
        .mapToDouble(minute -> Math.abs(minute.deliveredKw()))
        .max()
        .orElse(0);
  }

  /** The part of a change from the baseline that counts: from none of the call up to all of it. */
  public double countedKw(double changeKw) {
    double share = changeKw / terms.changeKw;
    return share >= 1 - ROUNDING_SHARE ? terms.changeKw : share <= 1e-9 ? 0 : changeKw;
  }

  /**
   * This call with the promise of a planned load. Minutes before {@code from} keep their promise.
   */
  public Activation answered(long from, List<PowerSpan> plannedKw) {
    List<PowerSpan> promised =
        PowerSpan.between(promisedKw, terms.start, Math.max(terms.start, from));
    List<PowerSpan> changeKw =
        PowerSpan.combined(
            plannedKw,
            baseline.kw,
            (kw, baselineKw) ->
                (kw - baselineKw) / terms.changeKw > 1 ? terms.changeKw : kw - baselineKw);
    PowerSpan.between(changeKw, from, Math.max(from, terms.end)).stream()
        .filter(span -> span.seconds() > 0)
        .forEach(span -> PowerSpan.append(promised, span));
    return new Activation(terms, baseline, promised, true, scheduledKw, readings);
  }

  /** This call with another load of the schedules from a second on. */
  public Activation scheduled(long from, List<PowerSpan> loadKw) {
    return new Activation(
        terms,
        baseline,
        promisedKw,
        isAnswered,
        PowerSpan.replacedFrom(from, scheduledKw, loadKw),
        readings);
  }

  /** This call after a reading of the connection's meter, which may be of any time. */
  public Activation metered(long second, double kw) {
    if (second < terms.start || second >= reboundEnd()) {
      return this;
    }
    long start = minuteAt(second);
    Readings old =
        readings.stream()
            .filter(own -> own.start == start)
            .findFirst()
            .orElse(new Readings(start, 0, 0));
    Readings more =
        new Readings(start, old.count + 1, old.meanKw + (kw - old.meanKw) / (old.count + 1));
    return new Activation(
        terms,
        baseline,
        promisedKw,
        isAnswered,
        scheduledKw,
        Stream.concat(readings.stream().filter(own -> own.start != start), Stream.of(more))
            .toList());
  }
}
