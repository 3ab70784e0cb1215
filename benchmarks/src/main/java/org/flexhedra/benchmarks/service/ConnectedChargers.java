package org.flexhedra.benchmarks.service;

import java.io.IOException;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.domain.internal.Numbers;

/**
 * How soon a new car has its profile, while one replica holds many chargers that all send readings.
 */
public final class ConnectedChargers {
  private static final String HEAP = "512m";
  private static final int CHARGERS_IN_A_FLEET = 50;
  private static final int SECONDS_BETWEEN_READINGS = 30;
  private static final int NEW_CARS_A_SECOND = 2;
  private static final double LIMIT_KW_A_CHARGER = 3;
  private static final int LONGEST_WAIT_SECONDS = 120;

  private final RunningService service;
  private final HttpClient http = HttpClient.newBuilder().executor(Runnable::run).build();

  private final List<RunningService.Customer> customers = new ArrayList<>();
  private final List<SimulatedCharger> chargers = new ArrayList<>();
  private final Queue<String> faults = new ConcurrentLinkedQueue<>();
  private int newCars;

  /** The seconds that new cars waited for their profiles, and readings for their answers. */
  private record Waits(
      List<CompletableFuture<Double>> profiles, List<CompletableFuture<Double>> readings) {}

  private ConnectedChargers(RunningService service) {
    this.service = service;
  }

  public static String run(boolean smallest, Path out) throws IOException {
    int fleets = smallest ? 2 : 40;
    try (RunningService service = new RunningService(out, HEAP)) {
      ConnectedChargers site = new ConnectedChargers(service);
      IntStream.range(0, fleets).forEach(fleet -> site.addFleet());
      site.load(smallest ? 0 : 90);
      Waits waits = site.load(smallest ? 10 : 180);
      double[] profiles = rising(waits.profiles);
      double[] readings = rising(waits.readings);
      site.requireSound();
      MarkdownTable table =
          new MarkdownTable(
              0,
              "chargers",
              "fleets",
              "new cars",
              "within 2 s",
              "median, s",
              "95%, s",
              "slowest, s",
              "95% of readings answered, s");
      table.row(
          Numbers.count(site.chargers.size()),
          "" + fleets,
          "" + profiles.length,
          "" + Arrays.stream(profiles).filter(seconds -> seconds <= 2).count(),
          MarkdownTable.figure(profiles[profiles.length / 2]),
          MarkdownTable.figure(profiles[(int) (0.95 * profiles.length)]),
          MarkdownTable.figure(profiles[profiles.length - 1]),
          MarkdownTable.figure(readings[(int) (0.95 * readings.length)]));
      return "With `-Xmx" + HEAP + "`.\n\n" + table;
    }
  }

  /** Adds a tenant with a fleet whose chargers are all connected, and all have a car. */
  private void addFleet() {
    RunningService.Customer customer = service.customer();
    customers.add(customer);
    service.send(
        customer.key(),
        "PUT",
        customer.fleet() + "/policy",
        "{\"limit\": %s, \"hard_limit\": true, \"defaults\": {\"stay\": \"10h\", \"energy_kwh\": 20}, \"prices\": %s}"
            .formatted(
                LIMIT_KW_A_CHARGER * CHARGERS_IN_A_FLEET, LiveLoad.pricesFrom(Instant.now())));
    List<CompletableFuture<?>> charging = new ArrayList<>();
    for (int number = 0; number < CHARGERS_IN_A_FLEET; number++) {
      String id = "bay-" + number;
      String station =
          service.send(
              customer.key(),
              "PUT",
              customer.fleet() + "/stations/" + id,
              "{\"max_power_kw\": 11.04, \"phases\": 3}");
      SimulatedCharger charger = new SimulatedCharger(faults::add);
      chargers.add(charger);
      charging.add(
          charger
              .connect(
                  http,
                  RunningService.text(station, "url"),
                  id,
                  RunningService.text(station, "password"))
              .thenCompose(booted -> charger.isSetUp)
              .thenCompose(setUp -> charger.plugIn()));
    }
    charging.forEach(ConnectedChargers::await);
  }

  /**
   * Has each charger in turn send its reading, and every other time a heartbeat, while cars make
   * way for new ones.
   */
  private Waits load(int seconds) {
    Waits waits = new Waits(new ArrayList<>(), new ArrayList<>());
    long begin = System.nanoTime();
    long turns = (long) chargers.size() * seconds / SECONDS_BETWEEN_READINGS;
    for (long turn = 0; turn < turns; turn++) {
      long due = begin + turn * SECONDS_BETWEEN_READINGS * 1_000_000_000L / chargers.size();
      RunningService.pause(Math.max(0, (due - System.nanoTime()) / 1_000_000));
      // A prime stride, so that a fleet's readings do not come together.
      SimulatedCharger charger = chargers.get((int) (turn * 53 % chargers.size()));
      waits.readings.add(secondsSince(due, charger.sendReading()));
      if (turn / chargers.size() % 2 == 0) {
        charger.sendHeartbeat();
      }
      if (waits.profiles.size() < NEW_CARS_A_SECOND * (due - begin) / 1e9) {
        // In turn too, so that no car leaves before its profile has come.
        SimulatedCharger changing = chargers.get(newCars++ * 97 % chargers.size());
        waits.profiles.add(secondsSince(due, changing.changeCar()));
      }
    }
    return waits;
  }

  private static CompletableFuture<Double> secondsSince(long nanos, CompletableFuture<?> done) {
    return done.thenApply(result -> (System.nanoTime() - nanos) / 1e9);
  }

  private static double[] rising(List<CompletableFuture<Double>> waits) {
    return waits.stream().mapToDouble(ConnectedChargers::await).sorted().toArray();
  }

  private static <T> T await(CompletableFuture<T> result) {
    return result.orTimeout(LONGEST_WAIT_SECONDS, TimeUnit.SECONDS).join();
  }

  private void requireSound() {
    if (!faults.isEmpty()) {
      throw new IllegalStateException(faults.size() + " faults. The first: " + faults.peek());
    }
    for (RunningService.Customer customer : customers) {
      String live = service.send(customer.key(), "GET", customer.fleet() + "/live", "");
      if (!RunningService.text(live, "problem").equals("null")
          || live.contains("\"kind\":\"charger\"")) {
        throw new IllegalStateException(
            "A fleet was not planned, or could not steer a charger: " + live);
      }
    }
  }
}
