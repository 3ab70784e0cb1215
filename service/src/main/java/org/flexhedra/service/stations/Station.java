package org.flexhedra.service.stations;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.internal.control.ProfileShape;
import org.flexhedra.application.internal.control.SiteStation;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Rotation;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.jspecify.annotations.Nullable;

/**
 * A registered charger, with all that is known of it. Times here and in its parts are milliseconds
 * since the epoch. It is stored as JSON, so its fields must keep their names.
 *
 * @param edits counts an operator's changes, by which the replica that holds the connection notices
 *     one
 * @param contact null while it is not connected
 * @param connectors in order, from number 1
 */
public record Station(
    Registration registration,
    StationSettings settings,
    long edits,
    @Nullable Contact contact,
    Hardware hardware,
    List<Connector> connectors,
    Stays stays,
    @Nullable Fault lastError) {
  // The fewest that chargers which do not say have been seen to take.
  private static final int PERIODS_IF_UNKNOWN = 10;
  private static final int LONGEST_ERROR = 400;

  /** Stands for the wiring of a charger that loads all three lines, in whichever order. */
  static final Rotation ALL_LINES = Rotation.of("L1L2L3");

  private static final long BETWEEN_REPEATED_ERRORS = 60_000;

  /**
   * Who a station is.
   *
   * @param key its own in the store. A station that is registered again gets another
   * @param id its name in the fleet, and in its address
   */
  public record Registration(
      UUID key, UUID tenantId, UUID fleetId, String id, String passwordHash) {}

  /** An open connection, and the running instance of the service that holds it. */
  public record Contact(UUID connection, UUID replica, long since) {}

  /** Something that went wrong. The text may come from the charger, so show it only as text. */
  public record Fault(long time, String text) {}

  /** A station that has never connected. */
  public static Station registered(Registration registration, StationSettings settings) {
    return new Station(
            registration, settings, 0, null, Hardware.UNKNOWN, List.of(), Stays.NONE, null)
        .withConnectors(settings.connectors());
  }

  public UUID key() {
    return registration.key();
  }

  public UUID fleetId() {
    return registration.fleetId();
  }

  public String id() {
    return registration.id();
  }

  public boolean isConnected() {
    return contact != null;
  }

  boolean isOn(UUID connection) {
    return contact != null && contact.connection.equals(connection);
  }

  /** The id under which the live fleet knows the car of a stay. No station's id has a colon. */
  public String carId(Stay stay) {
    return id() + ":" + stay.connector() + ":" + stay.number();
  }

  /** The secret part of the address of a connector's page for drivers. */
  public String driverLink(Connector connector) {
    return new DriverLink(key(), connector.driverSecret()).toString();
  }

  /**
   * The form of its profiles: as the operator says, else as has been found to work, else as the
   * charger says.
   */
  public ProfileShape shape() {
    Abilities known = settings.overrides().or(hardware.found()).or(hardware.said());
    OcppVersion version = Objects.requireNonNullElse(hardware.version(), OcppVersion.V1_6);
    // Some AC chargers accept watts without obeying, but discharging can be asked for only in
    // watts.
    boolean inAmps =
        known.unit() == null
            ? !version.canDischarge() && settings.assumedPhases() != Phases.DC
            : known.unit() == ProfileRequest.Unit.A;
    return new ProfileShape(
        version,
        inAmps,
        Objects.requireNonNullElse(known.maxPeriods(), PERIODS_IF_UNKNOWN),
        Boolean.TRUE.equals(known.relative()),
        hardware.clock().lagSecondsForProfiles());
  }

  /**
   * The other forms to try, in order, if the charger rejects a profile. What the operator has set
   * is kept, and so is a unit that the charger named.
   */
  List<ProfileShape> otherShapes() {
    ProfileShape usual = shape();
    List<ProfileShape> times =
        settings.overrides().relative() == null
            ? List.of(usual, usual.withOtherTimes())
            : List.of(usual);
    boolean isUnitOpen =
        settings.overrides().or(hardware.said()).unit() == null
            && settings.assumedPhases() != Phases.DC;
    return Stream.concat(
            times.stream().skip(1),
            isUnitOpen ? times.stream().map(ProfileShape::withOtherUnit) : Stream.empty())
        .toList();
  }

  /** The most phases that have carried current at once, in the stays that are kept. */
  private int phasesSeen() {
    return stays.all().stream().mapToInt(stay -> stay.meter().mostAtOnce()).max().orElse(0);
  }

  /**
   * Whether its readings show more phases than its settings give it. Its cars then count on all
   * three lines.
   */
  private boolean outgrowsItsSettings() {
    return phasesSeen() > settings.assumedPhases().lines();
  }

  /** The same, also where it is its circuit that has too few lines. */
  boolean hasMorePhasesThanStated(Circuits circuits) {
    int circuit = Math.max(Circuits.CONNECTION, circuits.numberOf(settings.circuit()));
    return outgrowsItsSettings()
        || (settings.rotation() == null
            && settings.assumedPhases() != Phases.DC
            && circuits
                .partialRotation(circuit)
                .filter(own -> phasesSeen() > own.lines().size())
                .isPresent());
  }

  /** The phases that its default profile is for. */
  Phases phases() {
    return outgrowsItsSettings() ? Phases.THREE : settings.assumedPhases();
  }

  /**
   * What the controller is to know of the station. A lowered fallback counts only once the charger
   * has accepted it. At a charger that has connected and accepted no default profile, a new car
   * draws the full power, so that is kept free for each connector that has no car.
   */
  public SiteStation forPlans() {
    ProfileShape shape = shape();
    boolean holdsNoCarBack = hardware.version() != null && hardware.defaultKw() == null;
    boolean loadsAllLines =
        outgrowsItsSettings()
            || (phasesSeen() == 3 && settings.rotation() == null && phases() != Phases.DC);
    int withCars = (int) stays.open().filter(Stay::isManaged).count();
    return new SiteStation(
        id(),
        hardware.version(),
        shape.inAmps(),
        shape.maxPeriods(),
        settings.maxPowerKw(),
        settings.circuit(),
        loadsAllLines ? Phases.THREE : settings.phases(),
        loadsAllLines ? ALL_LINES : settings.rotation(),
        connectors.size() - (holdsNoCarBack ? withCars : 0),
        holdsNoCarBack
            ? settings.maxPowerKw()
            : Math.max(
                settings.fallbackKw(), Objects.requireNonNullElse(hardware.defaultKw(), 0.0)),
        connectors.size() * settings.fallbackKw());
  }

  /** The station after a change by an operator. */
  Station edited(String passwordHash, StationSettings others) {
    Registration signedIn =
        new Registration(key(), registration.tenantId, fleetId(), id(), passwordHash);
    // Connectors that the charger has never mentioned go, if the operator now states fewer.
    int reported =
        connectors.stream()
            .filter(own -> own.state() != null || stays.openAt(own.number()).isPresent())
            .mapToInt(Connector::number)
            .max()
            .orElse(0);
    List<Connector> kept =
        connectors.stream().limit(Math.max(reported, others.connectors())).toList();
    return new Station(signedIn, others, edits + 1, contact, hardware, kept, stays, lastError)
        .withConnectors(others.connectors());
  }

  /** The station with at least this many connectors. */
  Station withConnectors(int count) {
    List<Connector> all = new ArrayList<>(connectors);
    while (all.size() < count) {
      all.add(Connector.numbered(all.size() + 1));
    }
    return new Station(
        registration, settings, edits, contact, hardware, List.copyOf(all), stays, lastError);
  }

  Optional<Connector> connector(int number) {
    return connectors.stream().filter(own -> own.number() == number).findFirst();
  }

  Station with(Connector changed) {
    return new Station(
        registration,
        settings,
        edits,
        contact,
        hardware,
        connectors.stream().map(own -> own.number() == changed.number() ? changed : own).toList(),
        stays,
        lastError);
  }

  Station withContact(@Nullable Contact other) {
    return new Station(
        registration, settings, edits, other, hardware, connectors, stays, lastError);
  }

  Station with(Hardware other) {
    return new Station(registration, settings, edits, contact, other, connectors, stays, lastError);
  }

  Station with(Stays other) {
    return new Station(
        registration, settings, edits, contact, hardware, connectors, other, lastError);
  }

  Station with(Stay changed) {
    return with(stays.with(changed));
  }

  Station withError(String text, long time) {
    return new Station(
        registration,
        settings,
        edits,
        contact,
        hardware,
        connectors,
        stays,
        new Fault(time, UserText.shown(text, LONGEST_ERROR)));
  }

  /** Whether this is its last error, and so recent that a repeat is not worth storing. */
  boolean hasJustHad(String error, long now) {
    return lastError != null
        && lastError.text.equals(error)
        && now - lastError.time < BETWEEN_REPEATED_ERRORS;
  }

  /** The station with no last error, if that was this one. */
  Station without(String error) {
    return lastError != null && lastError.text.equals(error)
        ? new Station(registration, settings, edits, contact, hardware, connectors, stays, null)
        : this;
  }
}
