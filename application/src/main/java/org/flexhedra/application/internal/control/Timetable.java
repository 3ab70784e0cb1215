package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.BatteryLevels;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.control.LastStay;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.runs.StateOfCharge;

/**
 * Joins the stays of each vehicle at a live site. It keeps them from overlapping, and gives each
 * the state of charge that follows from the one before. For a stay that has ended, that is what the
 * vehicle really left with, less its trip. For one that has not, it is what the schedule will give
 * the vehicle. Both are stored with the stay, so every other part can read a stay by itself.
 */
final class Timetable {
  private static final double NOTICEABLE_PERCENT = 1e-9;

  private final Site site;
  private final Policy policy;
  private final long now;
  // By vehicle, the ids of the stays that have yet to be filed, the earliest first.
  private final Map<String, List<String>> stays = new TreeMap<>();
  private final Map<String, String> stayBefore = new HashMap<>();
  private final Map<String, String> stayAfter = new HashMap<>();

  /** Brings the site's vehicles up to a second. */
  Timetable(Site site, Policy policy, long now) {
    this.site = site;
    this.policy = policy;
    this.now = now;
    for (LiveCar car : site.cars()) {
      if (!car.isFiled() && car.facts().hasTrip() && site.sessionOf(car, policy).isPresent()) {
        stays.computeIfAbsent(car.facts().vehicle(), vehicle -> new ArrayList<>()).add(car.id());
      }
    }
    stays.values().forEach(this::putInOrder);
    followLevels();
  }

  /** The vehicle's stay before one, unless that has ended. */
  Optional<String> before(String id) {
    return Optional.ofNullable(stayBefore.get(id));
  }

  /** When the vehicle's next stay begins, or the end of time. */
  long nextArrivalSecond(String id) {
    return Optional.ofNullable(stayAfter.get(id)).map(this::arrivalOf).orElse(Long.MAX_VALUE);
  }

  private CarFacts factsOf(String id) {
    return site.car(id).facts();
  }

  private long arrivalOf(String id) {
    return factsOf(id).arrivalTime() / 1000;
  }

  private void change(String id, CarFacts facts) {
    site.putChanged(site.car(id).with(facts));
  }

  private void putInOrder(List<String> ids) {
    List<String> open;
    do {
      ids.sort(Comparator.comparingLong(this::arrivalOf).thenComparing(id -> id));
      open = ids.stream().filter(id -> factsOf(id).isPresent(now)).toList();
    } while (partsAnOverlap(open));
    // A vehicle is in one place, so a stay is over once the next begins, even if no leave has come.
    for (int place = 1; place < open.size(); place++) {
      String earlier = open.get(place - 1);
      String later = open.get(place);
      if (arrivalOf(later) <= now) {
        change(earlier, factsOf(earlier).endedAt(1000 * arrivalOf(later), false));
      } else {
        stayBefore.put(later, earlier);
        stayAfter.put(earlier, later);
      }
    }
    open.forEach(this::forgetChargingBeforeArrival);
  }

  /**
   * Shortens or drops one of the first two stays that overlap, and returns whether there were such.
   * The time that was given last holds.
   */
  private boolean partsAnOverlap(List<String> open) {
    for (int place = 1; place < open.size(); place++) {
      String earlierId = open.get(place - 1);
      String laterId = open.get(place);
      CarFacts earlier = factsOf(earlierId);
      CarFacts later = factsOf(laterId);
      long departure = earlier.departureSecond();
      long arrival = arrivalOf(laterId);
      if (arrival >= departure) {
        continue;
      }
      long departureSaid = earlier.field(EventField.DEPARTURE).map(CarFacts.Value::time).orElse(0L);
      long arrivalSaid =
          Math.max(
              Math.max(later.arrivedAt(), later.seenAt()),
              later.field(EventField.ARRIVAL).map(CarFacts.Value::time).orElse(0L));
      if (arrivalSaid > departureSaid) {
        giveWay(
            earlierId,
            laterId,
            arrival > arrivalOf(earlierId),
            EventField.DEPARTURE,
            arrival,
            departureSaid);
      } else {
        giveWay(
            laterId,
            earlierId,
            departure < later.departureSecond(),
            EventField.ARRIVAL,
            departure,
            arrivalSaid);
      }
      return true;
    }
    return false;
  }

  /**
   * Moves a stay's arrival or departure to a second, or drops the stay if none of it {@code
   * remains}.
   */
  private void giveWay(
      String id, String otherId, boolean remains, String field, long second, long saidAt) {
    CarFacts facts = factsOf(id);
    change(
        id,
        remains
            ? facts.withDerived(field, Instant.ofEpochSecond(second), saidAt)
            : facts.endedAt(1000 * now, true));
    raise(
        id,
        field,
        "The stay "
            + UserText.quote(id)
            + " overlapped "
            + UserText.quote(otherId)
            + " of the same vehicle, "
            + (remains
                ? "so its "
                    + field
                    + " is now "
                    + policy.minuteOf(second)
                    + ". If that is wrong, update the times of both."
                : "and was dropped with its trip. If it still takes place, send it again with other"
                    + " times."));
  }

  private void raise(String id, String topic, String message) {
    site.raise(new Alert(Alert.Kind.TIMETABLE, id, topic, message, now));
  }

  /** A vehicle that turns out to be late has not followed its schedule so far. */
  private void forgetChargingBeforeArrival(String id) {
    LiveCar car = site.car(id);
    CarUsage usage = car.usage().idleUntil(Math.min(now, arrivalOf(id)));
    if (!usage.equals(car.usage())) {
      site.put(car.with(usage));
    }
  }

  /**
   * Gives each stay its state of charge on arrival, and has the site remember each vehicle's last
   * stay.
   */
  void followLevels() {
    stays.forEach(
        (vehicle, ids) -> {
          LastStay before = site.reports.lastStays().get(vehicle);
          boolean isMeasured = true;
          for (String id : ids) {
            CarFacts facts = factsOf(id);
            boolean isPresent = facts.isPresent(now);
            // The site may have filed or forgotten a stay since it was listed.
            if (!isPresent && (site.car(id).isFiled() || !facts.hasArrived() || !hasBegun(facts))) {
              continue;
            }
            boolean follows = before != null && before.arrival() < arrivalOf(id);
            if (before != null && follows) {
              carry(id, before, isMeasured);
            } else if (isPresent) {
              assumeEmptyIfUnknown(id);
            }
            LastStay own =
                isPresent ? expected(site.car(id)) : remember(site, site.car(id), policy, now);
            before = before == null || before.arrival() <= own.arrival() ? own : before;
            isMeasured &= !isPresent;
          }
        });
  }

  /** A stay that was taken back before its arrival is followed by no trip. */
  private static boolean hasBegun(CarFacts facts) {
    return facts.goneAt() == 0 || facts.goneAt() > facts.arrivalTime();
  }

  private void carry(String id, LastStay before, boolean isMeasured) {
    CarFacts facts = factsOf(id);
    Battery battery = batteryOf(site, site.car(id), policy);
    double soc = StateOfCharge.of(battery, before.returnKwh());
    if (facts
        .field(EventField.CARRIED_SOC)
        .filter(
            old ->
                old.time() == 1000 * before.end()
                    && Math.abs(Double.parseDouble(old.text()) - soc) < NOTICEABLE_PERCENT)
        .isEmpty()) {
      change(id, facts.withDerived(EventField.CARRIED_SOC, soc, 1000 * before.end()));
      if (isMeasured) {
        site.basis.drift(
            id,
            (batteryOf(site, site.car(id), policy).soc() - battery.soc())
                * battery.kwhPerPercent());
      }
    }
  }

  /**
   * For a vehicle's first stay. A level that rests on a stay which never took place is not known
   * either.
   */
  private void assumeEmptyIfUnknown(String id) {
    CarFacts facts = factsOf(id);
    boolean isCarried = facts.field(EventField.CARRIED_SOC).isPresent();
    boolean isStated = facts.ofThisStay(Detail.SOC.column()).isPresent();
    if (isCarried
        ? facts.field(EventField.CARRIED_SOC).orElseThrow().time() / 1000 <= now
        : isStated) {
      return;
    }
    change(id, facts.withDerived(EventField.CARRIED_SOC, 0.0, 0));
    if (!isStated) {
      raise(
          id,
          Detail.SOC.column(),
          "Nothing tells how full the vehicle "
              + UserText.quote(facts.vehicle())
              + " is for its stay "
              + UserText.quote(id)
              + ", so it is taken to arrive empty. Send that stay a soc or a soc_now.");
    }
  }

  private static Battery batteryOf(Site site, LiveCar car, Policy policy) {
    return site.sessionOf(car, policy).flatMap(Session::battery).orElseThrow();
  }

  /** How a stay that is not over will end, if its vehicle gets all that the plan has for it. */
  private LastStay expected(LiveCar car) {
    Battery battery = batteryOf(site, car, policy);
    long departure = car.facts().departureSecond();
    Schedule schedule = car.schedule();
    double keptKwh =
        car.usage().keptKwh(Math.max(now, departure), battery.efficiencyPercent() / 100);
    if (schedule != null) {
      keptKwh += schedule.heldBackKwh(now, Long.MAX_VALUE);
      keptKwh += Math.max(0, Math.min(schedule.laterKwh(), battery.kwhToReach(100) - keptKwh));
    }
    return new LastStay(
        arrivalOf(car.id()), departure, BatteryLevels.kwhAfterTrip(battery, keptKwh));
  }

  /** Notes how a stay has ended, whose id a new stay is about to take over. */
  static void rememberReplaced(Site site, LiveCar car, Policy policy, long now) {
    if (!car.isFiled()
        && car.facts().hasTrip()
        && hasBegun(car.facts())
        && car.facts().arrivalTime() / 1000 < now
        && site.sessionOf(car, policy).isPresent()) {
      remember(site, car, policy, now);
    }
  }

  /**
   * Notes how a stay has ended, unless a later one has ended too. A stay that was deleted is
   * followed by no trip.
   */
  private static LastStay remember(Site site, LiveCar car, Policy policy, long now) {
    CarFacts facts = car.facts();
    Battery battery = batteryOf(site, car, policy);
    long left = facts.goneAt() > 0 ? Math.min(now, facts.goneAt() / 1000) : now;
    double keptKwh = car.usage().keptKwh(left, battery.efficiencyPercent() / 100);
    LastStay stay =
        new LastStay(
            facts.arrivalTime() / 1000,
            Math.min(left, facts.departureSecond()),
            facts.removed()
                ? BatteryLevels.socAfter(battery, keptKwh) * battery.capacityKwh() / 100
                : BatteryLevels.kwhAfterTrip(battery, keptKwh));
    LastStay known = site.reports.lastStays().get(facts.vehicle());
    if (known == null || known.arrival() <= stay.arrival()) {
      site.reports = site.reports.with(facts.vehicle(), stay);
    }
    return stay;
  }
}
