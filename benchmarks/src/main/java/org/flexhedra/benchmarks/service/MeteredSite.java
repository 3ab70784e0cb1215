package org.flexhedra.benchmarks.service;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.formats.internal.options.JsonTree;

/**
 * A simulated site that the running service steers: cars that fill a hard limit, chargers that
 * follow each revision, and a meter. The meter shows the other load, with some noise, and what the
 * chargers' schedules let the cars draw.
 */
final class MeteredSite implements AutoCloseable {
  static final String HEAP = "1500m";
  private static final int CARS = 200;
  private static final double LEAST_JUMP_KW = 40;
  static final double LIMIT_KW = 600;
  private static final double HEADROOM_KW = 5;
  private static final double NOISE_KW = 0.1;
  private static final int SECONDS_BETWEEN_A_CARS_READINGS = 20;

  private final RunningService service;
  private final RunningService.Customer customer;
  private final boolean chargersReport;
  private final Random random = new Random(1);
  private final Random jumps = new Random(2);
  private final Map<String, List<PowerSpan>> schedules =
      Collections.synchronizedMap(new HashMap<>());
  private final Stream<String> stream;
  private volatile Runnable onRevision = () -> {};
  private volatile long revision;
  private int readings;
  private double otherKw = 100;
  private long nextReadingNanos = System.nanoTime();

  /**
   * With {@code chargersReport}, each charger confirms its profiles at once, and sends its car's
   * power.
   */
  MeteredSite(RunningService service, boolean chargersReport) {
    this.service = service;
    this.chargersReport = chargersReport;
    customer = service.customer();
    Instant start = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    // The price rises for a day, so that the cars want all the power that is free now.
    String prices =
        IntStream.range(0, 2 * 96)
            .mapToObj(
                step ->
                    "{\"time\": \"%s\", \"value\": %s}"
                        .formatted(
                            start.truncatedTo(ChronoUnit.HOURS).plusSeconds(900L * step),
                            (100 + step) / 1000.0))
            .collect(Collectors.joining(","));
    service.send(
        customer.key(),
        "PUT",
        customer.fleet() + "/policy",
        """
        {"limit": %s, "hard_limit": true, "headroom_kw": %s, "confirm": %s, "base_load": 100,
         "ocpp": {"version": "1.6", "phases": 3}, "prices": [%s]}
        """
            .formatted(LIMIT_KW, HEADROOM_KW, chargersReport, prices));
    stream =
        service.listen(
            customer,
            "/live/stream",
            line -> {
              if (line.startsWith("data:")
                  && Long.parseLong(RunningService.text(line, "revision")) > revision) {
                fetchChanges();
              }
            });
    post(
        IntStream.range(0, CARS)
            .mapToObj(
                car ->
                    """
                    {"type": "arrive", "id": "car-%d", "connector": %d, "transaction": "%d", "max_power_kw": 11, "energy_kwh": %s, "departure": "%s"}
                    """
                        .formatted(
                            car,
                            car + 1,
                            car + 1,
                            10 + random.nextInt(250) / 10.0,
                            start.plusSeconds(8 * 3600 + random.nextInt(12 * 3600)))));
  }

  private void post(Stream<String> events) {
    service.post(customer, events.collect(Collectors.joining(",", "[", "]")));
  }

  private void fetchChanges() {
    Map<String, Object> live =
        JsonTree.read(
            service
                .send(
                    customer.key(),
                    "GET",
                    customer.fleet() + "/live?ocpp=1.6&since=" + revision,
                    "")
                .getBytes(StandardCharsets.UTF_8));
    if (live.containsKey("problem")) {
      System.err.println("The fleet has a problem: " + live.get("problem"));
    }
    Map<String, List<PowerSpan>> changed =
        objectsOf(live, "cars")
            .collect(
                Collectors.toMap(
                    car -> textOf(car, "id"),
                    car ->
                        objectsOf(car, "runs")
                            .map(
                                run ->
                                    new PowerSpan(
                                        secondOf(run, "start"),
                                        secondOf(run, "end"),
                                        Double.parseDouble(textOf(run, "power_kw"))))
                            .toList()));
    schedules.putAll(changed);
    revision = Long.parseLong(textOf(live, "revision"));
    onRevision.run();
    if (chargersReport && !changed.isEmpty()) {
      post(
          changed.keySet().stream()
              .map(
                  id ->
                      "{\"type\": \"update\", \"id\": \"%s\", \"applied\": %d}"
                          .formatted(id, revision)));
    }
  }

  private static Stream<Map<String, Object>> objectsOf(Map<String, Object> fields, String name) {
    return ((List<?>) fields.getOrDefault(name, List.of()))
        .stream().map(item -> JsonTree.object(item, name));
  }

  private static String textOf(Map<String, Object> fields, String name) {
    return String.valueOf(fields.get(name));
  }

  private static long secondOf(Map<String, Object> fields, String name) {
    return OffsetDateTime.parse(textOf(fields, name)).toEpochSecond();
  }

  /** Has a listener called whenever the chargers have got new schedules. */
  void onRevision(Runnable listener) {
    onRevision = listener;
  }

  /** The last revision that the chargers have got. */
  long revision() {
    return revision;
  }

  /** What all cars draw now. */
  double carsKw() {
    long now = Instant.now().getEpochSecond();
    synchronized (schedules) {
      return schedules.values().stream().mapToDouble(runs -> PowerSpan.kwAt(runs, now)).sum();
    }
  }

  double otherKw() {
    return otherKw;
  }

  /** Moves the other load to another level between 50 and 250 kW. */
  void jump() {
    double oldKw = otherKw;
    otherKw =
        jumps
            .doubles(50, 250)
            .filter(kw -> Math.abs(kw - oldKw) >= LEAST_JUMP_KW)
            .findFirst()
            .orElseThrow();
  }

  /** When the next reading is due, by {@link System#nanoTime}. */
  long nextReadingNanos() {
    return nextReadingNanos;
  }

  /** Sends the readings of some seconds, and returns when the next is due. */
  void readFor(int seconds) {
    for (int second = 0; second < seconds; second++) {
      read();
      nextReadingNanos += 1_000_000_000;
      RunningService.pause(Math.max(0, (nextReadingNanos - System.nanoTime()) / 1_000_000 + 1));
    }
  }

  private void read() {
    long now = Instant.now().getEpochSecond();
    int turn = readings++ % SECONDS_BETWEEN_A_CARS_READINGS;
    Stream<String> ofCars =
        IntStream.range(0, CARS)
            .filter(car -> chargersReport && car % SECONDS_BETWEEN_A_CARS_READINGS == turn)
            .mapToObj(
                car ->
                    "{\"type\": \"update\", \"id\": \"car-%d\", \"power_kw\": %s}"
                        .formatted(
                            car,
                            PowerSpan.kwAt(schedules.getOrDefault("car-" + car, List.of()), now)));
    double totalKw = otherKw + NOISE_KW * (2 * random.nextDouble() - 1) + carsKw();
    post(Stream.concat(ofCars, Stream.of("{\"type\": \"meter\", \"power_kw\": " + totalKw + "}")));
  }

  @Override
  public void close() {
    stream.close();
    service.send(customer.key(), "DELETE", customer.fleet(), "");
  }
}
