package org.flexhedra.service.live;

import java.time.Instant;
import java.util.List;
import org.flexhedra.application.internal.control.Bookings;
import org.flexhedra.application.internal.control.CarFacts;
import org.flexhedra.application.internal.control.ChargerState;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.schedule.Run;
import org.jspecify.annotations.Nullable;

/**
 * One car's row on the dashboard of a live fleet (a {@link Board}): what the car is doing now, how
 * much it has charged, and whether it will be ready in time. The site's own batteries have such
 * rows too. A run is a time in which the car is to draw a constant power.
 *
 * @param lines says which lines it loads, or is empty if it is under no limit in amperes
 * @param powerKw what its schedule has it draw now
 * @param reading the power that its charger last reported, if it reports any
 * @param bookedKw for a charger that cannot be steered, the most that it may be drawing now
 * @param takenKwh what it has gained so far, counted at the charger
 * @param shortKwh what it will lack when it is to leave, or 0 if it will be ready
 * @param causes why it will lack that
 * @param outlastsPlan whether it stays beyond the end of the plan, so that more runs may follow
 * @param soc its state of charge in percent, if its battery is known
 * @param guessesDeparture whether nobody has said when it leaves
 * @param guessesEnergy whether nobody has said what it needs
 * @param runs the runs that are not over, as its charger was sent them
 * @param heldBackKwh what the plan gives it beyond those runs, once there is known to be room
 * @param doneAt when the plan's last run for it ends, if that is still to come
 */
public record BoardCar(
    Session session,
    State state,
    ChargerState.Condition charger,
    String lines,
    double powerKw,
    @Nullable PowerReading reading,
    double bookedKw,
    double takenKwh,
    double shortKwh,
    List<RiskCause> causes,
    boolean outlastsPlan,
    @Nullable Double soc,
    boolean chargesNow,
    boolean guessesDeparture,
    boolean guessesEnergy,
    List<Run> runs,
    double heldBackKwh,
    @Nullable Instant doneAt) {
  /** What the car is doing. */
  public enum State {
    /** Its arrival is still to come. */
    EXPECTED,
    CHARGING,
    DISCHARGING,
    /** The plan has it charge, but there is not yet known to be room for that. */
    HELD_BACK,
    /** It has runs to come. */
    WAITING,
    /** It has no runs to come. */
    IDLE
  }

  static BoardCar of(
      Site.Member member, LiveCar car, Policy policy, RiskCauses causes, long now, long planEnd) {
    Session session = member.session();
    Schedule schedule = car.schedule();
    List<PowerSpan> runs =
        schedule == null
            ? List.of()
            : schedule.runs().stream().filter(run -> run.end() > now).toList();
    List<PowerSpan> planned = schedule == null ? List.of() : schedule.plannedFrom(now);
    ChargerState.Condition charger = car.charger().conditionAt(now, policy);
    double kw = PowerSpan.kwAt(runs, now);
    double kwh = car.usage().keptKwh(now, member.efficiency());
    return new BoardCar(
        session,
        session.arrival().getEpochSecond() > now ? State.EXPECTED : stateAt(now, runs, planned),
        charger,
        policy.limits.hasLinesAbove(member.circuit()) ? linesOf(member.lineUse()) : "",
        kw,
        readingOf(car.facts()),
        charger.isBooked ? PowerSpan.kwAt(Bookings.mostOf(car, member, policy, now), now) : 0,
        kwh,
        car.shortKwh(session, now),
        causes.of(member, car),
        session.departure().getEpochSecond() > planEnd,
        session
            .battery()
            .map(battery -> battery.soc() + 100 * kwh * member.efficiency() / battery.capacityKwh())
            .orElse(null),
        member.chargesNow(),
        car.facts().guessesDeparture(),
        car.facts().guessesEnergy(),
        runs.stream()
            .map(
                run ->
                    new Run(
                        Instant.ofEpochSecond(run.start()),
                        Instant.ofEpochSecond(run.end()),
                        run.kw()))
            .toList(),
        schedule == null ? 0 : schedule.heldBackKwh(now, Long.MAX_VALUE),
        planned.isEmpty() ? null : Instant.ofEpochSecond(planned.get(planned.size() - 1).end()));
  }

  private static State stateAt(long now, List<PowerSpan> runs, List<PowerSpan> planned) {
    double kw = PowerSpan.kwAt(runs, now);
    if (kw != 0) {
      return kw > 0 ? State.CHARGING : State.DISCHARGING;
    }
    if (PowerSpan.kwAt(planned, now) > 0 || (runs.isEmpty() && !planned.isEmpty())) {
      return State.HELD_BACK;
    }
    return runs.isEmpty() ? State.IDLE : State.WAITING;
  }

  private static @Nullable PowerReading readingOf(CarFacts facts) {
    // The texts leave out a reading of an earlier stay under the same id.
    return facts
        .field(EventField.POWER)
        .filter(power -> facts.texts().containsKey(EventField.POWER))
        .map(
            power ->
                new PowerReading(
                    Double.parseDouble(power.text()), Instant.ofEpochMilli(power.time())))
        .orElse(null);
  }

  public boolean isAtRisk() {
    return shortKwh > 0;
  }

  /** Whether a part of its plan waits for room. */
  public boolean isHeldBack() {
    return heldBackKwh > Schedule.NEAR_KWH;
  }

  /**
   * Whether nobody can tell if it will be ready, as its needs are guessed and it has not met them
   * for sure.
   */
  public boolean isReadinessUnknown() {
    return charger != ChargerState.Condition.FULL
        && (guessesEnergy
            || (guessesDeparture && takenKwh + Schedule.NEAR_KWH < session.minEnergyKwh()));
  }

  private static String linesOf(LineUse use) {
    return switch (use) {
      case ALL -> "On all three lines";
      case L1, L2, L3, L1_L2, L2_L3, L1_L3 -> "On " + use.name().replace("_", " and ");
      case ONE_UNKNOWN -> "On one unknown line";
      case TWO_UNKNOWN -> "On two unknown lines";
    };
  }
}
