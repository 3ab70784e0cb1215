package org.flexhedra.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.flexhedra.benchmarks.race.Entrant;
import org.flexhedra.benchmarks.race.Race;
import org.flexhedra.benchmarks.race.Timing;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.benchmarks.work.Case;
import org.flexhedra.benchmarks.work.Population;
import org.flexhedra.benchmarks.work.Task;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.domain.internal.Numbers;

/**
 * Work that is no min-cost flow: Flexhedra with its defaults and a small heap, beside the per-car
 * problem on other solvers.
 */
final class ProgramTables {
  private static final int MOST_CARS_FOR_PEERS = 2000;

  private ProgramTables() {}

  static String discharging(boolean smallest) throws IOException, InterruptedException {
    return table(
        Stream.of(200, 2000, 10_000, 30_000, 100_000)
            .map(cars -> new Case(Task.PRICES_AND_LIMIT, Population.V2G, cars, 96))
            .toList(),
        List.of(Entrant.HIGHS, Entrant.PDLP, Entrant.CLARABEL),
        smallest ? 10 : 0);
  }

  static String lines(boolean smallest) throws IOException, InterruptedException {
    return table(
        List.of(
            new Case(Task.LINES, Population.HOME, 2000, 96),
            new Case(Task.LINES_OF_CIRCUITS, Population.HOME, 2000, 96),
            new Case(Task.LINES, Population.HOME, 20_000, 96)),
        List.of(Entrant.HIGHS, Entrant.HIGHS_SIMPLEX, Entrant.CLARABEL),
        smallest ? Workload.CARS_A_CIRCUIT : 0);
  }

  static String buses(boolean smallest) throws IOException, InterruptedException {
    return table(
        Stream.of(Task.TRIPS, Task.TRIPS_ON_ANY_CHARGER)
            .map(task -> new Case(task, Population.HOME, 200, 672))
            .toList(),
        List.of(Entrant.HIGHS, Entrant.HIGHS_SIMPLEX, Entrant.CLARABEL),
        smallest ? 10 : 0);
  }

  static String reserve(boolean smallest) throws IOException, InterruptedException {
    return table(
        List.of(
            new Case(Task.RESERVE, Population.HOME, 2000, 96),
            new Case(Task.RESERVE, Population.HOME, 100_000, 96),
            new Case(Task.PRICES, Population.HOME, 100_000, 96),
            new Case(Task.PRICES_AND_LIMIT, Population.HOME, 100_000, 96)),
        List.of(Entrant.HIGHS),
        smallest ? 10 : 0);
  }

  /** The modes of {@link ModesTable}, each at a size that its peers finish. */
  static String modes(boolean smallest) throws IOException, InterruptedException {
    int fewCars = smallest ? 20 : 0;
    List<String> tables = new ArrayList<>();
    tables.add(
        table(
            List.of(
                new Case(Task.HEDGE, Population.HOME, 2000, 96),
                new Case(Task.HEDGE, Population.HOME, 100_000, 96),
                new Case(Task.FUSE, Population.HOME, 2000, 96),
                new Case(Task.FUSE_TOO_LOW, Population.HOME, 2000, 96)),
            List.of(Entrant.MIN_COST_FLOW),
            fewCars));
    tables.add(
        table(
            List.of(new Case(Task.LIMIT_TOO_LOW, Population.V2G, 2000, 96)),
            List.of(Entrant.HIGHS, Entrant.CLARABEL),
            fewCars));
    return String.join("\n", tables);
  }

  /** With {@code fewCars} above 0, only the first case runs, on so many cars and hourly steps. */
  private static String table(List<Case> cases, List<Entrant> peers, int fewCars)
      throws IOException, InterruptedException {
    MarkdownTable table =
        new MarkdownTable(
            1,
            Stream.of(
                    Stream.of("work", "cars", "ours, s"),
                    peers.stream().map(peer -> peer.title + ", s"),
                    Stream.of("ratio to the fastest"))
                .flatMap(titles -> titles)
                .toArray(String[]::new));
    for (Case work : fewCars > 0 ? List.of(cases.get(0).atMost(fewCars, 24)) : cases) {
      Map<Entrant, Timing> timings =
          Race.run(
              work,
              Stream.concat(
                      Stream.of(Entrant.AUTO_IN_2_GB),
                      peers.stream()
                          .filter(
                              peer ->
                                  work.cars() <= MOST_CARS_FOR_PEERS
                                      || peer == Entrant.MIN_COST_FLOW))
                  .toList(),
              fewCars > 0 ? PeerTable.HASTY : PeerTable.RULES);
      Timing own = Objects.requireNonNull(timings.get(Entrant.AUTO_IN_2_GB));
      List<String> row =
          new ArrayList<>(
              List.of(work.task().title, Numbers.count(work.cars()), own.shown(PeerTable.RULES)));
      peers.forEach(
          peer ->
              row.add(
                  Optional.ofNullable(timings.get(peer))
                      .map(timing -> timing.shown(PeerTable.RULES))
                      .orElse("")));
      OptionalDouble fastest =
          peers.stream()
              .map(timings::get)
              .filter(timing -> timing != null && timing.finished())
              .mapToDouble(Timing::seconds)
              .min();
      row.add(
          fastest.isPresent() && own.finished()
              ? MarkdownTable.figure(fastest.getAsDouble() / own.seconds())
              : "");
      table.row(row.toArray(String[]::new));
    }
    return table.toString();
  }
}
