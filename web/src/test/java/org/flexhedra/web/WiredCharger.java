package org.flexhedra.web;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An OCPP 1.6 charger of 16 A on a real connection. It draws what its profiles allow by its own
 * clock, and everything with no profile. Its fields say how it and its car misbehave.
 */
final class WiredCharger {
  static final double VOLTS = 230;
  static final double RATED_AMPS = 16;

  final String name;
  volatile Duration lag = Duration.ZERO;
  volatile Predicate<JsonNode> takesProfile = profile -> true;

  /** The current that its car draws under a limit. */
  volatile DoubleUnaryOperator draw = limit -> limit;

  volatile int phases = 3;

  private final WiredSite site;
  private final int firstLine;
  private final Service.Reply registration;
  // By their purpose and level, the one that wins first.
  private final Map<String, JsonNode> profiles =
      new ConcurrentSkipListMap<>(Comparator.reverseOrder());
  private volatile OcppClient client;
  private volatile Instant pluggedAt;
  private int transaction;
  private double registerWh = 50_000;

  /** Registers it. Its own first phase is the site's line {@code firstLine}, counted from 0. */
  WiredCharger(WiredSite site, String name, int firstLine) {
    this.site = site;
    this.name = name;
    this.firstLine = firstLine;
    registration =
        site.send(
            "PUT",
            "/stations/" + name,
            "{'max_power_kw': 11.04, 'phases': 3, 'rotation': '"
                + List.of("RST", "STR", "TRS").get(firstLine)
                + "'}");
  }

  /** Connects, and says nothing. */
  void connect() {
    client =
        new OcppClient(this::answer)
            .connect(registration.get("/url"), name, registration.get("/password"));
  }

  void boot() {
    connect();
    call("BootNotification", "{'chargePointVendor':'Test','chargePointModel':'Wired'}");
    call("StatusNotification", "{'connectorId':1,'errorCode':'NoError','status':'Available'}");
  }

  void goOffline() {
    if (client != null) {
      client.close();
      client = null;
    }
  }

  JsonNode call(String action, String payload) {
    return client.call(action, payload);
  }

  /** What the service shows of it. */
  Service.Reply shown() {
    return site.send("GET", "/stations/" + name, null);
  }

  boolean hasProfile() {
    return !profiles.isEmpty();
  }

  Instant clock() {
    return Instant.now().minus(lag);
  }

  private String answer(String action, JsonNode payload) {
    return switch (action) {
      case "GetConfiguration" ->
          """
          {'configurationKey':[{'key':'chargingscheduleallowedchargingrateunit','value':' Current '},
          {'key':'ChargingScheduleMaxPeriods','value':'10'},{'key':'MeterValueSampleInterval','value':'1'},
          {'key':'MeterValuesSampledData','value':'Energy.Active.Import.Register, Power.Active.Import, Current.Import'}]}\
          """;
      case "SetChargingProfile" ->
          take(payload.get("csChargingProfiles"))
              ? "{'status':'Accepted'}"
              : "{'status':'Rejected'}";
      case "ClearChargingProfile" -> {
        profiles
            .values()
            .removeIf(
                profile ->
                    payload.has("id")
                        ? profile.get("chargingProfileId").equals(payload.get("id"))
                        : profile
                            .get("chargingProfilePurpose")
                            .equals(payload.get("chargingProfilePurpose")));
        site.measure();
        yield "{'status':'Accepted'}";
      }
      default -> "{'status':'NotImplemented'}";
    };
  }

  private boolean take(JsonNode profile) {
    JsonNode schedule = profile.get("chargingSchedule");
    if (!takesProfile.test(profile)
        || !schedule.get("chargingRateUnit").asText().equals("A")
        || schedule.get("chargingSchedulePeriod").size() > 10) {
      return false;
    }
    profiles.put(
        profile.get("chargingProfilePurpose").asText() + profile.get("stackLevel"), profile);
    site.measure();
    return true;
  }

  /** The limit that is in force for its car. */
  double allowedAmps() {
    for (JsonNode profile : profiles.values()) {
      JsonNode schedule = profile.get("chargingSchedule");
      long second =
          Duration.between(
                  schedule.has("startSchedule")
                      ? Instant.parse(schedule.get("startSchedule").asText())
                      : pluggedAt,
                  clock())
              .toSeconds();
      double limit = -1;
      for (JsonNode period : schedule.get("chargingSchedulePeriod")) {
        limit =
            period.get("startPeriod").asLong() <= second ? period.get("limit").asDouble() : limit;
      }
      if (limit >= 0 && second < schedule.path("duration").asLong(Long.MAX_VALUE)) {
        return Math.min(RATED_AMPS, limit);
      }
    }
    return RATED_AMPS;
  }

  /** What its car draws on each of its phases. */
  double amps() {
    return pluggedAt == null ? 0 : draw.applyAsDouble(allowedAmps());
  }

  double ampsOn(int line) {
    return Math.floorMod(line - firstLine, 3) < phases ? amps() : 0;
  }

  void plugIn() {
    pluggedAt = clock();
    site.measure();
    transaction =
        call(
                "StartTransaction",
                "{'connectorId':1,'idTag':'%s','meterStart':%d,'timestamp':'%s'}"
                    .formatted(name, (int) registerWh, pluggedAt))
            .get("transactionId")
            .asInt();
  }

  /** Counts the energy of the time that has passed, and sends a reading if it can. */
  void report(Duration passed) {
    double amps = amps();
    registerWh += amps * phases * VOLTS * passed.toMillis() / 3.6e6;
    if (pluggedAt != null && client != null) {
      String currents =
          IntStream.rangeClosed(1, 3)
              .mapToObj(
                  phase ->
                      "{'measurand':'Current.Import','phase':'L%d','value':'%s'}"
                          .formatted(phase, phase <= phases ? amps : 0))
              .collect(Collectors.joining(","));
      call(
          "MeterValues",
          "{'connectorId':1,'transactionId':%d,'meterValue':[{'timestamp':'%s','sampledValue':[%s,{'value':'%s'},{'measurand':'Power.Active.Import','value':'%s'}]}]}"
              .formatted(transaction, clock(), currents, registerWh, amps * phases * VOLTS));
    }
  }
}
