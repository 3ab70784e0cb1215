package org.flexhedra.domain.internal.scheduling.charger;

import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Option;

/**
 * Turns the plan of a car that also discharges into instructions for its charger, such as "give
 * back 5 kW from 18:00, then charge at 11 kW from 23:00". They must move just the planned energy
 * each way, or the battery could get too full or too empty.
 *
 * <p>Unlike a car that only charges, such a car does not stop by itself when it has its energy. So
 * each unbroken time of charging or of discharging keeps its planned energy when the plan is fitted
 * to the periods of a charging profile.
 */
final class TwoWayLimits {
  // Powers are rounded to a tenth of a watt.
  private static final double PER_KW = 1e4;

  private final Session session;
  private final double leastKw;

  /** {@code leastKw} is the least power at which a charger runs at all. */
  TwoWayLimits(Session session, double leastKw) {
    this.session = session;
    this.leastKw = leastKw;
  }

  /** Periods that cover the stay. Under a hard limit, they are the runs themselves. */
  List<PowerSpan> of(List<PowerSpan> runs, int mostPeriods, boolean isHard) {
    List<PowerSpan> wanted = covering(runs);
    List<PowerSpan> periods;
    do {
      periods =
          covering(
              rounded(isHard ? wanted : raised(wanted), isHard).stream()
                  .map(this::atLeastSixAmps)
                  .toList());
    } while (periods.size() > mostPeriods && !isHard && mergeOnePair(wanted));
    if (periods.size() > mostPeriods) {
      throw new InvalidInputException(
          "Session "
              + session.id()
              + " needs "
              + periods.size()
              + " periods to charge and discharge as planned, and has "
              + mostPeriods
              + ". Raise "
              + Option.MAX_PERIODS
              + ", or plan with a longer "
              + Option.STEP
              + " or a higher "
              + Option.WEAR
              + ".");
    }
    return periods;
  }

  /** A car whose full power is below 6 A still needs a limit of 6 A to charge at all. */
  private PowerSpan atLeastSixAmps(PowerSpan period) {
    return period.kw() >= session.maxPowerKw() - 1 / PER_KW && period.kw() < leastKw
        ? new PowerSpan(period.start(), period.end(), leastKw)
        : period;
  }

  private List<PowerSpan> covering(List<PowerSpan> spans) {
    return ChargerLimits.covering(
        spans, session.arrival().getEpochSecond(), session.departure().getEpochSecond());
  }

  private static List<PowerSpan> rounded(List<PowerSpan> spans, boolean towardZero) {
    return spans.stream()
        .map(
            span ->
                new PowerSpan(
                    span.start(),
                    span.end(),
                    Math.signum(span.kw())
                            * Math.floor(Math.abs(span.kw()) * PER_KW + (towardZero ? 0.01 : 0.5))
                            / PER_KW
                        + 0.0))
        .toList();
  }

  /**
   * Raises each power below the least to that least, for a shorter time, next to the previous run
   * if there is one.
   */
  private List<PowerSpan> raised(List<PowerSpan> wanted) {
    List<PowerSpan> raised = new ArrayList<>();
    for (PowerSpan span : wanted) {
      double mostKw =
          span.kw() < 0
              ? session.battery().map(Battery::maxDischargeKw).orElse(0.0)
              : session.maxPowerKw();
      double energy = Math.abs(span.kwSeconds());
      long seconds =
          Math.min(
              span.seconds(),
              Math.max((long) (energy / leastKw + 1e-6), (long) Math.ceil(energy / mostKw - 1e-6)));
      if (seconds > 0) {
        boolean follows = !raised.isEmpty() && raised.get(raised.size() - 1).end() == span.start();
        long start = follows ? span.start() : span.end() - seconds;
        raised.add(new PowerSpan(start, start + seconds, span.kwSeconds() / seconds));
      }
    }
    return raised;
  }

  /**
   * Two periods stay apart if they run opposite ways, or if their mean is above the car's curve.
   */
  private boolean mergeOnePair(List<PowerSpan> spans) {
    Intake intake = new Intake(session);
    List<PowerSpan> before = List.copyOf(spans);
    return ChargerLimits.mergeOnePair(
        spans,
        (left, right) -> {
          PowerSpan merged =
              new PowerSpan(left.start(), right.end(), ChargerLimits.meanKw(left, right));
          return left.kw() * right.kw() < 0
                  || (intake.hasCurve() && !intake.takesAll(PowerSpan.replaced(before, merged)))
              ? Double.NaN
              : merged.kw();
        });
  }
}
