package org.flexhedra.service.live;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.fuse.Piece;
import org.flexhedra.domain.internal.live.Deferral;
import org.flexhedra.domain.internal.live.PastLoad;
import org.flexhedra.domain.internal.live.Schedule;
import org.flexhedra.domain.internal.live.Usage;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.live.Policy;
import org.flexhedra.formats.ocpp.ProfileIds;

/**
 * Gives a site's cars their new runs. A car whose charger would be told nothing new keeps the
 * schedule that it has.
 */
final class Rescheduling {
  private final Site site;
  private final Policy policy;
  private final List<Site.Member> members;
  private final Horizon horizon;
  private final long now;

  // The profile ids in use, by station.
  private final Map<String, Set<Integer>> taken = new HashMap<>();

  Rescheduling(Site site, Policy policy, List<Site.Member> members, Horizon horizon, long now) {
    this.site = site;
    this.policy = policy;
    this.members = members;
    this.horizon = horizon;
    this.now = now;
  }

  private static String stationOf(Site.Member member) {
    return member.session().station().orElse("");
  }

  /**
   * Returns the changes, in the order in which to send them. A member that is not in {@code
   * planned} gets no runs.
   */
  List<Revision.Change> give(
      Map<String, List<Piece>> planned, Remainders remainders, Deferral deferral) {
    List<Revision.Change> changes = new ArrayList<>();
    for (Site.Member member : members) {
      LiveCar car = site.car(member.id());
      Schedule old = car.schedule();
      List<Piece> before = old == null ? List.of() : old.runsFrom(now);
      List<Piece> underWay = Piece.between(before, now, horizon.openSecondOf(0));
      List<Piece> runs = new ArrayList<>(underWay);
      planned.getOrDefault(member.id(), List.of()).forEach(run -> Piece.append(runs, run));
      Schedule fresh =
          scheduleOf(
              member,
              runs,
              remainders.keptKwh(member.id()) - Usage.keptKwh(underWay, member.efficiency()),
              remainders.fleet.indexOf(member.id()).stream().mapToDouble(deferral::laterKwh).sum());
      if (old == null || !Piece.areAlike(before, runs) || !hasSameTerms(member, old, fresh)) {
        site.put(scheduled(car, member, fresh));
        changes.add(new Revision.Change(member.id(), before, runs));
      } else if (Math.abs(old.plannedKwh(now, member.efficiency()) - fresh.keptKwh()) > 1e-6
          || Math.abs(old.laterKwh() - fresh.laterKwh()) > 1e-6) {
        // Its meter or the horizon has moved, and its runs suit it all the same.
        site.put(
            car.with(
                old.keeping(now, fresh.keptKwh(), member.efficiency()).leaving(fresh.laterKwh())));
      }
    }
    return Revision.inSendingOrder(changes, now);
  }

  private Schedule scheduleOf(
      Site.Member member, List<Piece> runs, double keptKwh, double laterKwh) {
    Session session = member.session();
    // The profile of a car that is still to come must not reach into the stay of the car before it.
    // A car with a transaction is plugged in, and is held at 0 until its stated arrival.
    boolean isStillToCome =
        !session.isStationary()
            && session.transaction().isEmpty()
            && session.arrival().getEpochSecond() > now;
    long since = isStillToCome ? session.arrival().getEpochSecond() : now;
    List<Piece> own = Piece.between(runs, since, Long.MAX_VALUE);
    long until =
        Math.max(
            session.departure().getEpochSecond(),
            own.isEmpty() ? since + 1 : own.get(own.size() - 1).end());
    return new Schedule(
        since,
        until,
        keptKwh,
        own,
        isStillToCome ? 0 : Schedule.LEAD_SECONDS,
        member.terms(),
        laterKwh);
  }

  private boolean hasSameTerms(Site.Member member, Schedule old, Schedule fresh) {
    boolean endMatters =
        !member.session().isStationary() && member.session().departure().getEpochSecond() > now;
    return old.terms().equals(fresh.terms())
        && old.since() <= fresh.since()
        && (!endMatters || old.until() == fresh.until());
  }

  private LiveCar scheduled(LiveCar car, Site.Member member, Schedule schedule) {
    long oldest = now - PastLoad.KEPT_SECONDS - 2L * horizon.stepSeconds();
    Usage usage =
        car.usage()
            .drawing(now, policy.chargers.drawn(member.session(), schedule))
            .compacted(
                member.session().isStationary() ? oldest : Math.min(oldest, car.usage().from()),
                horizon,
                member.efficiency());
    return car.with(schedule)
        .with(usage)
        .withProfileId(car.profileId() == 0 ? freeId(member) : car.profileId());
  }

  private int freeId(Site.Member member) {
    if (taken.isEmpty()) {
      members.forEach(
          other ->
              taken
                  .computeIfAbsent(stationOf(other), station -> new HashSet<>())
                  .add(site.car(other.id()).profileId()));
    }
    Set<Integer> used = Objects.requireNonNull(taken.get(stationOf(member)));
    int id = ProfileIds.firstFree(member.session(), used::contains);
    used.add(id);
    return id;
  }
}
