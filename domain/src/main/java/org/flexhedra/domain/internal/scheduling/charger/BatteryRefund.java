package org.flexhedra.domain.internal.scheduling.charger;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Under a hard limit, gives one car with a trip or a curve the energy that its profile would keep
 * from it. Rounding, few periods and a run above the curve all cost energy, and a vehicle cannot do
 * without. The car's runs first get stronger, then longer, and last rise to the charger's full
 * power, each only as far as is needed and the limits leave room.
 */
final class BatteryRefund {
  private static final int STAGES = 3;

  private final FleetLimits limits;
  private final Session session;
  private final Intake intake;
  private final List<PowerSpan> runs;
  private final double kwh;
  private final double leastKw;
  private final double mostKw;

  /**
   * @param runs what the car's profile would be made from
   * @param kwh what the car was planned to get
   */
  BatteryRefund(FleetLimits limits, Session session, List<PowerSpan> runs, double kwh) {
    this.limits = limits;
    this.session = session;
    this.runs = runs;
    this.kwh = kwh;
    intake = new Intake(session);
    mostKw = limits.mostKw(session);
    leastKw = Math.min(mostKw, limits.leastKw(session));
  }

  /** Whether a session is one of those that are refunded so. */
  static boolean serves(Session session) {
    return session.vehicle().isPresent() || new Intake(session).hasCurve();
  }

  /** Whether the car lacks energy if it is offered these runs. */
  boolean isNeeded(List<PowerSpan> drawn) {
    return !intake.reaches(drawn, kwh);
  }

  /**
   * What the car is to be offered in place of {@code drawn}, within the most power that it could
   * have at each time.
   */
  List<PowerSpan> within(List<PowerSpan> room, List<PowerSpan> drawn) {
    DoubleFunction<List<PowerSpan>> offerAt =
        strength ->
            limits.drawn(
                session,
                PowerSpan.combined(
                    widened(STAGES * strength),
                    room,
                    (kw, freeKw) ->
                        Math.min(kw, freeKw) < leastKw - 1e-9 ? 0 : Math.min(kw, freeKw)));
    List<PowerSpan> enough = offerAt.apply(intake.leastStrength(offerAt, kwh));
    List<PowerSpan> trimmed =
        limits.drawn(
            session,
            PowerSpan.between(enough, Long.MIN_VALUE, intake.secondWith(enough, 3600 * kwh)));
    return intake.reaches(trimmed, kwh)
        ? trimmed
        : intake.kwhOf(enough) > intake.kwhOf(drawn) ? enough : drawn;
  }

  /** The runs at a stage from 0 to 3. */
  private List<PowerSpan> widened(double stage) {
    long arrival = session.arrival().getEpochSecond();
    long departure = session.departure().getEpochSecond();
    double topKw =
        Math.min(mostKw, runs.stream().mapToDouble(PowerSpan::kw).reduce(leastKw, Math::max));
    if (stage >= 2) {
      return List.of(new PowerSpan(arrival, departure, topKw + (stage - 2) * (mostKw - topKw)));
    }
    if (stage < 1) {
      return PowerSpan.mapped(runs, kw -> Math.max(leastKw, Math.min(topKw, kw / (1 - stage))));
    }
    long seconds = (long) Math.ceil((stage - 1) * (departure - arrival));
    List<PowerSpan> longer = new ArrayList<>();
    long covered = arrival;
    for (PowerSpan run : runs) {
      long start = Math.max(covered, run.start() - seconds);
      covered = Math.min(departure, run.end() + seconds);
      PowerSpan.append(longer, new PowerSpan(start, covered, start < covered ? topKw : 0));
    }
    return longer;
  }
}
