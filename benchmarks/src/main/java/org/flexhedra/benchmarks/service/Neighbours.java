package org.flexhedra.benchmarks.service;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.benchmarks.race.Median;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.benchmarks.work.Population;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.formats.write.SessionsCsv;

/** How a small tenant fares while others do the heaviest things that their limits allow. */
public final class Neighbours {
  private static final String HEAP = "1500m";
  private static final int LARGE = 1_000_000;
  private static final int SMALL = 200;
  private static final int STEPS = 48;
  private final RunningService service;
  private final RunningService.Customer small;
  private final MarkdownTable table =
      new MarkdownTable(
          1,
          "meanwhile",
          "for, s",
          "small plans",
          "median, s",
          "slowest, s",
          "slowest health check, s");

  private Neighbours(RunningService service) {
    this.service = service;
    small = customer(SMALL);
  }

  public static String run(Path out) throws IOException {
    try (RunningService service = new RunningService(out, HEAP)) {
      return "With `-Xmx" + HEAP + "`.\n\n" + new Neighbours(service).measure();
    }
  }

  private String measure() {
    IntStream.range(0, 20).forEach(warmUp -> service.plan(small, request(SMALL, "")));
    beside("Nothing", List.of(() -> RunningService.pause(5000)));
    RunningService.Customer one = service.customer();
    RunningService.Customer other = service.customer();
    beside(
        "Two uploads of a million cars",
        List.of(() -> upload(one, LARGE), () -> upload(other, LARGE)));
    AtomicReference<String> plan = new AtomicReference<>();
    beside(
        "Two plans of a million cars",
        List.of(
            () -> plan.set(service.plan(one, request(LARGE, ""))),
            () -> service.plan(other, request(LARGE, ""))));
    Runnable download =
        () -> {
          if (service.linesOf(one, plan.get() + "/ocpp?version=1.6") != LARGE) {
            throw new IllegalStateException("A download was not whole.");
          }
        };
    beside("Two OCPP downloads of such a plan", List.of(download, download));
    RunningService.Customer slow = customer(20_000);
    Runnable longPlan =
        () ->
            service.plan(
                slow,
                request(
                    20_000,
                    ", \"step\": \"1m\", \"objective\": \"flatten\", \"method\": \"split\","
                        + " \"time_limit\": \"20s\""));
    beside("Four long plans of one tenant", List.of(longPlan, longPlan, longPlan, longPlan));
    return table.toString();
  }

  private RunningService.Customer customer(int cars) {
    RunningService.Customer customer = service.customer();
    upload(customer, cars);
    return customer;
  }

  private void upload(RunningService.Customer customer, int cars) {
    service.upload(
        customer, SessionsCsv.plain(Population.HOME.sessions(cars, STEPS), ZoneOffset.UTC));
  }

  private static String request(int cars, String more) {
    double[] prices = Workload.prices(STEPS);
    return IntStream.range(0, STEPS)
        .mapToObj(
            step ->
                "{\"time\": \""
                    + Population.horizon(STEPS).start().plusSeconds(step * 1800L)
                    + "\", \"value\": "
                    + prices[step]
                    + "}")
        .collect(
            Collectors.joining(
                ",",
                "{\"limit\": " + Workload.HOME_LIMIT_KW_A_CAR * cars + more + ", \"prices\": [",
                "]}"));
  }

  private void beside(String title, List<Runnable> heavy) {
    long start = System.nanoTime();
    CompletableFuture<Void> all =
        CompletableFuture.allOf(
            heavy.stream()
                .map(work -> CompletableFuture.runAsync(work, task -> new Thread(task).start()))
                .toArray(CompletableFuture<?>[]::new));
    List<Double> plans = new ArrayList<>();
    double slowestHealth = 0;
    while (!all.isDone()) {
      plans.add(
          seconds(
              () ->
                  service.linesOf(
                      small, service.plan(small, request(SMALL, "")) + "/files/schedules.csv")));
      slowestHealth =
          Math.max(slowestHealth, seconds(() -> service.send("", "GET", "/q/health/live", "")));
      RunningService.pause(200);
    }
    all.join();
    table.row(
        title,
        MarkdownTable.figure((System.nanoTime() - start) / 1e9),
        "" + plans.size(),
        MarkdownTable.figure(Median.of(plans)),
        MarkdownTable.figure(Collections.max(plans)),
        MarkdownTable.figure(slowestHealth));
  }

  private static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }
}
