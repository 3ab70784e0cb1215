package org.flexhedra.domain.internal.scheduling.charger;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Turns one car's planned charging into instructions that its charger accepts, such as "at most
 * 16.0 A from 18:00, then 0 A from 19:30". The plan cannot be sent as it is, because a charger
 * takes only rounded values, no very low ones, and only so many changes.
 *
 * <p>The instructions are the <em>periods</em> of a charging profile, each with a <em>limit</em> on
 * the power. The limits cover the whole stay, are whole tenths of an ampere or a watt, never lie
 * between 0 and the car's least power, and fit the charger's number of periods. The power of a span
 * in the result is a limit, which the car may be too weak to reach.
 */
public final class ChargerLimits {
  private final long arrival;
  private final long departure;
  private final double tenthKw;
  private final double leastKw;
  private final double maxKw;
  private final int mostPeriods;
  private final Intake intake;

  /**
   * Describes the car's charger.
   *
   * @param tenthKw the power of a tenth of the limits' unit
   * @param leastKw the least limit other than 0
   * @param maxKw the most power that the car can be given
   */
  public ChargerLimits(
      Session session, double tenthKw, double leastKw, double maxKw, int mostPeriods) {
    arrival = session.arrival().getEpochSecond();
    departure = session.departure().getEpochSecond();
    this.tenthKw = tenthKw;
    this.mostPeriods = mostPeriods;
    this.leastKw = roundedUp(leastKw);
    this.maxKw = maxKw;
    intake = new Intake(session);
  }

  /** What the car draws under a limit. */
  public double drawnKw(double limitKw) {
    return Math.min(limitKw, maxKw);
  }

  /** The runs of a car that draws all that some limits allow. */
  List<PowerSpan> drawn(List<PowerSpan> limits) {
    return limits.stream()
        .filter(limit -> limit.kw() != 0 && limit.seconds() > 0)
        .map(limit -> new PowerSpan(limit.start(), limit.end(), drawnKw(limit.kw())))
        .toList();
  }

  /**
   * Limits that give the car at least the energy of these runs, if its stay and its curve let that
   * much through.
   */
  public List<PowerSpan> keepingEnergy(List<PowerSpan> runs) {
    List<PowerSpan> wanted = withinMaximum(covering(runs));
    double kwSeconds = runs.stream().mapToDouble(PowerSpan::kwSeconds).sum();
    while (true) {
      if (wanted.size() <= mostPeriods) {
        List<PowerSpan> raised = makingUpForCurve(wanted, this::raised, kwSeconds);
        boolean isEnough = !intake.hasCurve() || intake.reaches(drawn(raised), kwSeconds / 3600);
        for (List<PowerSpan> limits :
            List.of(covering(trimmed(raised, kwSeconds)), covering(raised))) {
          if (isEnough && limits.size() <= mostPeriods) {
            return limits;
          }
        }
      }
      if (wanted.size() == 1) {
        // The car stops by itself when it is full.
        List<PowerSpan> early =
            makingUpForCurve(
                wanted,
                whole ->
                    List.of(
                        new PowerSpan(
                            arrival, departure, Math.max(leastKw, roundedUp(whole.get(0).kw())))),
                kwSeconds);
        return mostPeriods > 1 ? covering(trimmed(early, kwSeconds)) : early;
      }
      mergeOnePair(wanted, ChargerLimits::meanKw);
    }
  }

  /**
   * The limits for some wanted powers. Where a limit is above the car's curve the car takes less,
   * so all the powers are first raised by the least factor that makes up for that.
   */
  private List<PowerSpan> makingUpForCurve(
      List<PowerSpan> wanted, UnaryOperator<List<PowerSpan>> limitsOf, double kwSeconds) {
    if (!intake.hasCurve()) {
      return limitsOf.apply(wanted);
    }
    DoubleFunction<List<PowerSpan>> limitsAt =
        strength ->
            limitsOf.apply(
                wanted.stream()
                    .map(
                        span ->
                            span.kw() > 0
                                ? new PowerSpan(
                                    span.start(),
                                    span.end(),
                                    Math.min(maxKw, span.kw() / (1 - strength)))
                                : span)
                    .toList());
    return limitsAt.apply(
        intake.leastStrength(strength -> drawn(limitsAt.apply(strength)), kwSeconds / 3600));
  }

  /**
   * Limits under which the car never draws more than in these runs. A run below the car's least
   * power is not raised, so the car may pause during that run.
   */
  public List<PowerSpan> keepingPower(List<PowerSpan> runs) {
    List<PowerSpan> limits =
        covering(
            runs.stream()
                .map(run -> new PowerSpan(run.start(), run.end(), limitWithin(run.kw())))
                .toList());
    while (limits.size() > mostPeriods) {
      mergeOnePair(limits, (left, right) -> Math.min(left.kw(), right.kw()));
    }
    return covering(limits);
  }

  private double limitWithin(double kw) {
    double limitKw =
        kw >= maxKw - 1e-6 ? roundedUp(maxKw) : Math.floor(kw / tenthKw + 1e-6) * tenthKw;
    return kw >= Math.min(leastKw, maxKw) - 2e-6 ? Math.max(leastKw, limitKw) : limitKw;
  }

  /** The least limit other than 0. */
  public double leastKw() {
    return leastKw;
  }

  private double roundedUp(double kw) {
    return Math.ceil(kw / tenthKw - 1e-6) * tenthKw;
  }

  /**
   * Caps every power at the maximum. The lost energy is made up straight afterwards, or else as
   * late as there is room.
   */
  private List<PowerSpan> withinMaximum(List<PowerSpan> spans) {
    List<PowerSpan> lowered = new ArrayList<>();
    double owed = 0;
    for (PowerSpan span : spans) {
      owed += span.kw() > maxKw + 1e-9 ? (span.kw() - maxKw) * span.seconds() : 0;
      long full = secondsAtMaximum(span, owed);
      owed -= full * Math.max(0, maxKw - span.kw());
      append(lowered, new PowerSpan(span.start(), span.start() + full, maxKw));
      append(lowered, new PowerSpan(span.start() + full, span.end(), span.kw()));
    }
    for (int index = lowered.size() - 1; index >= 0 && owed > 1e-6; index--) {
      PowerSpan span = lowered.get(index);
      long full = secondsAtMaximum(span, owed);
      owed -= full * (maxKw - span.kw());
      lowered.set(index, new PowerSpan(span.start(), span.end() - full, span.kw()));
      lowered.add(index + 1, new PowerSpan(span.end() - full, span.end(), maxKw));
    }
    return covering(lowered);
  }

  private long secondsAtMaximum(PowerSpan span, double owedKwSeconds) {
    return span.kw() >= maxKw
        ? span.seconds()
        : (long)
            Math.max(
                0,
                Math.min(
                    (double) span.seconds(),
                    Math.ceil(owedKwSeconds / (maxKw - span.kw()) - 1e-6)));
  }

  /** The spans, with a limit of 0 in each gap of the stay, and with equal neighbours joined. */
  private List<PowerSpan> covering(List<PowerSpan> spans) {
    return covering(spans, arrival, departure);
  }

  static List<PowerSpan> covering(List<PowerSpan> spans, long arrival, long departure) {
    List<PowerSpan> all = new ArrayList<>();
    long time = arrival;
    for (PowerSpan span : spans) {
      append(all, new PowerSpan(time, span.start(), 0));
      append(all, span);
      time = span.end();
    }
    append(all, new PowerSpan(time, departure, 0));
    return all;
  }

  private static void append(List<PowerSpan> all, PowerSpan span) {
    if (span.seconds() > 0) {
      boolean continues =
          !all.isEmpty() && Math.abs(all.get(all.size() - 1).kw() - span.kw()) < 1e-9;
      all.add(
          continues
              ? new PowerSpan(all.remove(all.size() - 1).start(), span.end(), span.kw())
              : span);
    }
  }

  /**
   * Rounds each power up. A span below the least power gets the least power for a shorter time,
   * next to a neighbouring run if there is one.
   */
  private List<PowerSpan> raised(List<PowerSpan> wanted) {
    List<PowerSpan> raised = new ArrayList<>();
    for (int index = 0; index < wanted.size(); index++) {
      PowerSpan span = wanted.get(index);
      if (span.kw() > 0) {
        double limitKw = Math.max(leastKw, roundedUp(span.kw()));
        long idle =
            span.kw() >= leastKw
                ? 0
                : Math.max(
                    0,
                    span.seconds() - (long) Math.ceil(span.kwSeconds() / drawnKw(limitKw) - 1e-6));
        boolean follows = !raised.isEmpty() && raised.get(raised.size() - 1).end() == span.start();
        boolean precedes = index + 1 < wanted.size() && wanted.get(index + 1).kw() > 0;
        // A span with no neighbour starts at a point that differs by car, so that many slow cars do
        // not all start at once.
        long delay =
            follows
                ? 0
                : precedes
                    ? idle
                    : (long) (idle * ((departure + span.kwSeconds()) * 0.6180339887 % 1));
        raised.add(new PowerSpan(span.start() + delay, span.end() - idle + delay, limitKw));
      }
    }
    return raised;
  }

  /** The limits, cut off once they have delivered {@code kwSeconds}. */
  private List<PowerSpan> trimmed(List<PowerSpan> limits, double kwSeconds) {
    return PowerSpan.between(limits, Long.MIN_VALUE, intake.secondWith(drawn(limits), kwSeconds));
  }

  static double meanKw(PowerSpan left, PowerSpan right) {
    return (left.kwSeconds() + right.kwSeconds()) / (left.seconds() + right.seconds());
  }

  /**
   * Merges the two neighbouring spans whose merging moves the least energy. {@code powerOf} gives a
   * merged pair's power, or NaN if the pair must stay apart. Returns false if no pair can merge.
   */
  static boolean mergeOnePair(
      List<PowerSpan> spans, ToDoubleBiFunction<PowerSpan, PowerSpan> powerOf) {
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int index = 0; index + 1 < spans.size(); index++) {
      PowerSpan left = spans.get(index);
      PowerSpan right = spans.get(index + 1);
      double kw = powerOf.applyAsDouble(left, right);
      double moved =
          Math.abs(left.kw() - kw) * left.seconds() + Math.abs(right.kw() - kw) * right.seconds();
      if (moved < least) {
        least = moved;
        best = index;
      }
    }
    if (best < 0) {
      return false;
    }
    PowerSpan right = spans.remove(best + 1);
    spans.set(
        best,
        new PowerSpan(
            spans.get(best).start(), right.end(), powerOf.applyAsDouble(spans.get(best), right)));
    return true;
  }
}
