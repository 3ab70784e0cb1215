package org.flexhedra.service;

import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.service.stations.ChargerLink;
import org.flexhedra.service.stations.Reading;
import org.flexhedra.service.stations.StationConnection;
import org.flexhedra.service.stations.StayAddress;

/**
 * A charger at the far end of a connection. It keeps the profiles that it accepts, and reads them
 * as OCPP lays down.
 */
final class FakeCharger implements ChargerLink {
  /** Every payload that it was sent, in order. */
  final List<Map<String, Object>> received = new ArrayList<>();

  /** What it makes of a payload. For null it never answers. */
  Function<Map<String, Object>, Answer> answers = payload -> Answer.ACCEPTED;

  /** How far its clock is behind. */
  Duration lag = Duration.ZERO;

  StationConnection service;
  String closedFor;
  int clearings;
  Answer answerToClearing = Answer.ACCEPTED;

  private final Map<Integer, Map<?, ?>> byConnector = new HashMap<>();
  private final Map<Integer, Instant> startedAt = new HashMap<>();
  private final Clock clock;

  FakeCharger(Clock clock) {
    this.clock = clock;
  }

  /** The time by its own clock. */
  Instant now() {
    return clock.instant().minus(lag);
  }

  @Override
  public CompletionStage<Answer> setProfile(String text) {
    Map<String, Object> payload = JsonTree.read(text.getBytes(StandardCharsets.UTF_8));
    received.add(payload);
    Answer answer = answers.apply(payload);
    if (answer == Answer.ACCEPTED) {
      byConnector.put(
          (int)
              InMemoryLive.number(
                  payload, payload.containsKey("evseId") ? "evseId" : "connectorId"),
          payload);
    }
    return answer == null ? new CompletableFuture<>() : CompletableFuture.completedFuture(answer);
  }

  @Override
  public CompletionStage<Answer> clearProfile(String payload) {
    clearings++;
    byConnector.remove(0);
    return CompletableFuture.completedFuture(answerToClearing);
  }

  @Override
  public void close(String reason) {
    closedFor = reason;
    service.closed();
  }

  /** Begins a transaction, and tells nobody. */
  void plugIn(int connector) {
    byConnector.remove(connector);
    startedAt.put(connector, now());
  }

  /** Starts a transaction as OCPP 1.6 does, and returns its id. */
  String start(int connector, double registerKwh) {
    return start(connector, null, registerKwh);
  }

  String start(int connector, String transaction, double registerKwh) {
    plugIn(connector);
    return service.started(connector, transaction, "CARD", registerKwh, now()).transaction();
  }

  void read(int connector, String transaction, double registerKwh, Double kw, Double... amps) {
    service.read(
        new StayAddress(connector, transaction),
        List.of(new Reading(now(), registerKwh, null, kw, List.of(amps), null)));
  }

  Map<String, Object> last() {
    return received.get(received.size() - 1);
  }

  static Map<?, ?> profileOf(Map<?, ?> payload) {
    return (Map<?, ?>)
        payload.get(payload.containsKey("evseId") ? "chargingProfile" : "csChargingProfiles");
  }

  static Map<?, ?> scheduleOf(Map<?, ?> payload) {
    Object schedule = profileOf(payload).get("chargingSchedule");
    return (Map<?, ?>) (schedule instanceof List<?> list ? list.get(0) : schedule);
  }

  /**
   * The power that a connector's profile, or else the default profile, allows now. With neither,
   * there is no limit.
   */
  double kw(int connector) {
    return kwUnder(byConnector.get(connector), connector)
        .or(() -> kwUnder(byConnector.get(0), connector))
        .orElse(Double.POSITIVE_INFINITY);
  }

  private Optional<Double> kwUnder(Map<?, ?> payload, int connector) {
    if (payload == null) {
      return Optional.empty();
    }
    Map<?, ?> schedule = scheduleOf(payload);
    Instant start =
        profileOf(payload).get("chargingProfileKind").equals("Relative")
            ? startedAt.getOrDefault(connector, now())
            : OffsetDateTime.parse(schedule.get("startSchedule").toString()).toInstant();
    long second = now().getEpochSecond() - start.getEpochSecond();
    boolean isOver =
        schedule.containsKey("duration") && second >= InMemoryLive.number(schedule, "duration");
    return ((List<?>) schedule.get("chargingSchedulePeriod"))
        .stream()
            .filter(period -> !isOver && InMemoryLive.number(period, "startPeriod") <= second)
            .reduce((earlier, later) -> later)
            .map(
                period -> {
                  double limit =
                      InMemoryLive.number(
                          period, ((Map<?, ?>) period).containsKey("limit") ? "limit" : "setpoint");
                  return schedule.get("chargingRateUnit").equals("W")
                      ? limit / 1000
                      : limit * 0.23 * InMemoryLive.number(period, "numberPhases");
                });
  }
}
