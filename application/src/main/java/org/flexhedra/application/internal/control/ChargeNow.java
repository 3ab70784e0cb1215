package org.flexhedra.application.internal.control;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.ImmediateCharging;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;

/**
 * Explains to the operator, by an alert, why a request to charge a car at once changed nothing or
 * did not start the car.
 */
final class ChargeNow {
  private final Site site;
  private final Policy policy;
  private final RemainingNeeds needs;

  private final Horizon horizon;
  private final long now;

  ChargeNow(Site site, Policy policy, RemainingNeeds needs, StepGoal goal, long now) {
    this.site = site;
    this.needs = needs;
    this.policy = policy;
    this.now = now;

    horizon = goal.horizon;
  }

  /** Raises the alerts of a round, whose members have their new schedules. */
  void explain(List<Site.Member> members, List<Revision.Change> changes) {
    Map<String, List<PowerSpan>> earlier =
        changes.stream()
            .filter(change -> site.askedToChargeNow.contains(change.id()))
            .collect(Collectors.toMap(Revision.Change::id, Revision.Change::before));
    for (Site.Member member : members) {
      Schedule schedule =
          site.askedToChargeNow.contains(member.id()) ? site.car(member.id()).schedule() : null;
      if (schedule == null) {
        continue;
      }
      List<PowerSpan> runs = schedule.runsFrom(now);
      boolean isSame = PowerSpan.areAlike(earlier.getOrDefault(member.id(), runs), runs);
      if (isSame || PowerSpan.kwAt(runs, now) <= 0) {
        String message =
            "Asking "
                + UserText.quote(member.id())
                + " to charge now, at "
                + policy.minuteOf(now)
                + (isSame ? ", changed nothing. " : ", did not start it at once. ")
                + reason(member, runs);
        site.raise(new Alert(Alert.Kind.CHARGE_NOW, member.id(), "", message, now));
      }
    }
  }

  private String reason(Site.Member member, List<PowerSpan> runs) {
    Session session = member.charged();
    ChargerState.Condition condition = site.car(member.id()).charger().conditionAt(now, policy);
    if (condition.isBooked || condition == ChargerState.Condition.FULL) {
      return condition.isBooked ? "Its charger does not follow its profiles." : "It is full.";
    }
    if (session.energyKwh() - needs.keptKwh(member.id()) <= Schedule.NEAR_KWH) {
      return "It had all its energy already.";
    }
    if (session.arrival().getEpochSecond() > now) {
      return "It was not due to arrive until "
          + policy.minuteOf(session.arrival().getEpochSecond())
          + ".";
    }
    if (PowerSpan.kwAt(runs, now) >= session.maxPowerKw() * (1 - 1e-3)) {
      return "It was charging at full power already.";
    }
    Optional<ImmediateCharging.Room> room = needs.scantRoomOf(member.id());
    if (room.isPresent()) {
      return reason(room.get(), session);
    }
    return horizon.openSecondOf(0) > now
        ? "Plans keep to whole steps, and the next began at "
            + policy.minuteOf(horizon.openSecondOf(0))
            + "."
        : "It could not be full any sooner.";
  }

  private String reason(ImmediateCharging.Room room, Session session) {
    boolean isNone = room.freeKw() < 0.05;
    return nameOf(room.limit())
        + (isNone ? " left it no power" : " left it only " + Numbers.rounded(room.freeKw()) + " kW")
        + (room.second() > now ? " at " + policy.minuteOf(room.second()) : "")
        + (!isNone && room.freeKw() < session.minPowerKw() ? ", which is too little to charge" : "")
        + (room.isShared() ? ", as other cars needed the room." : ".");
  }

  private String nameOf(int limit) {
    if (policy.limits.isLine(limit)) {
      return policy.limits.nameOf(limit);
    }
    return limit == Circuits.CONNECTION
        ? "The site's limit"
        : "The circuit " + UserText.quote(policy.limits.tree.name(limit));
  }
}
