package org.flexhedra.benchmarks.service;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.LongToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.flexhedra.benchmarks.race.Median;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.formats.internal.options.JsonTree;

/**
 * How soon a large live fleet answers a call to cut its load, and what its chargers would deliver
 * with the payloads.
 */
public final class CalledCut {
  private static final String HEAP = "1500m";
  private static final int CARS_A_REQUEST = 5000;
  private static final double CUT_KW_A_CAR = 0.15;
  private static final double LIMIT_KW_A_CAR = 2;
  private static final int CALL_MINUTES = 45;
  private static final int REBOUND_MINUTES = 120;
  private static final int CALLS = 5;
  private static final double KW_AN_AMPERE = 0.23;

  private final RunningService service;
  private final RunningService.Customer customer;
  private final Random random;
  private final Map<String, Car> cars = new HashMap<>();
  // By car, the power that its latest payload allows, and before that what the earlier ones did.
  // A car is taken to draw all of it, as a payload ends when the car has its energy.
  private final Map<String, List<PowerSpan>> allowed = new HashMap<>();
  private long revision;

  private record Car(double kwh, double kw, long departure) {}

  /** The worst figures of one call. The share is that of the call's weakest minute. */
  private record Result(
      double replySeconds,
      double processorSeconds,
      double payloadSeconds,
      int changed,
      double share,
      double reboundKw,
      double lostKwh,
      int changedLater) {}

  private CalledCut(RunningService service, long seed) {
    this.service = service;
    customer = service.customer();
    random = new Random(seed);
  }

  public static String run(boolean smallest, Path out) throws IOException {
    int size = smallest ? 500 : 20_000;
    MarkdownTable table =
        new MarkdownTable(
            1,
            "stated rebound, kW",
            "reply: median, s",
            "slowest, s",
            "processor time: median, s",
            "payloads fetched: slowest, s",
            "schedules changed",
            "weakest minute",
            "greatest rebound, kW",
            "most that a car loses, kWh",
            "changed by a later arrival");
    try (RunningService service = new RunningService(out, HEAP)) {
      // The first call warms the service up.
      new CalledCut(service, 0).measure(size, size * CUT_KW_A_CAR);
      for (double reboundKw : List.of(size * CUT_KW_A_CAR / 3, size * CUT_KW_A_CAR / 30)) {
        List<Result> results =
            IntStream.rangeClosed(1, smallest ? 1 : CALLS)
                .mapToObj(seed -> new CalledCut(service, seed).measure(size, reboundKw))
                .toList();
        double[] seconds = results.stream().mapToDouble(Result::replySeconds).sorted().toArray();
        ToDoubleFunction<ToDoubleFunction<Result>> most =
            figure -> results.stream().mapToDouble(figure).max().orElseThrow();
        table.row(
            Numbers.count(Math.round(reboundKw)),
            MarkdownTable.figure(seconds[seconds.length / 2]),
            MarkdownTable.figure(seconds[seconds.length - 1]),
            MarkdownTable.figure(
                Median.of(results.stream().map(Result::processorSeconds).toList())),
            MarkdownTable.figure(most.applyAsDouble(Result::payloadSeconds)),
            Numbers.count((long) most.applyAsDouble(Result::changed)),
            String.format(
                Locale.ROOT, "%.2f%%", -100 * most.applyAsDouble(result -> -result.share)),
            MarkdownTable.figure(most.applyAsDouble(Result::reboundKw), 3),
            MarkdownTable.figure(most.applyAsDouble(Result::lostKwh)),
            Numbers.count((long) most.applyAsDouble(Result::changedLater)));
      }
    }
    return Numbers.count(size) + " cars, with `-Xmx" + HEAP + "`.\n\n" + table;
  }

  private Result measure(int size, double reboundKw) {
    Instant opened = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    // The fleet must be charging throughout the call, or it has nothing to cut.
    send(
        "PUT",
        "/policy",
        """
        {"limit": %s, "ocpp": {"version": "1.6"}, "prices": %s}
        """
            .formatted(LIMIT_KW_A_CAR * size, LiveLoad.pricesFrom(opened, risingPrices())));
    while (cars.size() < size) {
      plugIn(Math.min(CARS_A_REQUEST, size - cars.size()), opened);
    }
    apply(download(), opened.getEpochSecond());
    Map<String, List<PowerSpan>> before = Map.copyOf(allowed);

    double cutKw = size * CUT_KW_A_CAR;
    Instant end = Instant.now().plus(Duration.ofMinutes(CALL_MINUTES));
    Duration busyBefore = service.processorTime();
    long sent = System.nanoTime();
    send(
        "POST",
        "/events",
        """
        [{"type": "activate", "id": "cut", "change_kw": %s, "end": "%s", "rebound_kw": %s}]
        """
            .formatted(-cutKw, end, reboundKw));
    // The reply does not wait for a plan that takes very long.
    awaitPlan();
    double replySeconds = (System.nanoTime() - sent) / 1e9;
    double processorSeconds = service.processorTime().minus(busyBefore).toMillis() / 1e3;
    byte[] payloads = download();
    double payloadSeconds = (System.nanoTime() - sent) / 1e9;
    long start =
        Instant.parse(RunningService.text(send("GET", "/activations/cut", ""), "start"))
            .getEpochSecond();
    int changed = apply(payloads, start);
    Map<String, List<PowerSpan>> after = Map.copyOf(allowed);

    LongToDoubleFunction changeKw =
        from -> {
          long to =
              from < end.getEpochSecond() ? Math.min(end.getEpochSecond(), from + 60) : from + 60;
          return cars.keySet().stream()
              .mapToDouble(
                  id ->
                      PowerSpan.meanKw(after.getOrDefault(id, List.of()), from, to)
                          - PowerSpan.meanKw(before.getOrDefault(id, List.of()), from, to))
              .sum();
        };
    double share =
        LongStream.iterate(start, from -> from < end.getEpochSecond(), from -> from + 60)
            .mapToDouble(from -> -changeKw.applyAsDouble(from) / cutKw)
            .min()
            .orElseThrow();
    double greatestKw =
        LongStream.range(0, REBOUND_MINUTES)
            .mapToDouble(
                minute -> Math.abs(changeKw.applyAsDouble(end.getEpochSecond() + 60 * minute)))
            .max()
            .orElseThrow();
    double lostKwh =
        before.keySet().stream()
            .mapToDouble(
                id ->
                    PowerSpan.kwhOf(before.getOrDefault(id, List.of()))
                        - PowerSpan.kwhOf(after.getOrDefault(id, List.of())))
            .max()
            .orElseThrow();

    plugIn(1, opened);
    int changedLater = apply(download(), Instant.now().getEpochSecond());
    send("DELETE", "", "");
    Result result =
        new Result(
            replySeconds,
            processorSeconds,
            payloadSeconds,
            changed,
            share,
            greatestKw,
            lostKwh,
            changedLater);
    System.err.println(result);
    return result;
  }

  private String send(String method, String path, String body) {
    return service.send(customer.key(), method, customer.fleet() + path, body);
  }

  /** A day of quarter hours that starts at its cheapest. */
  private static double[] risingPrices() {
    return IntStream.range(0, 96).mapToDouble(step -> (170 + 2 * step) / 1000.0).toArray();
  }

  /**
   * Cars that leave in 2 to 12 hours, and so some within the rebound. It returns once they are
   * planned.
   */
  private void plugIn(int count, Instant opened) {
    List<String> events = new ArrayList<>();
    while (events.size() < count) {
      String id = "car-" + cars.size();
      int phases = random.nextBoolean() ? 1 : 3;
      Car car =
          new Car(
              5 + random.nextInt(90) / 10.0,
              phases == 1 ? 7.36 : 11.04,
              opened.getEpochSecond() + 2 * 3600 + random.nextInt(10 * 3600));
      cars.put(id, car);
      events.add(
          """
          {"type": "arrive", "id": "%s", "station": "%s", "transaction": "%d", "phases": %d, "max_power_kw": %s, "energy_kwh": %s, "departure": "%s"}
          """
              .formatted(
                  id,
                  id,
                  cars.size(),
                  phases,
                  car.kw,
                  car.kwh,
                  Instant.ofEpochSecond(car.departure)));
    }
    service.post(customer, "[" + String.join(",", events) + "]");
    awaitPlan();
  }

  private void awaitPlan() {
    while (!RunningService.text(send("GET", "/live", ""), "pending").equals("0")) {
      RunningService.pause(100);
    }
  }

  /** The reply that has the payloads that have changed since the last one was applied. */
  private byte[] download() {
    return send("GET", "/live?ocpp=1.6&since=" + revision, "").getBytes(StandardCharsets.UTF_8);
  }

  /**
   * Gives the chargers a reply's payloads, from a second on, and returns their number. The reply is
   * too large to be read as one tree.
   */
  private int apply(byte[] reply, long from) {
    int changed = 0;
    try (JsonParser json = new JsonFactory().createParser(reply)) {
      json.nextToken();
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        String name = json.currentName();
        JsonToken value = json.nextToken();
        if (name.equals("problem") && value != JsonToken.VALUE_NULL) {
          throw new IllegalStateException("The fleet has a problem: " + json.getText());
        }
        if (name.equals("revision")) {
          revision = json.getLongValue();
        }
        while (name.equals("cars") && json.nextToken() == JsonToken.START_OBJECT) {
          int start = (int) json.currentTokenLocation().getByteOffset();
          int end = (int) json.skipChildren().currentLocation().getByteOffset();
          allow(JsonTree.read(Arrays.copyOfRange(reply, start, end)), from);
          changed++;
        }
        json.skipChildren();
      }
    } catch (IOException noJson) {
      throw new UncheckedIOException(noJson);
    }
    return changed;
  }

  private void allow(Map<String, Object> car, long from) {
    String id = at(car, "id").toString();
    allowed.put(
        id,
        PowerSpan.replacedFrom(
            from,
            allowed.getOrDefault(id, List.of()),
            limitsOf(
                at(car, "payload", "csChargingProfiles", "chargingSchedule"),
                Objects.requireNonNull(cars.get(id)))));
  }

  /** What a car may draw under a charging schedule. It pauses below 6 A. */
  private static List<PowerSpan> limitsOf(Object schedule, Car car) {
    long start = OffsetDateTime.parse(at(schedule, "startSchedule").toString()).toEpochSecond();
    List<?> periods = (List<?>) at(schedule, "chargingSchedulePeriod");
    boolean inWatts = at(schedule, "chargingRateUnit").equals("W");
    List<PowerSpan> limits = new ArrayList<>();
    for (int period = 0; period < periods.size(); period++) {
      Object own = periods.get(period);
      long end =
          period + 1 < periods.size()
              ? start + (long) number(periods.get(period + 1), "startPeriod")
              : car.departure;
      double amperes =
          number(own, "limit") / (inWatts ? 1000 * KW_AN_AMPERE * number(own, "numberPhases") : 1);
      limits.add(
          new PowerSpan(
              start + (long) number(own, "startPeriod"),
              end,
              amperes < 6 - 1e-9
                  ? 0
                  : Math.min(car.kw, amperes * KW_AN_AMPERE * number(own, "numberPhases"))));
    }
    return limits;
  }

  private static Object at(Object tree, String... path) {
    Object value = tree;
    for (String name : path) {
      value = Objects.requireNonNull(((Map<?, ?>) value).get(name), name);
    }
    return value;
  }

  private static double number(Object tree, String name) {
    return Double.parseDouble(at(tree, name).toString());
  }
}
