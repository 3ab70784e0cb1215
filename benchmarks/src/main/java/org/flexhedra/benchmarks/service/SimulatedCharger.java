package org.flexhedra.benchmarks.service;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Base64;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An OCPP 1.6 charger of 16 A on three phases, on a real connection. Its car draws all that its
 * profile allows. It has one call open at a time, and no thread of its own.
 */
final class SimulatedCharger implements WebSocket.Listener {
  private static final double KW_PER_AMP = 0.69;
  private static final Pattern CALL = Pattern.compile("\\[2,(\"[^\"]*\"),\"(\\w+)\",");
  private static final Pattern PERIOD =
      Pattern.compile("\"startPeriod\":(\\d+),\"limit\":([\\d.]+)");
  private static final String SETTINGS =
      """
      {"configurationKey":[{"key":"ChargingScheduleAllowedChargingRateUnit","value":"Current"},{"key":"ChargingScheduleMaxPeriods","value":"24"},
      {"key":"MeterValueSampleInterval","value":"30"},{"key":"MeterValuesSampledData","value":"Energy.Active.Import.Register,Power.Active.Import,Current.Import"}]}\
      """;

  /** It completes once the charger has its default profile. */
  final CompletableFuture<Boolean> isSetUp = new CompletableFuture<>();

  private final Consumer<String> onFault;
  private final StringBuilder parts = new StringBuilder();
  // By the second since the epoch from which each holds.
  private final NavigableMap<Long, Double> amps = new TreeMap<>();
  private CompletableFuture<WebSocket> sent = new CompletableFuture<>();
  private CompletableFuture<String> lastCall = CompletableFuture.completedFuture("");
  private CompletableFuture<String> reply = new CompletableFuture<>();
  private CompletableFuture<Boolean> hasProfile = new CompletableFuture<>();
  private String transaction = "";
  private double registerWh;
  private long countedAt = Instant.now().getEpochSecond();

  /** {@code onFault} hears of an error in place of an answer, and of a connection that ends. */
  SimulatedCharger(Consumer<String> onFault) {
    this.onFault = onFault;
  }

  CompletableFuture<?> connect(HttpClient http, String url, String id, String password) {
    return http.newWebSocketBuilder()
        .subprotocols("ocpp1.6")
        .header(
            "Authorization",
            "Basic "
                + Base64.getEncoder()
                    .encodeToString((id + ":" + password).getBytes(StandardCharsets.UTF_8)))
        .buildAsync(URI.create(url), this)
        .thenCompose(
            socket ->
                call(
                    "BootNotification",
                    () -> "{'chargePointVendor':'Flexhedra','chargePointModel':'Benchmark'}"));
  }

  /** Plugs a new car in. The result completes when that car's profile has come. */
  synchronized CompletableFuture<Boolean> plugIn() {
    CompletableFuture<Boolean> own = new CompletableFuture<>();
    lastCall =
        call(
            "StartTransaction",
            () -> {
              hasProfile = own;
              transaction = "";
              return "{'connectorId':1,'idTag':'card','meterStart':%d,'timestamp':'%s'}"
                  .formatted((long) registerWh, Instant.now());
            });
    return own;
  }

  /** Unplugs the car, and plugs a new one in. */
  synchronized CompletableFuture<Boolean> changeCar() {
    lastCall =
        call(
            "StopTransaction",
            () -> {
              count();
              amps.clear();
              return "{'transactionId':%s,'meterStop':%d,'timestamp':'%s'}"
                  .formatted(transaction, (long) registerWh, Instant.now());
            });
    return plugIn();
  }

  CompletableFuture<?> sendReading() {
    return call(
        "MeterValues",
        () -> {
          count();
          double now = ampsAt(countedAt);
          String currents =
              Stream.of("L1", "L2", "L3")
                  .map(
                      line ->
                          "{'measurand':'Current.Import','phase':'%s','value':'%s'}"
                              .formatted(line, now))
                  .collect(Collectors.joining(","));
          return "{'connectorId':1,'transactionId':%s,'meterValue':[{'timestamp':'%s','sampledValue':[{'value':'%d'},{'measurand':'Power.Active.Import','value':'%d'},%s]}]}"
              .formatted(
                  transaction,
                  Instant.now(),
                  (long) registerWh,
                  Math.round(1000 * KW_PER_AMP * now),
                  currents);
        });
  }

  synchronized void sendHeartbeat() {
    lastCall = call("Heartbeat", () -> "{}");
  }

  private double ampsAt(long second) {
    return Optional.ofNullable(amps.floorEntry(second)).map(Map.Entry::getValue).orElse(0.0);
  }

  private void count() {
    for (long now = Instant.now().getEpochSecond(); countedAt < now; countedAt++) {
      registerWh += KW_PER_AMP * ampsAt(countedAt) / 3.6;
    }
  }

  /** The payload, with apostrophes for quotes, is made when the call's turn has come. */
  private synchronized CompletableFuture<String> call(String action, Supplier<String> payload) {
    lastCall = lastCall.thenCompose(before -> begin(action, payload));
    return lastCall;
  }

  private synchronized CompletableFuture<String> begin(String action, Supplier<String> payload) {
    reply = new CompletableFuture<>();
    send(("[2,'" + action + "','" + action + "'," + payload.get() + "]").replace('\'', '"'));
    return reply;
  }

  private void send(String frame) {
    sent = sent.thenCompose(socket -> socket.sendText(frame, true));
  }

  @Override
  public synchronized void onOpen(WebSocket socket) {
    sent = CompletableFuture.completedFuture(socket);
    socket.request(Long.MAX_VALUE);
  }

  @Override
  public synchronized @Nullable CompletionStage<?> onText(
      WebSocket socket, CharSequence part, boolean isLast) {
    parts.append(part);
    if (isLast) {
      String frame = parts.toString();
      parts.setLength(0);
      read(frame);
    }
    return null;
  }

  private void read(String frame) {
    Matcher call = CALL.matcher(frame);
    if (call.lookingAt()) {
      if (call.group(2).equals("SetChargingProfile")) {
        follow(frame);
      }
      send(
          "[3,"
              + call.group(1)
              + ","
              + (call.group(2).equals("GetConfiguration") ? SETTINGS : "{\"status\":\"Accepted\"}")
              + "]");
      return;
    }
    if (!frame.startsWith("[3,")) {
      onFault.accept(frame);
    }
    if (frame.startsWith("[3,\"StartTransaction\"")) {
      transaction = RunningService.text(frame, "transactionId");
    }
    reply.complete(frame);
  }

  private void follow(String profile) {
    if (profile.contains("TxDefaultProfile")) {
      isSetUp.complete(true);
    } else if (RunningService.text(profile, "transactionId").equals(transaction)) {
      count();
      amps.clear();
      long start =
          OffsetDateTime.parse(RunningService.text(profile, "startSchedule")).toEpochSecond();
      PERIOD
          .matcher(profile)
          .results()
          .forEach(
              period ->
                  amps.put(
                      start + Long.parseLong(period.group(1)), Double.valueOf(period.group(2))));
      hasProfile.complete(true);
    }
  }

  @Override
  public @Nullable CompletionStage<?> onClose(WebSocket socket, int code, String reason) {
    onFault.accept("A connection was closed: " + reason);
    return null;
  }

  @Override
  public void onError(WebSocket socket, Throwable fault) {
    onFault.accept("A connection broke: " + fault);
  }
}
