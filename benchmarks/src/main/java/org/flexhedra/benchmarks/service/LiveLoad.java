package org.flexhedra.benchmarks.service;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.domain.internal.Numbers;

/** How soon a live fleet's events are in a revision, when they come all the time. */
public final class LiveLoad {
  private static final String HEAP = "1500m";
  private static final int EVENTS_A_SECOND = 200;
  private static final int CONNECTIONS = 16;
  private static final int WARM_UP_SECONDS = 60;
  private static final int SECONDS = 60;
  private static final int ARRIVALS_A_REQUEST = 5000;
  private static final double LIMIT_KW_A_CAR = 2;

  // Every so many events is a new car, whose first schedule shows when it was planned.
  private static final int ONE_ARRIVAL_IN = 4;

  private final RunningService service;
  private final Random random = new Random(1);
  private final Instant start = Instant.now().truncatedTo(ChronoUnit.SECONDS);
  private final Map<String, Long> sentAt = new ConcurrentHashMap<>();
  private final List<Double> waits = Collections.synchronizedList(new ArrayList<>());
  private final MarkdownTable table =
      new MarkdownTable(
          1,
          "fleets",
          "events a second",
          "median, s",
          "95%, s",
          "slowest, s",
          "revisions",
          "schedules changed by an event");
  private int cars;

  private record Site(RunningService.Customer customer, List<String> present) {}

  private LiveLoad(RunningService service) {
    this.service = service;
  }

  public static String run(Path out) throws IOException {
    try (RunningService service = new RunningService(out, HEAP)) {
      LiveLoad load = new LiveLoad(service);
      load.measure("One of 20,000 cars, 20 events in a request", 1, 20_000, EVENTS_A_SECOND, 20);
      load.measure("The same, each event in its own request", 1, 20_000, EVENTS_A_SECOND, 1);
      load.measure(
          "500 of 50 cars, each event in its own request", 500, 50, EVENTS_A_SECOND / 4, 1);
      return "With `-Xmx" + HEAP + "`.\n\n" + load.table;
    }
  }

  private void measure(String name, int fleets, int size, int rate, int together) {
    List<Site> sites = Stream.generate(() -> site(size)).limit(fleets).toList();
    sites.forEach(this::awaitPlanned);
    AtomicLong revisions = new AtomicLong();
    AtomicLong changed = new AtomicLong();
    List<Stream<String>> streams =
        sites.stream()
            .map(
                site ->
                    service.listen(
                        site.customer,
                        "/live/stream",
                        line -> {
                          if (line.startsWith("data:")) {
                            revisions.incrementAndGet();
                            changed.addAndGet(noteChanges(line));
                          }
                        }))
            .toList();
    send(sites, rate, together, WARM_UP_SECONDS);
    waits.clear();
    revisions.set(0);
    changed.set(0);
    double seconds = send(sites, rate, together, SECONDS);
    double[] rising = waits.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    table.row(
        name,
        MarkdownTable.figure(rate * SECONDS / seconds, 3),
        MarkdownTable.figure(rising[rising.length / 2]),
        MarkdownTable.figure(rising[(int) (0.95 * rising.length)]),
        MarkdownTable.figure(rising[rising.length - 1]),
        Numbers.count(revisions.get()),
        MarkdownTable.figure((double) changed.get() / rate / SECONDS));
    streams.forEach(Stream::close);
    for (Site site : sites) {
      String live = service.send(site.customer.key(), "GET", site.customer.fleet() + "/live", "");
      if (!RunningService.text(live, "problem").equals("null")
          || Double.parseDouble(RunningService.text(live, "gap")) > 1e-6) {
        throw new IllegalStateException("A fleet was not planned to its optimum: " + live);
      }
      service.send(site.customer.key(), "DELETE", site.customer.fleet(), "");
    }
  }

  private int noteChanges(String revision) {
    String[] quoted = revision.substring(revision.indexOf('[')).split("\"", -1);
    for (int id = 1; id < quoted.length; id += 2) {
      Optional.ofNullable(sentAt.remove(quoted[id]))
          .ifPresent(sent -> waits.add((System.nanoTime() - sent) / 1e9));
    }
    return quoted.length / 2;
  }

  /**
   * Makes events at a steady rate. Their wait for a free connection counts too. Returns the seconds
   * until all were.
   */
  private double send(List<Site> sites, int rate, int together, int seconds) {
    List<CompletableFuture<?>> replies = new ArrayList<>();
    ExecutorService connections = Executors.newFixedThreadPool(CONNECTIONS);
    long begin = System.nanoTime();
    for (int number = 0; number < rate * seconds; number += together) {
      long due = begin + number * 1_000_000_000L / rate;
      RunningService.pause(Math.max(0, (due - System.nanoTime()) / 1_000_000));
      Site site = sites.get(random.nextInt(sites.size()));
      String event =
          IntStream.range(number, number + together)
              .mapToObj(own -> event(site, own % ONE_ARRIVAL_IN, due))
              .collect(Collectors.joining(","));
      replies.add(
          CompletableFuture.runAsync(
              () -> service.post(site.customer, "[" + event + "]"), connections));
    }
    connections.shutdown();
    replies.forEach(CompletableFuture::join);
    double taken = (System.nanoTime() - begin) / 1e9;
    sites.forEach(this::awaitPlanned);
    for (int wait = 0; !sentAt.isEmpty(); wait++) {
      if (wait == 100) {
        throw new IllegalStateException(sentAt.size() + " new cars were in no revision.");
      }
      RunningService.pause(100);
    }
    return taken;
  }

  /** As many cars come as go. The others change their need, or their departure. */
  private String event(Site site, int kind, long due) {
    if (kind == 0 || site.present.size() < 20) {
      String arrival = arrival(site);
      sentAt.put(site.present.get(site.present.size() - 1), due);
      return arrival;
    }
    // The newest are left alone, as their arrival may still be on its way.
    int car = random.nextInt(site.present.size() * 9 / 10);
    return kind == 1
        ? "{\"type\": \"leave\", \"id\": \"" + site.present.remove(car) + "\"}"
        : "{\"type\": \"update\", \"id\": \""
            + site.present.get(car)
            + "\", "
            + (kind == 2 ? energy() : departure())
            + "}";
  }

  private String arrival(Site site) {
    site.present.add("car-" + cars++);
    return "{\"type\": \"arrive\", \"id\": \"car-"
        + (cars - 1)
        + "\", \"max_power_kw\": "
        + (random.nextBoolean() ? 7.4 : 11)
        + ", "
        + energy()
        + ", "
        + departure()
        + "}";
  }

  private String energy() {
    return "\"energy_kwh\": " + (5 + random.nextInt(250) / 10.0);
  }

  private String departure() {
    return "\"departure\": \"" + start.plusSeconds(8 * 3600 + random.nextInt(12 * 3600)) + "\"";
  }

  private Site site(int size) {
    Site site = new Site(service.customer(), new ArrayList<>());
    service.send(
        site.customer.key(),
        "PUT",
        site.customer.fleet() + "/policy",
        "{\"limit\": " + LIMIT_KW_A_CAR * size + ", \"prices\": " + pricesFrom(start) + "}");
    while (site.present.size() < size) {
      service.post(
          site.customer,
          Stream.generate(() -> arrival(site))
              .limit(Math.min(ARRIVALS_A_REQUEST, size - site.present.size()))
              .collect(Collectors.joining(",", "[", "]")));
    }
    return site;
  }

  private void awaitPlanned(Site site) {
    while (!RunningService.text(
            service.send(site.customer.key(), "GET", site.customer.fleet() + "/live", ""),
            "pending")
        .equals("0")) {
      RunningService.pause(100);
    }
  }

  /** Two days of prices for each quarter hour, as a policy's JSON. */
  static String pricesFrom(Instant start) {
    return pricesFrom(start, Workload.prices(96));
  }

  /** The same for a given day's prices. */
  static String pricesFrom(Instant start, double[] prices) {
    Instant hour = start.truncatedTo(ChronoUnit.HOURS);
    return IntStream.range(0, 2 * prices.length)
        .mapToObj(
            step ->
                "{\"time\": \""
                    + hour.plusSeconds(900L * step)
                    + "\", \"value\": "
                    + prices[step % prices.length]
                    + "}")
        .collect(Collectors.joining(",", "[", "]"));
  }
}
