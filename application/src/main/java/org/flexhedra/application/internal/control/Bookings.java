package org.flexhedra.application.internal.control;

import java.util.List;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.Meter;
import org.flexhedra.domain.internal.control.ReportedGoal;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.control.SentProfiles;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Keeps a site within its limits when a charger is offline or has not confirmed its charging
 * profile, by working out the most power that the charger may be drawing. That power is
 * <em>booked</em>: it is set aside, and the other cars are planned around it.
 */
public final class Bookings {
  private Bookings() {}

  /**
   * The most that a car may draw at each second from {@code from} on, under any profile that its
   * charger may hold.
   */
  public static List<PowerSpan> mostOf(LiveCar car, Site.Member member, Policy policy, long from) {
    ChargerState charger = car.charger();
    Session session = member.session();
    long start = Math.max(from, session.arrival().getEpochSecond());
    // The car may stay on after its departure, and the next round will then book more.
    long end =
        Math.max(
            session.departure().getEpochSecond(),
            (start / ReportedGoal.QUARTER + 3) * ReportedGoal.QUARTER);
    SentProfiles profiles =
        charger.profiles().isTracked() ? charger.profiles() : ChargerReports.profilesSoFar(car);
    List<PowerSpan> most = profiles.most(new PowerSpan(start, end, session.maxPowerKw()));
    if (charger.uptake().overdrawnKw() > 0) {
      most =
          PowerSpan.combined(
              most, List.of(new PowerSpan(start, end, charger.uptake().overdrawnKw())), Math::max);
    }
    Schedule schedule = car.schedule();
    // Once its profile has run out, nothing holds back a car whose charger cannot be reached.
    if (schedule != null
        && schedule.until() < end
        && charger.status() == ChargerState.Status.OFFLINE
        && !policy.chargers.of(session).limits().endsOff(session)) {
      most =
          PowerSpan.combined(
              most,
              List.of(new PowerSpan(Math.max(start, schedule.until()), end, session.maxPowerKw())),
              Math::max);
    }
    return PowerSpan.between(most, from, Long.MAX_VALUE);
  }

  /**
   * What must be booked for a car that a meter's reading took to be drawing its most. If the car
   * drew less, the other load is higher by as much. So the booking must not fall until the next
   * reading, and must rise with any profile that the charger may hold.
   */
  static List<PowerSpan> besideReading(
      LiveCar car, Meter.Reading reading, Meter.Doubt doubt, long end) {
    return PowerSpan.combined(
        List.of(new PowerSpan(reading.heardAt(), end, doubt.mostKw())),
        car.charger().profiles().mostRise(reading, doubt, end),
        Double::sum);
  }

  /** The alert about a charger that cannot be steered. */
  static Alert alertOf(LiveCar car, Site.Member member, Policy policy, long now) {
    String fault =
        switch (car.charger().conditionAt(now, policy)) {
          case OFFLINE -> "is offline";
          case REFUSING -> "refuses its profiles";
          case OVERDRAWING -> "lets more through than its profile allows";
          default ->
              "has confirmed no profile since "
                  + policy.minuteOf(car.charger().profiles().waitingSince().orElse(now));
        };
    double mostKw =
        mostOf(car, member, policy, now).stream().mapToDouble(PowerSpan::kw).reduce(0, Math::max);
    return new Alert(
        Alert.Kind.CHARGER,
        car.id(),
        "",
        "The charger of "
            + UserText.quote(car.id())
            + " "
            + fault
            + ". The other cars are planned around the most that it may draw, which is up to "
            + Numbers.rounded(mostKw)
            + " kW.",
        now);
  }
}
