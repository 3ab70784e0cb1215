package org.flexhedra.domain.internal.control;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.jspecify.annotations.Nullable;

/**
 * The charging profiles that one charger may be following: the last one that it confirmed, and all
 * that were sent since. The controller keeps power free for the greatest of them, so a lost message
 * cannot overload a fuse. It is stored as JSON, so its fields must keep their names.
 *
 * @param profiles the oldest first
 * @param mayHaveNone whether the charger has accepted no profile yet, so that nothing may be
 *     holding its car back
 * @param handover the last confirmation that ruled out older profiles, if there was one
 */
public record SentProfiles(
    List<Profile> profiles, boolean mayHaveNone, @Nullable Handover handover) {
  /** For a charger that is trusted to follow its newest profile. */
  public static final SentProfiles UNTRACKED = new SentProfiles(List.of(), false, null);

  public static final SentProfiles NONE_ACCEPTED = new SentProfiles(List.of(), true, null);

  private static final int MOST_KEPT = 6;

  /**
   * One profile, or several that were merged to keep the list short. Times are seconds since the
   * epoch.
   *
   * @param revision the revision that made the profile; of merged profiles, the last
   * @param sentAt of merged profiles, the first
   * @param most the greatest power that the car is allowed at each second
   * @param least the least such power, which differs only for merged profiles
   */
  public record Profile(long revision, long sentAt, List<PowerSpan> most, List<PowerSpan> least) {
    private Profile mergedWith(Profile later) {
      return new Profile(
          later.revision,
          sentAt,
          PowerSpan.combined(most, later.most, Math::max),
          PowerSpan.combined(least, later.least, Math::min));
    }
  }

  /**
   * A confirmation, and the range of power that the car was allowed just before it. A meter may
   * still show that power.
   */
  public record Handover(long second, double leastKw, double mostKw) {}

  /** For a charger that is taken to have accepted these runs. */
  public static SentProfiles accepted(List<PowerSpan> runs, long sentAt) {
    return new SentProfiles(List.of(new Profile(0, sentAt, runs, runs)), false, null);
  }

  public boolean isTracked() {
    return mayHaveNone || !profiles.isEmpty();
  }

  /** These profiles and one more. */
  public SentProfiles sending(long revision, long now, List<PowerSpan> runs) {
    List<Profile> all = new ArrayList<>(profiles);
    all.add(new Profile(revision, now, runs, runs));
    if (all.size() > MOST_KEPT) {
      all.set(1, all.get(1).mergedWith(all.remove(2)));
    }
    return new SentProfiles(all, mayHaveNone, handover);
  }

  /**
   * The profiles that are left once the charger has accepted its profile as of a revision. A late
   * or repeated confirmation changes nothing.
   */
  public SentProfiles applied(long revision, long now) {
    int madeByThen =
        (int) profiles.stream().filter(profile -> profile.revision <= revision).count();
    if (madeByThen == 0 || (madeByThen == 1 && !mayHaveNone)) {
      return this;
    }
    DoubleSummaryStatistics before = new DoubleSummaryStatistics();
    for (Profile profile : profiles.subList(0, madeByThen)) {
      before.combine(PowerSpan.rangeOf(profile.least, now - Meter.LAG_SECONDS, now));
      before.combine(PowerSpan.rangeOf(profile.most, now - Meter.LAG_SECONDS, now));
    }
    handoverSince(now - Meter.LAG_SECONDS)
        .ifPresent(last -> DoubleStream.of(last.leastKw, last.mostKw).forEach(before));
    return new SentProfiles(
        List.copyOf(profiles.subList(madeByThen - 1, profiles.size())),
        false,
        new Handover(
            now, mayHaveNone ? Math.min(0, before.getMin()) : before.getMin(), before.getMax()));
  }

  /** The last handover, if it was at or after a second. */
  public Optional<Handover> handoverSince(long second) {
    return Optional.ofNullable(handover).filter(last -> last.second >= second);
  }

  /** When the oldest profile that the charger has not accepted was sent, if there is one. */
  public OptionalLong waitingSince() {
    return profiles.stream().skip(mayHaveNone ? 0 : 1).mapToLong(Profile::sentAt).findFirst();
  }

  /** When the newest profile was sent, or 0. */
  public long lastSentAt() {
    return profiles.isEmpty() ? 0 : profiles.get(profiles.size() - 1).sentAt;
  }

  /**
   * The most that the car can draw at each second. {@code unrestrained} is what it draws with no
   * profile.
   */
  public List<PowerSpan> most(PowerSpan unrestrained) {
    return envelope(List.of(unrestrained), Profile::most, Math::max);
  }

  /** The least that the car is allowed at each second. */
  public List<PowerSpan> least() {
    return envelope(List.of(), Profile::least, Math::min);
  }

  /**
   * For each second from a meter's reading to {@code end}, the most by which the car's draw can
   * exceed what the reading saw of it. The charger may have held any of the profiles then, and may
   * since have accepted a later one.
   */
  public List<PowerSpan> mostRise(Meter.Reading reading, Meter.Doubt doubt, long end) {
    List<PowerSpan> rise = List.of();
    double lowestKw =
        handoverSince(reading.firstSecond()).isPresent()
            ? doubt.leastKw()
            : Double.POSITIVE_INFINITY;
    for (Profile profile : profiles) {
      lowestKw =
          Math.min(
              lowestKw,
              PowerSpan.rangeOf(profile.least, reading.firstSecond(), reading.heardAt()).getMin());
      double thenKw = lowestKw;
      rise =
          PowerSpan.combined(
              rise,
              PowerSpan.mapped(
                  PowerSpan.withPauses(profile.most, reading.heardAt(), end), kw -> kw - thenKw),
              Math::max);
    }
    return rise;
  }

  private List<PowerSpan> envelope(
      List<PowerSpan> withNone,
      Function<Profile, List<PowerSpan>> runsOf,
      DoubleBinaryOperator pick) {
    return Stream.concat(
            mayHaveNone ? Stream.of(withNone) : Stream.empty(), profiles.stream().map(runsOf))
        .reduce((some, others) -> PowerSpan.combined(some, others, pick))
        .orElse(List.of());
  }
}
