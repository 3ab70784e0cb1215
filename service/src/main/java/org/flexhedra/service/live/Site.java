package org.flexhedra.service.live;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.live.PastLoad;
import org.flexhedra.domain.internal.live.Schedule;
import org.flexhedra.domain.internal.live.Usage;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.internal.live.Event;
import org.flexhedra.formats.internal.live.EventField;
import org.flexhedra.formats.internal.live.Policy;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.jspecify.annotations.Nullable;

/**
 * A live fleet's cars in memory, from one round to the next, and what has changed since they were
 * stored.
 */
final class Site {
  static final long KEPT_AFTER_LEAVING_SECONDS = 2 * 86_400;

  private static final Duration SUSPECT_AHEAD = Duration.ofMinutes(5);
  private static final int MOST_WARNINGS = 20;

  final Map<String, LiveCar> cars = new LinkedHashMap<>();
  PastLoad past;
  Overview overview;
  long revision;
  boolean hasNewPolicy;

  final Set<String> changed = new HashSet<>();
  final List<String> gone = new ArrayList<>();
  final List<String> forgotten = new ArrayList<>();
  final List<Session> departed = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();

  // Reading 20,000 cars' fields again would take longer than planning them.
  private final Map<String, Member> members = new HashMap<>();
  private @Nullable Policy membersPolicy;

  /**
   * A car that is present, or a battery.
   *
   * @param charged its session, with the powers that its charger can be set to
   * @param terms all but its runs that its payload rests on
   */
  record Member(
      Session session,
      Session charged,
      int circuit,
      boolean chargesNow,
      long lapseSecond,
      String terms) {
    static Member of(Session session, Policy policy, boolean chargesNow, long lapseSecond) {
      return new Member(
          session,
          policy.chargers.asCharged(session),
          policy.circuitOf(session, ""),
          chargesNow,
          lapseSecond,
          policy.chargers.termsOf(session));
    }

    String id() {
      return session.id();
    }

    /** The share of its energy that is not lost, each way. */
    double efficiency() {
      return Usage.efficiencyOf(session);
    }
  }

  /** A fleet as it is stored. */
  Site(LiveStore store, LiveFleet fleet) {
    store.cars(fleet.id(), null).forEach(car -> cars.put(car.id(), car));
    past = store.past(fleet.id());
    overview = store.overview(fleet.id()).orElse(Overview.NONE);
    revision = fleet.revision();
  }

  /** The usages of all cars by the number of their circuit, also of those that have gone. */
  Map<Integer, List<Usage>> usagesByCircuit(List<Member> present, Circuits tree) {
    Map<String, Integer> ofBattery =
        present.stream()
            .filter(member -> member.session().isStationary())
            .collect(Collectors.toMap(Member::id, Member::circuit));
    return cars.values().stream()
        .collect(
            Collectors.groupingBy(
                car ->
                    Math.max(
                        Circuits.CONNECTION,
                        ofBattery.getOrDefault(
                            car.id(),
                            car.facts()
                                .field(Detail.CIRCUIT.column())
                                .map(name -> tree.numberOf(name.text()))
                                .orElse(Circuits.CONNECTION))),
                Collectors.mapping(LiveCar::usage, Collectors.toList())));
  }

  LiveCar car(String id) {
    LiveCar car = cars.get(id);
    return car == null ? LiveCar.unknown(id) : car;
  }

  void put(LiveCar car) {
    cars.put(car.id(), car);
    changed.add(car.id());
  }

  /** Starts a round, with nothing changed yet. */
  void begin(Policy policy) {
    Stream.of(changed, gone, forgotten, departed, warnings).forEach(Collection::clear);
    hasNewPolicy = !policy.equals(membersPolicy);
    if (hasNewPolicy) {
      members.clear();
      membersPolicy = policy;
    }
  }

  private void warn(String text) {
    if (warnings.size() < MOST_WARNINGS) {
      warnings.add(text);
    }
  }

  /** Takes up an event. */
  void apply(Event event, Policy policy, Instant now) {
    LiveCar old = car(event.id());
    CarFacts facts = old.facts().after(event, now);
    if (event.time() > now.plus(SUSPECT_AHEAD).toEpochMilli()) {
      warn(
          "An event of "
              + Cells.quote(event.id())
              + " is dated "
              + Times.format(Instant.ofEpochMilli(event.time()), policy.zone)
              + ", which is still to come. Check its sender's clock and zone.");
    }
    if (event.type() == Event.Type.ARRIVE && !event.hasTime() && facts.goneAt() > 0) {
      warn(
          "An arrival of "
              + Cells.quote(event.id())
              + " was taken for a repeat, as that car has left. For a new stay, give it a time or a"
              + " new id.");
    }
    if (facts.equals(old.facts())) {
      return;
    }
    LiveCar car = old.with(facts);
    if (facts.isPresent(now.getEpochSecond())
        && car.session(policy).isEmpty()
        && old.session(policy).isPresent()) {
      // Each of two requests that came together was right by itself.
      warn(
          "An event of "
              + Cells.quote(event.id())
              + " was left out, as it does not fit one that came at the same time. Send it again.");
      return;
    }
    if (facts.stay() != old.facts().stay()) {
      close(old, policy, now.getEpochSecond());
      car =
          new LiveCar(
              old.id(),
              facts,
              car(old.id()).usage().restartedAt(now.getEpochSecond()),
              null,
              0,
              false);
    }
    members.remove(car.id());
    put(metered(car, old.facts(), policy, now.getEpochSecond()));
  }

  private static LiveCar metered(LiveCar car, CarFacts before, Policy policy, long now) {
    Optional<CarFacts.Value> reading = car.facts().ofThisStay(EventField.CHARGED);
    if (reading.equals(
        before.stay() == car.facts().stay()
            ? before.ofThisStay(EventField.CHARGED)
            : Optional.empty())) {
      return car;
    }
    if (reading.isEmpty()) {
      return car.with(car.usage().restartedAt(now));
    }
    double maxKw = car.session(policy).map(Session::maxPowerKw).orElse(0.0);
    return car.with(
        car.usage()
            .metered(
                Math.min(now, reading.get().time() / 1000),
                Double.parseDouble(reading.get().text()),
                maxKw));
  }

  /**
   * The cars that are present. The others are closed, and in time forgotten.
   *
   * @param settledAt when the fleet's stored sessions last heard of those that have gone
   */
  List<Member> present(Policy policy, long now, Instant settledAt) {
    List<Member> present = new ArrayList<>();
    List<String> unknown = new ArrayList<>();
    for (LiveCar car : List.copyOf(cars.values())) {
      Member member = members.get(car.id());
      if (member == null || now >= member.lapseSecond) {
        members.remove(car.id());
        member = !car.isFiled() && car.facts().isPresent(now) ? admitted(car, policy) : null;
      }
      if (member != null) {
        present.add(member);
      } else if (policy.battery(car.id()).isEmpty()) {
        close(car, policy, now);
        forgetIfOld(car, Math.min(now - KEPT_AFTER_LEAVING_SECONDS, settledAt.getEpochSecond()));
        if (!car.facts().hasArrived()
            && car.facts().goneAt() == 0
            && car.usage().drawn().isEmpty()) {
          unknown.add(Cells.quote(car.id()));
        }
      }
    }
    if (!unknown.isEmpty()) {
      warn(
          "Updates wait for cars that have not arrived: "
              + Cells.shown(String.join(", ", unknown), 200)
              + ". Send their arrival, or check the ids.");
    }
    return present;
  }

  private @Nullable Member admitted(LiveCar car, Policy policy) {
    try {
      Session session = policy.sessions.session(car.id(), car.facts().texts(), "");
      policy.check(session, "");
      boolean chargesNow =
          car.facts()
              .ofThisStay(EventField.CHARGE_NOW)
              .filter(value -> value.text().equals("true"))
              .isPresent();
      Member member = Member.of(session, policy, chargesNow, car.facts().lapseSecond());
      members.put(car.id(), member);
      return member;
    } catch (InvalidInputException unfit) {
      warn(
          "Session "
              + Cells.quote(car.id())
              + " has no schedule. Its "
              + unfit.message(Spelling.FIELDS));
      return null;
    }
  }

  /** Ends a car's schedule, and hands a stay that is over to the history. */
  private void close(LiveCar car, Policy policy, long now) {
    CarFacts facts = car.facts();
    long left = facts.goneAt() > 0 ? Math.min(now, facts.goneAt() / 1000) : now;
    LiveCar closed = car;
    if (car.schedule() != null) {
      gone.add(car.id());
      closed = car.with((Schedule) null).with(car.usage().drawing(left, List.of()));
    }
    if (!car.isFiled() && facts.hasArrived() && !facts.isPresent(now)) {
      closed = closed.filed();
      car.session(policy)
          .filter(session -> !facts.removed())
          .flatMap(
              session ->
                  asLeft(session, facts.goneAt() > 0 ? left : session.departure().getEpochSecond()))
          .ifPresent(departed::add);
    }
    if (!closed.equals(car)) {
      put(closed);
    }
  }

  /**
   * A session as a history has it, where the departure that was planned for is what its driver
   * said.
   */
  private static Optional<Session> asLeft(Session session, long second) {
    return second <= session.arrival().getEpochSecond()
        ? Optional.empty()
        : Optional.of(
            session.toBuilder()
                .statedDeparture(session.statedDeparture().orElse(session.departure()))
                .departure(Instant.ofEpochSecond(second))
                .build());
  }

  private void forgetIfOld(LiveCar car, long before) {
    CarFacts facts = car.facts();
    boolean isOld =
        facts.heardAt() / 1000 < before
            && car.usage().drawn().stream().allMatch(piece -> piece.end() < before);
    if (isOld && car.schedule() == null && !facts.isPresent(before)) {
      cars.remove(car.id());
      changed.remove(car.id());
      forgotten.add(car.id());
    }
  }

  /** The site's own batteries on a horizon, each at its state of charge as last known. */
  List<Member> batteries(Policy policy, Horizon horizon, Instant now) {
    List<Member> batteries = new ArrayList<>();
    for (StationaryBattery own : policy.plan.batteries()) {
      Member member = Member.of(own.on(horizon), policy, false, Long.MAX_VALUE);
      Battery battery = member.session.battery().orElseThrow();
      LiveCar car = car(own.id());
      String start = battery.capacityKwh() + " kWh at " + battery.soc();
      Usage usage =
          car.facts().arrivedWith().equals(start)
              ? car.usage()
              : car.usage().restartedAt(now.getEpochSecond());
      Optional<CarFacts.Value> soc = car.facts().field(Detail.SOC.column());
      if (soc.isPresent()) {
        double gainedKwh =
            (Double.parseDouble(soc.get().text()) - battery.soc()) * battery.capacityKwh() / 100;
        usage =
            usage.keeping(
                Math.min(now.getEpochSecond(), soc.get().time() / 1000),
                gainedKwh / member.efficiency(),
                member.efficiency());
      }
      if (!usage.equals(car.usage()) || soc.isPresent()) {
        // The reading is used up, and only its time stays, to shut out older ones.
        put(
            car.with(CarFacts.ofBattery(start, soc.map(CarFacts.Value::time).orElse(0L), now))
                .with(usage));
      }
      batteries.add(member);
    }
    return batteries;
  }
}
