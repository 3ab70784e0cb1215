package org.flexhedra.service.live;

import java.time.Instant;
import java.util.List;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.schedule.Run;
import org.jspecify.annotations.Nullable;

/**
 * One car's row on the dashboard of a live fleet (a {@link Board}): what the car is doing now, how
 * much it has charged, and whether it will be ready in time. The site's own batteries have such
 * rows too. A run is a time in which the car is to draw a constant power.
 *
 * @param takenKwh what it has gained so far, counted at the charger
 * @param shortKwh what it will lack when it is to leave, or 0 if it will be ready
 * @param causes why it will lack that
 * @param outlastsPlan whether it stays beyond the end of the plan, so that more runs may follow
 * @param soc its state of charge in percent, if its battery is known
 * @param runs the runs that are not over
 */
public record BoardCar(
    Session session,
    State state,
    double powerKw,
    double takenKwh,
    double shortKwh,
    List<RiskCause> causes,
    boolean outlastsPlan,
    @Nullable Double soc,
    boolean chargesNow,
    List<Run> runs) {
  /** What the car is doing. */
  public enum State {
    /** Its arrival is still to come. */
    EXPECTED,
    CHARGING,
    DISCHARGING,
    /** It has runs to come. */
    WAITING,
    /** It has no runs to come. */
    IDLE
  }

  static BoardCar of(Site.Member member, LiveCar car, RiskCauses causes, long now, long planEnd) {
    Session session = member.session();
    Schedule schedule = car.schedule();
    List<PowerSpan> runs =
        schedule == null
            ? List.of()
            : schedule.runs().stream().filter(run -> run.end() > now).toList();
    double kw = PowerSpan.kwAt(runs, now);
    double kwh = car.usage().keptKwh(now, member.efficiency());
    return new BoardCar(
        session,
        session.arrival().getEpochSecond() > now ? State.EXPECTED : stateAt(kw, runs),
        kw,
        kwh,
        car.shortKwh(session, now),
        causes.of(member, car),
        session.departure().getEpochSecond() > planEnd,
        session
            .battery()
            .map(battery -> battery.soc() + 100 * kwh * member.efficiency() / battery.capacityKwh())
            .orElse(null),
        member.chargesNow(),
        runs.stream()
            .map(
                run ->
                    new Run(
                        Instant.ofEpochSecond(run.start()),
                        Instant.ofEpochSecond(run.end()),
                        run.kw()))
            .toList());
  }

  private static State stateAt(double kw, List<PowerSpan> runs) {
    if (kw != 0) {
      return kw > 0 ? State.CHARGING : State.DISCHARGING;
    }
    return runs.isEmpty() ? State.IDLE : State.WAITING;
  }

  public boolean isAtRisk() {
    return shortKwh > 0;
  }
}
