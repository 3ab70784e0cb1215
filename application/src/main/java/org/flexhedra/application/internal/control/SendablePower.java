package org.flexhedra.application.internal.control;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.control.LimitGate;
import org.flexhedra.domain.internal.control.Meter;
import org.flexhedra.domain.internal.control.ReportedGoal;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.control.SentProfiles;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.time.Horizon;

/**
 * Decides how much of each car's planned power may be sent to its charger right now, without
 * risking a hard limit. It tells the {@link LimitGate} in which order the cars count, what each
 * charger may be drawing, and how much power the meters' last readings leave.
 */
final class SendablePower {
  private final Site site;
  private final Policy policy;
  private final List<Site.Member> members;
  private final long now;

  SendablePower(Site site, Policy policy, List<Site.Member> members, long now) {
    this.site = site;
    this.policy = policy;
    this.members = members;
    this.now = now;
  }

  /** By car, the part of its planned runs that may be sent now. The horizon opens now. */
  Map<String, List<PowerSpan>> granted(
      Map<String, List<PowerSpan>> planned, ReportedGoal reported, Horizon horizon) {
    List<Site.Member> ranked =
        members.stream()
            .sorted(
                Comparator.comparingInt(this::priorityOf)
                    .reversed()
                    .thenComparing(member -> member.session().departure())
                    .thenComparing(Site.Member::id))
            .toList();
    boolean confirms = policy.loop.confirms();
    long close = horizon.openSecondOf(horizon.steps());
    // A confirmed profile may be the last that its charger ever gets, so it must fit the last
    // reading for all time.
    long fadesAt =
        confirms ? close : Math.min(close, (now / ReportedGoal.QUARTER + 2) * ReportedGoal.QUARTER);
    LimitGate.Rules rules =
        new LimitGate.Rules(
            lessHiddenLoad(reported.roomsAtTheLastReadings(policy.keptFree, fadesAt), fadesAt),
            HardLimits.ofExport(new StepGoal(reported.goal, horizon)),
            confirms,
            this::doubtKw,
            now,
            close);
    List<List<PowerSpan>> runs =
        ranked.stream().map(member -> planned.getOrDefault(member.id(), List.of())).toList();
    List<List<PowerSpan>> granted =
        LimitGate.grant(
            IntStream.range(0, ranked.size())
                .mapToObj(car -> atTheGate(ranked.get(car), runs.get(car), fadesAt))
                .toList(),
            runs,
            rules);
    return IntStream.range(0, ranked.size())
        .boxed()
        .collect(Collectors.toMap(car -> ranked.get(car).id(), granted::get));
  }

  private int priorityOf(Site.Member member) {
    LiveCar car = site.car(member.id());
    return member.session().isStationary() || Guesses.isBeyond(car, member.session(), now)
        ? Integer.MIN_VALUE
        : member.session().priority();
  }

  private LimitGate.Car atTheGate(Site.Member member, List<PowerSpan> planned, long fadesAt) {
    LiveCar car = site.car(member.id());
    Schedule schedule = car.schedule();
    List<PowerSpan> sent = schedule == null ? List.of() : schedule.runsFrom(now);
    double minPowerKw = member.charged().minPowerKw();
    if (member.session().isStationary()) {
      // A battery confirms nothing, so what it is about to give up counts as free.
      List<PowerSpan> staying =
          PowerSpan.combined(
              sent,
              planned,
              (old, next) -> old * next <= 0 ? 0 : Math.abs(old) < Math.abs(next) ? old : next);
      return new LimitGate.Car(
          member.circuit(), member.lineUse(), minPowerKw, sent, staying, staying, true);
    }
    SentProfiles profiles = car.charger().profiles();
    boolean answers = car.charger().answers(now, policy);
    List<PowerSpan> most = Bookings.mostOf(car, member, policy, now);
    for (Meter meter : answers ? List.<Meter>of() : site.reports.meters()) {
      most = PowerSpan.combined(most, besideReading(car, meter, 1, fadesAt), Math::max);
      for (int line = 0; line < meter.lines().size(); line++) {
        most =
            PowerSpan.combined(
                most,
                besideReading(
                    car, meter.lines().get(line), member.lineUse().shareOn(line, false), fadesAt),
                Math::max);
      }
    }
    return new LimitGate.Car(
        member.circuit(),
        member.lineUse(),
        minPowerKw,
        sent,
        most,
        profiles.isTracked() ? PowerSpan.between(profiles.least(), now, Long.MAX_VALUE) : sent,
        answers);
  }

  /**
   * What to book for a car that does not answer, beside the last reading of a meter that sees this
   * share of its power.
   */
  private List<PowerSpan> besideReading(LiveCar car, Meter meter, double share, long fadesAt) {
    Meter.Doubt doubt = meter.last().doubts().get(car.id());
    if (doubt == null || share == 0 || meter.isSilent(now)) {
      return List.of();
    }
    Meter.Doubt ofCar = new Meter.Doubt(doubt.leastKw() / share, doubt.mostKw() / share);
    return PowerSpan.between(
        Bookings.besideReading(car, meter.last(), ofCar, fadesAt), now, fadesAt);
  }

  /**
   * By how much a limit's other load may be above the estimate. A charger that still does not
   * answer is booked at its most, so its doubt would count twice.
   */
  private double doubtKw(int limit) {
    Meter meter = meterOn(limit).orElse(null);
    if (meter == null) {
      return 0;
    }
    if (!policy.limits.isLine(limit)) {
      return doubtKw(meter, this::isSettling);
    }
    return meter.showsLines()
        ? doubtKw(meter.lines().get(policy.limits.lineOf(limit)), this::isSettling)
        : doubtKw(meter, this::isSettling) / SiteLimits.LINES;
  }

  private Optional<Meter> meterOn(int limit) {
    return site.reports.meterOf(policy.limits.tree.name(policy.limits.circuitOf(limit)));
  }

  /**
   * Whether a car's doubt ends with the next reading, as the car has gone or its charger answers.
   */
  private boolean isSettling(String id) {
    return site.car(id).schedule() == null || site.car(id).charger().answers(now, policy);
  }

  private double doubtKw(Meter meter, Predicate<String> isInDoubt) {
    return meter.isSilent(now)
        ? 0
        : Math.max(0, meter.last().mostOtherKw(isInDoubt) - meter.assumedKw(now));
  }

  /**
   * A reading without currents takes a charger that does not answer to draw its most. If it draws
   * less, there is more other load. Its booking covers that on its own lines, and the other lines
   * lose their third here.
   */
  private HardLimits lessHiddenLoad(HardLimits rooms, long fadesAt) {
    return rooms.with(
        limit -> {
          List<PowerSpan> room = rooms.room(limit);
          Meter meter =
              policy.limits.isLine(limit)
                  ? meterOn(limit).filter(own -> !own.showsLines()).orElse(null)
                  : null;
          if (meter == null) {
            return room;
          }
          Set<String> elsewhere =
              members.stream()
                  .filter(
                      member -> member.lineUse().shareOn(policy.limits.lineOf(limit), false) == 0)
                  .map(Site.Member::id)
                  .filter(id -> !isSettling(id))
                  .collect(Collectors.toSet());
          List<PowerSpan> hidden =
              List.of(
                  new PowerSpan(
                      now, fadesAt, doubtKw(meter, elsewhere::contains) / SiteLimits.LINES));
          return PowerSpan.withPauses(
              PowerSpan.combined(room, hidden, (kw, hiddenKw) -> Math.max(0, kw - hiddenKw)),
              now,
              room.get(room.size() - 1).end());
        });
  }
}
