package org.flexhedra.benchmarks;

import static org.flexhedra.benchmarks.race.Entrant.AUTO;
import static org.flexhedra.benchmarks.race.Entrant.CLARABEL;
import static org.flexhedra.benchmarks.race.Entrant.FLOW;
import static org.flexhedra.benchmarks.race.Entrant.GLOP;
import static org.flexhedra.benchmarks.race.Entrant.HIGHS;
import static org.flexhedra.benchmarks.race.Entrant.MIN_COST_FLOW;
import static org.flexhedra.benchmarks.race.Entrant.PDLP;
import static org.flexhedra.benchmarks.race.Entrant.SPLIT;
import static org.flexhedra.benchmarks.report.MarkdownTable.figure;
import static org.flexhedra.benchmarks.work.Population.HOME;
import static org.flexhedra.benchmarks.work.Population.PAPER;
import static org.flexhedra.benchmarks.work.Task.FLATTEN;
import static org.flexhedra.benchmarks.work.Task.PRICES_AND_LIMIT;
import static org.flexhedra.benchmarks.work.Task.PRICES_AND_TIGHT_LIMIT;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.benchmarks.race.Entrant;
import org.flexhedra.benchmarks.race.Race;
import org.flexhedra.benchmarks.race.Rules;
import org.flexhedra.benchmarks.race.Timing;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.benchmarks.work.Case;
import org.flexhedra.benchmarks.work.Task;
import org.flexhedra.domain.internal.Numbers;

/** Flexhedra beside the per-car problem on other solvers. */
final class PeerTable {
  static final Rules RULES =
      new Rules(Duration.ofSeconds(3), Duration.ofSeconds(4), Duration.ofSeconds(180));
  static final Rules HASTY = new Rules(Duration.ZERO, Duration.ZERO, RULES.limit());

  private static final List<Entrant> ALL_PEERS =
      List.of(MIN_COST_FLOW, HIGHS, GLOP, PDLP, CLARABEL);

  /** {@code other} is the method that {@code auto} does not take, where there is a choice. */
  private record Heat(Case work, List<Entrant> other, List<Entrant> peers) {}

  private static final List<Heat> HEATS =
      List.of(
          new Heat(new Case(PRICES_AND_LIMIT, HOME, 10, 48), List.of(SPLIT), ALL_PEERS),
          new Heat(new Case(PRICES_AND_LIMIT, HOME, 2000, 48), List.of(FLOW), ALL_PEERS),
          againstFlow(new Case(PRICES_AND_LIMIT, HOME, 100_000, 48), FLOW),
          againstFlow(new Case(PRICES_AND_LIMIT, HOME, 100_000, 96), FLOW),
          againstFlow(new Case(PRICES_AND_LIMIT, HOME, 100_000, 288), FLOW),
          againstFlow(new Case(PRICES_AND_LIMIT, PAPER, 100_000, 288), FLOW),
          againstFlow(new Case(Task.QUARTER_HOUR_PRICES, HOME, 100_000, 288), FLOW),
          againstFlow(new Case(PRICES_AND_TIGHT_LIMIT, HOME, 100_000, 48), FLOW),
          againstFlow(new Case(PRICES_AND_TIGHT_LIMIT, HOME, 100_000, 96), FLOW),
          againstFlow(new Case(PRICES_AND_TIGHT_LIMIT, HOME, 100_000, 288), FLOW),
          againstFlow(new Case(PRICES_AND_TIGHT_LIMIT, PAPER, 100_000, 288), FLOW),
          againstFlow(new Case(PRICES_AND_TIGHT_LIMIT, HOME, 100, 288), SPLIT),
          againstFlow(new Case(PRICES_AND_TIGHT_LIMIT, HOME, 1000, 1440), SPLIT),
          againstFlow(new Case(Task.CIRCUITS, HOME, 100_000, 96)),
          new Heat(new Case(FLATTEN, HOME, 10_000, 96), List.of(FLOW), List.of(CLARABEL)));

  private PeerTable() {}

  private static Heat againstFlow(Case work, Entrant... other) {
    return new Heat(work, List.of(other), List.of(MIN_COST_FLOW));
  }

  static String run(boolean smallest) throws IOException, InterruptedException {
    MarkdownTable table =
        new MarkdownTable(
            3,
            "work",
            "fleet",
            "peer",
            "cars",
            "steps",
            "ours, s",
            "peer, s",
            "ratio",
            "starts",
            "floor",
            "other method, s");
    for (Heat heat : smallest ? HEATS.subList(0, 1) : HEATS) {
      Case work = heat.work;
      Map<Entrant, Timing> timings =
          Race.run(
              work,
              Stream.of(List.of(AUTO), heat.peers, smallest ? List.<Entrant>of() : heat.other)
                  .flatMap(List::stream)
                  .toList(),
              smallest ? HASTY : RULES);
      Timing own = Objects.requireNonNull(timings.get(AUTO));
      String otherMethod =
          heat.other.stream()
              .filter(timings::containsKey)
              .map(
                  method ->
                      method.title + " " + Objects.requireNonNull(timings.get(method)).shown(RULES))
              .collect(Collectors.joining());
      for (Entrant peer : heat.peers) {
        Timing other = Objects.requireNonNull(timings.get(peer));
        table.row(
            work.task().title,
            work.population().title(),
            peer.title,
            Numbers.count(work.cars()),
            Numbers.count(work.steps()),
            own.shown(RULES),
            other.shown(RULES),
            own.finished() && other.finished() ? figure(other.seconds() / own.seconds()) : "",
            starts(own.starts().mean()),
            starts(own.starts().fewest()),
            otherMethod);
      }
    }
    return table.toString();
  }

  private static String starts(double count) {
    return Double.isNaN(count) ? "" : String.format(Locale.ROOT, "%.2f", count);
  }
}
