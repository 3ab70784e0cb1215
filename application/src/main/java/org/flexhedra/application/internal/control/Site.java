package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.control.PastLoad;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.control.SentProfiles;
import org.flexhedra.domain.internal.control.SiteReports;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * The controller's memory of one live site: every car that it knows, the past load, the meters and
 * the alerts. During a call of the controller it also collects what has changed, so that the caller
 * stores only that.
 */
public final class Site {
  public static final long KEPT_AFTER_LEAVING_SECONDS = 2 * 86_400;

  private static final int MOST_WARNINGS = 20;

  final Map<String, LiveCar> cars = new LinkedHashMap<>();
  PastLoad past;
  SiteReports reports;
  final PlanBasis basis = new PlanBasis();
  Alerts alerts;
  long revision;
  boolean hasNewPolicy;

  /** The cars that this round has changed, as they were before it. */
  final Map<String, LiveCar> carsBefore = new HashMap<>();

  final List<String> gone = new ArrayList<>();
  final List<String> forgotten = new ArrayList<>();
  final List<Session> departed = new ArrayList<>();

  /** The cars that had a schedule, and that this round's events have asked to charge now. */
  final Set<String> askedToChargeNow = new HashSet<>();

  /** The cars whose power this round's events have reported. */
  final Set<String> justMeasured = new HashSet<>();

  /** By limit, the highest of this round's readings. */
  final Map<Integer, Double> justRead = new HashMap<>();

  /** The cars whose chargers are back, and may have missed a profile. */
  final Set<String> toResend = new HashSet<>();

  private final List<Alert> raised = new ArrayList<>();

  // Reading 20,000 cars' fields again would take longer than planning them.
  private final Map<String, Member> members = new HashMap<>();
  private @Nullable Policy membersPolicy;
  private @Nullable Timetable timetable;

  /**
   * A car that is present, or a battery.
   *
   * @param charged the session, with the powers that its charger can be set to
   * @param uses the limits that its charging loads
   * @param terms everything apart from the runs that the car's payload depends on
   */
  public record Member(
      Session session,
      Session charged,
      int circuit,
      LineUse lineUse,
      List<SiteLimits.Use> uses,
      boolean chargesNow,
      long lapseSecond,
      String terms) {
    static Member of(Session session, Policy policy, boolean chargesNow, long lapseSecond) {
      int circuit = policy.circuitOf(session, "");
      LineUse lineUse = policy.limits.lineUseOf(session, circuit);
      return new Member(
          session,
          CarWiring.withPhasesOf(session, policy.chargers.asCharged(session)),
          circuit,
          lineUse,
          policy.limits.usesOf(circuit, lineUse, false),
          chargesNow,
          lapseSecond,
          policy.chargers.termsOf(session));
    }

    public String id() {
      return session.id();
    }

    /** The share of its energy that is not lost, each way. */
    public double efficiency() {
      return CarUsage.efficiencyOf(session);
    }
  }

  /** A site as it stood after a revision. */
  public Site(
      List<LiveCar> storedCars, PastLoad past, SiteReports reports, Alerts alerts, long revision) {
    this.reports = reports;
    storedCars.forEach(car -> cars.put(car.id(), car));
    this.past = past;
    this.alerts = alerts;
    this.revision = revision;
  }

  /** Every car that is remembered, also those that have gone or not yet come. */
  public Collection<LiveCar> cars() {
    return Collections.unmodifiableCollection(cars.values());
  }

  public PastLoad past() {
    return past;
  }

  public SiteReports reports() {
    return reports;
  }

  /**
   * Whether the site or its policy uses any of the means by which plans follow what really happens.
   */
  boolean closesTheLoop(Policy policy) {
    return !policy.loop.equals(ClosedLoop.NONE) || !reports.meters().isEmpty();
  }

  public Alerts alerts() {
    return alerts;
  }

  public long revision() {
    return revision;
  }

  /** Whether the last round had another policy than the one before it. */
  public boolean hasNewPolicy() {
    return hasNewPolicy;
  }

  /** The usages of all cars, also of those that have gone, by the limits that they load. */
  public Map<List<SiteLimits.Use>, List<CarUsage>> usagesByLimits(
      List<Member> present, Policy policy) {
    Map<String, List<SiteLimits.Use>> uses =
        present.stream().collect(Collectors.toMap(Member::id, Member::uses));
    return cars.values().stream()
        .collect(
            Collectors.groupingBy(
                car -> uses.computeIfAbsent(car.id(), gone -> usesOf(car, policy)),
                Collectors.mapping(LiveCar::usage, Collectors.toList())));
  }

  private static List<SiteLimits.Use> usesOf(LiveCar car, Policy policy) {
    SiteLimits limits = policy.limits;
    int circuit =
        Math.max(
            Circuits.CONNECTION,
            car.facts()
                .field(Detail.CIRCUIT.column())
                .map(name -> limits.tree.numberOf(name.text()))
                .orElse(Circuits.CONNECTION));
    Optional<Session> session =
        limits.hasLinesAbove(circuit) ? car.session(policy) : Optional.empty();
    return limits.usesOf(
        circuit, session.map(own -> limits.lineUseOf(own, circuit)).orElse(LineUse.ALL), false);
  }

  public LiveCar car(String id) {
    LiveCar car = cars.get(id);
    return car == null ? LiveCar.unknown(id) : car;
  }

  void put(LiveCar car) {
    carsBefore.putIfAbsent(car.id(), car(car.id()));
    cars.put(car.id(), car);
  }

  /** Stores a car whose session may have changed. */
  void putChanged(LiveCar car) {
    members.remove(car.id());
    put(car);
  }

  /** A car's session, which is read from its fields only if they have changed. */
  Optional<Session> sessionOf(LiveCar car, Policy policy) {
    Member member = members.get(car.id());
    return member == null ? car.session(policy) : Optional.of(member.session);
  }

  /** The vehicles' stays, as of when the cars were last found {@link #present}. */
  Timetable timetable() {
    return Objects.requireNonNull(timetable);
  }

  /**
   * Gives the vehicles' later stays among some members the states of charge that follow from the
   * new schedules.
   */
  void followTrips(List<Member> present, Policy policy, long now) {
    timetable().followLevels();
    present.replaceAll(
        member ->
            member.session.isStationary() || members.containsKey(member.id())
                ? member
                : Objects.requireNonNullElse(admitted(car(member.id()), policy, now), member));
  }

  /** Starts a round, with nothing changed yet. */
  void begin(Policy policy) {
    carsBefore.clear();
    justRead.clear();
    Stream.of(gone, forgotten, departed, justMeasured, raised).forEach(Collection::clear);
    if (reports.unplanned() == 0) {
      askedToChargeNow.clear();
      toResend.clear();
    }
    hasNewPolicy = !policy.equals(membersPolicy);
    if (hasNewPolicy) {
      members.clear();
      membersPolicy = policy;
    }
  }

  /** Adds an alert to those of this round. */
  void raise(Alert alert) {
    raised.add(alert);
  }

  /** The first alerts that this round has raised so far, for its plan's summary. */
  List<String> warnings() {
    return raised.stream().map(Alert::message).distinct().limit(MOST_WARNINGS).toList();
  }

  /** Ends a round, and brings the site's alerts up to date. */
  void finishAlerts(long now) {
    alerts = alerts.next(raised, now);
  }

  private void raiseAbout(Event event, EventEffect.Note note, Policy policy, Instant now) {
    String type = event.type() == Event.Type.ARRIVE ? "arrival" : Names.ofChoice(event.type());
    String message =
        "The "
            + type
            + " of "
            + UserText.quote(event.id())
            + " at "
            + Times.local(Instant.ofEpochSecond(event.time() / 1000), policy.zone)
            + " "
            + note.text();
    // A wrong clock is the same news whatever its event.
    String topic = note.kind() == Alert.Kind.CLOCK ? "" : type;
    raise(new Alert(note.kind(), event.id(), topic, message, now.getEpochSecond()));
  }

  /** Takes up an event about a car or a battery, and passes over any other. */
  public void apply(Event event, Policy policy, Instant now) {
    if (!event.type().isOfTheSite()) {
      applyToCar(
          policy.battery(event.id()).isPresent() ? event.withSocNowAsSoc() : event, policy, now);
    }
  }

  private void applyToCar(Event event, Policy policy, Instant now) {
    LiveCar old = car(event.id());
    EventEffect effect = new EventEffect(old.facts(), event, now);
    CarFacts facts = effect.facts;
    effect.notes.forEach(note -> raiseAbout(event, note, policy, now));
    if (facts.equals(old.facts())
        && Collections.disjoint(event.fields().keySet(), EventField.OF_THE_MOMENT)) {
      return;
    }
    LiveCar car = facts.equals(old.facts()) ? old : old.with(facts);
    if (facts.isPresent(now.getEpochSecond())
        && car.session(policy).isEmpty()
        && old.session(policy).isPresent()) {
      // Each of two requests that came together was right by itself.
      String why =
          "was left out, as it does not fit one that came at the same time. Send it again.";
      raiseAbout(event, new EventEffect.Note(Alert.Kind.IGNORED_EVENT, why), policy, now);
      return;
    }
    if (facts.stay() != old.facts().stay()) {
      Timetable.rememberReplaced(this, old, policy, now.getEpochSecond());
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
    raiseIfBatteryIsUnknown(event, car, policy, now);
    raiseIfVehicleIgnores(event, facts, policy, now);
    if (facts.chargesNow() != old.facts().chargesNow()) {
      alerts = alerts.without(Alert.Kind.CHARGE_NOW, car.id());
      askedToChargeNow.remove(car.id());
      if (facts.chargesNow() && car.schedule() != null) {
        askedToChargeNow.add(car.id());
      }
    }
    LiveCar read = metered(car, old.facts(), policy, now.getEpochSecond());
    putChanged(
        new ChargerReports(this, policy, read, old.facts(), event, now.getEpochSecond()).car);
  }

  private void raiseIfBatteryIsUnknown(Event event, LiveCar car, Policy policy, Instant now) {
    boolean namesBattery =
        event.type() == Event.Type.UPDATE
            && Detail.OF_A_BATTERY.stream()
                .map(Detail::column)
                .anyMatch(event.fields()::containsKey);
    if (namesBattery && car.session(policy).filter(own -> own.battery().isEmpty()).isPresent()) {
      String why =
          "describes a battery, which counts only once battery_kwh and soc are both given.";
      raiseAbout(event, new EventEffect.Note(Alert.Kind.IGNORED_EVENT, why), policy, now);
    }
  }

  private void raiseIfVehicleIgnores(Event event, CarFacts facts, Policy policy, Instant now) {
    Set<String> names = event.fields().keySet();
    if (!facts.hasTrip()) {
      return;
    }
    if (names.contains(EventField.ENERGY) || names.contains(EventField.MIN_ENERGY)) {
      String why =
          "gives an energy, which plays no part beside trip_kwh. To ask for more than the trip,"
              + " give a target_soc.";
      raiseAbout(event, new EventEffect.Note(Alert.Kind.IGNORED_EVENT, why), policy, now);
    } else if (event.type() == Event.Type.UPDATE
        && (names.contains(Detail.SOC.column()) || names.contains(EventField.SOC_NOW))
        && facts
            .field(EventField.CARRIED_SOC)
            .filter(carried -> carried.time() > event.happenedAt(now))
            .isPresent()
        && facts.arrivalTime() > now.toEpochMilli()) {
      String why =
          "gives a state of charge, though the vehicle's stay before is not over. Send a soc_now"
              + " for that stay.";
      raiseAbout(event, new EventEffect.Note(Alert.Kind.IGNORED_EVENT, why), policy, now);
    }
  }

  private LiveCar metered(LiveCar car, CarFacts before, Policy policy, long now) {
    Optional<CarFacts.Value> value = car.facts().ofThisStay(EventField.CHARGED);
    Optional<CarFacts.Value> previous =
        before.stay() == car.facts().stay()
            ? before.ofThisStay(EventField.CHARGED)
            : Optional.empty();
    if (value.equals(previous)) {
      return car;
    }
    if (value.isEmpty()) {
      return car.with(car.usage().restartedAt(now));
    }
    MeterReading reading =
        new MeterReading(car.usage(), car.session(policy), value.get(), previous, now);
    reading
        .note
        .map(note -> "The meter of " + UserText.quote(car.id()) + " " + note)
        .ifPresent(message -> raise(new Alert(Alert.Kind.METER, car.id(), "", message, now)));
    return car.with(reading.usage);
  }

  /**
   * The cars that are present. Ends the schedule of each car that has gone, and forgets the car
   * after two days.
   *
   * @param settledAt a car that left after this time is not forgotten, as its stay has yet to be
   *     filed
   */
  public List<Member> present(Policy policy, long now, Instant settledAt) {
    timetable = new Timetable(this, policy, now);
    List<Member> present = new ArrayList<>();
    for (LiveCar car : List.copyOf(cars.values())) {
      Member member = members.get(car.id());
      if (member == null || now >= member.lapseSecond) {
        members.remove(car.id());
        member = !car.isFiled() && car.facts().isPresent(now) ? admitted(car, policy, now) : null;
      }
      if (member != null) {
        present.add(member);
      } else if (policy.battery(car.id()).isEmpty()) {
        close(car, policy, now);
        forgetIfOld(car, Math.min(now - KEPT_AFTER_LEAVING_SECONDS, settledAt.getEpochSecond()));
        raiseIfNeverArrived(car, now);
      }
    }
    return present;
  }

  private void raiseIfNeverArrived(LiveCar car, long now) {
    CarFacts facts = car.facts();
    long heardAt = facts.heardAt() / 1000;
    // A battery that was taken out of the policy has no arrival either, but has no events waiting.
    boolean hasEvents = facts.goneAt() > 0 || !facts.fields().isEmpty();
    if (!facts.hasArrived() && hasEvents && heardAt > now - Alerts.KEPT_FOR.toSeconds()) {
      String message =
          UserText.quote(car.id())
              + (facts.goneAt() > 0
                  ? " has not arrived, so its leave changed nothing. Check the id."
                  : " has not arrived, so its updates wait. Send its arrival, or check the id.");
      raise(new Alert(Alert.Kind.NO_ARRIVAL, car.id(), "", message, heardAt));
    }
  }

  private @Nullable Member admitted(LiveCar car, Policy policy, long now) {
    try {
      Session session = policy.sessions.session(car.id(), car.facts().texts(), "");
      policy.check(session, "");
      Member member =
          Member.of(session, policy, car.facts().chargesNow(), car.facts().lapseSecond());
      members.put(car.id(), member);
      return member;
    } catch (InvalidInputException unfit) {
      String message =
          "Session "
              + UserText.quote(car.id())
              + " has no schedule. Its "
              + unfit.message(Spelling.FIELDS);
      raise(new Alert(Alert.Kind.UNPLANNED, car.id(), "", message, now));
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
      alerts = alerts.without(Alert.Kind.CHARGE_NOW, car.id());
      closed =
          car.with((Schedule) null)
              .with(car.charger().with(SentProfiles.UNTRACKED))
              .with(car.usage().drawing(left, List.of()));
    }
    if (!car.isFiled() && facts.hasArrived() && !facts.isPresent(now)) {
      closed = closed.filed();
      car.session(policy)
          .filter(session -> !facts.removed())
          .flatMap(
              session ->
                  asLeft(session, facts.goneAt() > 0 ? left : session.departure().getEpochSecond()))
          .map(stay -> Guesses.withoutGuesses(stay, car))
          .ifPresent(departed::add);
    }
    if (!closed.equals(car)) {
      put(closed);
    }
  }

  /**
   * A finished stay for the history. The departure that was planned for counts as the driver's
   * statement.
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
      carsBefore.remove(car.id());
      forgotten.add(car.id());
    }
  }

  /** The site's own batteries on a horizon, each at its state of charge as last known. */
  public List<Member> batteries(Policy policy, Horizon horizon, Instant now) {
    List<Member> batteries = new ArrayList<>();
    for (StationaryBattery own : policy.batteries()) {
      Member member = Member.of(own.on(horizon), policy, false, Long.MAX_VALUE);
      Battery battery = member.session.battery().orElseThrow();
      LiveCar car = car(own.id());
      String start = battery.capacityKwh() + " kWh at " + battery.soc();
      CarUsage usage =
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
