package org.flexhedra.domain.internal.scheduling.charger;

import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Option;

/**
 * The periods of a car that discharges. It does not stop by itself as one that only charges does,
 * so every stretch of one direction keeps its energy, and with it the battery its band.
 */
final class TwoWayLimits {
  // A tenth of a watt.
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

  private List<PowerSpan> covering(List<PowerSpan> pieces) {
    return ChargerLimits.covering(
        pieces, session.arrival().getEpochSecond(), session.departure().getEpochSecond());
  }

  private static List<PowerSpan> rounded(List<PowerSpan> pieces, boolean towardZero) {
    return pieces.stream()
        .map(
            piece ->
                new PowerSpan(
                    piece.start(),
                    piece.end(),
                    Math.signum(piece.kw())
                            * Math.floor(Math.abs(piece.kw()) * PER_KW + (towardZero ? 0.01 : 0.5))
                            / PER_KW
                        + 0.0))
        .toList();
  }

  /**
   * A power below the least is raised for a shorter time, beside the run before if there is one.
   */
  private List<PowerSpan> raised(List<PowerSpan> wanted) {
    List<PowerSpan> raised = new ArrayList<>();
    for (PowerSpan piece : wanted) {
      double mostKw =
          piece.kw() < 0
              ? session.battery().map(Battery::maxDischargeKw).orElse(0.0)
              : session.maxPowerKw();
      double energy = Math.abs(piece.kwSeconds());
      long seconds =
          Math.min(
              piece.seconds(),
              Math.max((long) (energy / leastKw + 1e-6), (long) Math.ceil(energy / mostKw - 1e-6)));
      if (seconds > 0) {
        boolean follows = !raised.isEmpty() && raised.get(raised.size() - 1).end() == piece.start();
        long start = follows ? piece.start() : piece.end() - seconds;
        raised.add(new PowerSpan(start, start + seconds, piece.kwSeconds() / seconds));
      }
    }
    return raised;
  }

  private static boolean mergeOnePair(List<PowerSpan> pieces) {
    return ChargerLimits.mergeOnePair(
        pieces,
        (left, right) ->
            left.kw() * right.kw() < 0 ? Double.NaN : ChargerLimits.meanKw(left, right));
  }
}
