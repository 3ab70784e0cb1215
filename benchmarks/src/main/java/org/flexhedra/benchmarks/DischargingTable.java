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
import org.flexhedra.benchmarks.race.Rules;
import org.flexhedra.benchmarks.race.Timing;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.benchmarks.work.Case;
import org.flexhedra.benchmarks.work.Population;
import org.flexhedra.benchmarks.work.Task;
import org.flexhedra.domain.internal.Numbers;

/**
 * Cars that discharge: Flexhedra with its defaults and a small heap, beside the per-car problem on
 * other solvers.
 */
final class DischargingTable {
  private static final List<Entrant> PEERS = List.of(Entrant.HIGHS, Entrant.PDLP, Entrant.CLARABEL);
  private static final List<Integer> CARS = List.of(200, 2000, 10_000, 30_000, 100_000);
  private static final int MOST_CARS_FOR_PEERS = 2000;

  private DischargingTable() {}

  static String run(boolean smallest) throws IOException, InterruptedException {
    MarkdownTable table =
        new MarkdownTable(
            0, "cars", "ours, s", "HiGHS, s", "PDLP, s", "Clarabel, s", "ratio to the fastest");
    Rules rules = smallest ? PeerTable.HASTY : PeerTable.RULES;
    for (int cars : smallest ? List.of(10) : CARS) {
      Map<Entrant, Timing> timings =
          Race.run(
              new Case(Task.PRICES_AND_LIMIT, Population.V2G, cars, 96),
              Stream.concat(
                      Stream.of(Entrant.AUTO_IN_2_GB),
                      PEERS.stream().filter(peer -> cars <= MOST_CARS_FOR_PEERS))
                  .toList(),
              rules);
      Timing own = Objects.requireNonNull(timings.get(Entrant.AUTO_IN_2_GB));
      List<String> row = new ArrayList<>(List.of(Numbers.count(cars), own.shown(PeerTable.RULES)));
      PEERS.forEach(
          peer ->
              row.add(
                  Optional.ofNullable(timings.get(peer))
                      .map(timing -> timing.shown(PeerTable.RULES))
                      .orElse("")));
      OptionalDouble fastest =
          PEERS.stream()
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
