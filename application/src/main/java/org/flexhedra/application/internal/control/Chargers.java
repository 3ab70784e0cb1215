package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.application.Plan;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.Profiles;
import org.flexhedra.application.internal.notes.UnevenLines;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.internal.scheduling.charger.FleetLimits;
import org.flexhedra.domain.internal.scheduling.charger.LiveLimits;
import org.flexhedra.domain.internal.scheduling.charger.Supply;
import org.flexhedra.formats.internal.options.ChargerOptions;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.internal.options.OptionValues;
import org.flexhedra.formats.ocpp.PayloadWriter;
import org.flexhedra.formats.write.Json;
import org.jspecify.annotations.Nullable;

/** What a live fleet's chargers accept, as its policy's {@code ocpp} says. */
public final class Chargers {
  /** The fields of {@code ocpp}. */
  public static final List<Option> OPTIONS =
      List.of(Option.VERSION, Option.UNIT, Option.VOLTAGE, Option.MAX_PERIODS, Option.PHASES);

  private static final int MOST_NAMED = 5;

  private final @Nullable String version;
  private final ProfileRequest.Unit unit;
  private final LiveLimits limits;
  private final boolean canDischarge;

  Chargers(Optional<Object> given, boolean hardLimit) {
    Map<String, Object> fields = JsonTree.object(given.orElse(Map.of()), Option.OCPP.key());
    JsonTree.requireOnly(
        fields.keySet(), OPTIONS.stream().map(Option::key).toList(), Option.OCPP.key() + ".");
    ChargerOptions options = new ChargerOptions(OptionValues.of(fields, OPTIONS), Spelling.FIELDS);
    version = given.isPresent() ? options.version() : null;
    limits = options.request(ProfileRequest.ofCars(action -> {}, List.of())).liveLimits(hardLimit);
    unit = limits.supply().inAmps() ? ProfileRequest.Unit.A : ProfileRequest.Unit.W;
    canDischarge =
        version == null || (writer(version).canDischarge() && unit == ProfileRequest.Unit.W);
  }

  /** Refuses an unknown version. */
  PayloadWriter writer(String wanted) {
    return new PayloadWriter(wanted, unit);
  }

  /** The version that the policy names, if it says anything of its chargers. */
  public Optional<String> version() {
    return Optional.ofNullable(version);
  }

  /** Whether they can be asked to discharge. */
  public boolean canDischarge() {
    return canDischarge;
  }

  /** The warning for a plan whose hard limit may not protect each line from these chargers. */
  public List<String> lineWarnings(Plan plan) {
    return plan.fuses()
        .map(
            fuses ->
                UnevenLines.warningsOf(
                    fuses, limits.supply(), plan.stepGoal(), plan.schedules().cars()))
        .orElse(List.of());
  }

  /** Refuses a session that they could not be sent. */
  public void check(Session session) {
    version().ifPresent(own -> writer(own).check(session));
  }

  /** A session with the powers that its charger can be set to. */
  public Session asCharged(Session session) {
    return version == null || session.isStationary() ? session : limits.asCharged(session);
  }

  /** All but its runs that a car's payload rests on. */
  public String termsOf(Session session) {
    return Stream.of(
            session.station().orElse(""),
            session.connector().orElse(1),
            session.transaction().orElse(""),
            limits.supply().isSurelyAc(session) ? limits.supply().phases(session) : Phases.DC,
            version == null
                ? ""
                : version
                    + " "
                    + unit
                    + " "
                    + limits.supply().volts()
                    + " "
                    + limits.mostPeriods()
                    + " "
                    + limits.isHard()
                    + " "
                    + session.maxPowerKw())
        .map(Object::toString)
        .collect(Collectors.joining("|"));
  }

  /** A warning for each way in which some cars' payloads rest on a guess of their supply. */
  public List<String> warnings(List<Session> sessions) {
    Supply supply = limits.supply();
    List<String> warnings = new ArrayList<>();
    idsOf(sessions, supply::guessesPhases)
        .ifPresent(
            ids ->
                warnings.add(
                    "The phases of these cars are guessed: "
                        + ids
                        + ". Cars above 7.4 kW are taken to have three and the others one. With a"
                        + " wrong guess, a car draws more or less than planned. Give "
                        + Option.PHASES
                        + " in each arrival, or in the policy's "
                        + Option.OCPP
                        + "."));
    idsOf(sessions, session -> supply.inAmps() && supply.isSurelyDc(session))
        .ifPresent(
            ids ->
                warnings.add(
                    "These cars are taken to be on DC chargers, where amperes depend on the"
                        + " battery's voltage: "
                        + ids
                        + ". Their limits assume "
                        + Numbers.plain(3 * supply.volts())
                        + " V. Set "
                        + Option.UNIT
                        + " to W in the policy's "
                        + Option.OCPP
                        + "."));
    return warnings;
  }

  /** The ids of the cars that meet a condition, for a message, if any car does. */
  private static Optional<String> idsOf(List<Session> sessions, Predicate<Session> condition) {
    List<String> ids =
        sessions.stream()
            .filter(session -> !session.isStationary() && condition.test(session))
            .map(Session::id)
            .toList();
    String named =
        ids.stream().limit(MOST_NAMED).map(UserText::quote).collect(Collectors.joining(", "));
    String others =
        ids.size() > MOST_NAMED ? " and " + Numbers.count(ids.size() - MOST_NAMED) + " more" : "";
    return ids.isEmpty() ? Optional.empty() : Optional.of(named + others);
  }

  /** The least power by which two of a car's limits differ. */
  public double resolutionKw(Session session) {
    return limits.supply().tenthKw(session);
  }

  /** What a car draws on a schedule. */
  public List<PowerSpan> drawn(Session session, Schedule schedule) {
    return version == null || session.isStationary()
        ? schedule.runs()
        : limits.drawn(during(session, schedule), schedule.runs());
  }

  private static Session during(Session session, Schedule schedule) {
    return session.toBuilder()
        .arrival(Instant.ofEpochSecond(schedule.since()))
        .departure(Instant.ofEpochSecond(schedule.until()))
        .build();
  }

  /** What writes a car's field {@code payload}. It refuses a car that this version cannot serve. */
  Json.Fields payload(String wanted, Session session, Schedule schedule, int profileId) {
    PayloadWriter writer = writer(wanted);
    writer.check(session);
    if (FleetLimits.discharges(schedule.runs())) {
      writer.requireDischarging(session.id(), Option.OCPP);
    }
    Session stay = during(session, schedule);
    Profiles.Profile profile =
        startingAt(
            schedule.since() - schedule.leadSeconds(), stay, limits.of(stay, schedule.runs()));
    return json ->
        writer.write(
            json, profile, profileId, limits.supply().isSurelyAc(stay), limits.endsOff(stay));
  }

  /** The profile for a stay's limits, with the first limit extended back to an earlier second. */
  private Profiles.Profile startingAt(long second, Session stay, List<PowerSpan> ofStay) {
    List<PowerSpan> extended = new ArrayList<>(ofStay);
    extended.set(0, new PowerSpan(second, ofStay.get(0).end(), ofStay.get(0).kw()));
    return Profiles.profileOf(
        limits.supply(), stay.toBuilder().arrival(Instant.ofEpochSecond(second)).build(), extended);
  }
}
