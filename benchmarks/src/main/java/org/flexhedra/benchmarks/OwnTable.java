package org.flexhedra.benchmarks;

import static org.flexhedra.benchmarks.race.Entrant.AUTO;
import static org.flexhedra.benchmarks.race.Entrant.FACETS_CLARABEL;
import static org.flexhedra.benchmarks.race.Entrant.FACETS_OJALGO;
import static org.flexhedra.benchmarks.race.Entrant.FLOW;
import static org.flexhedra.benchmarks.work.Population.HOME;
import static org.flexhedra.benchmarks.work.Population.PAPER;
import static org.flexhedra.benchmarks.work.Task.DEMAND_CHARGE;
import static org.flexhedra.benchmarks.work.Task.FLATTEN;
import static org.flexhedra.benchmarks.work.Task.FLATTEN_WITH_RAMP;
import static org.flexhedra.benchmarks.work.Task.PRICES_AND_LIMIT;

import java.io.IOException;
import java.util.List;
import org.flexhedra.benchmarks.race.Entrant;
import org.flexhedra.benchmarks.race.Race;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.benchmarks.work.Case;
import org.flexhedra.domain.internal.Numbers;

/** Work that is too large for the peers, or that they do not do. */
final class OwnTable {
  private record Heat(Case work, List<Entrant> entrants) {}

  private static final List<Heat> HEATS =
      List.of(
          new Heat(
              new Case(DEMAND_CHARGE, HOME, 100_000, 96), List.of(FACETS_OJALGO, FACETS_CLARABEL)),
          new Heat(
              new Case(FLATTEN_WITH_RAMP, HOME, 100_000, 96),
              List.of(FACETS_OJALGO, FACETS_CLARABEL)),
          new Heat(new Case(FLATTEN, PAPER, 100_000, 288), List.of(AUTO, FLOW)),
          new Heat(new Case(PRICES_AND_LIMIT, HOME, 1_000_000, 96), List.of(AUTO, FLOW)),
          new Heat(new Case(FLATTEN, HOME, 1_000_000, 96), List.of(AUTO, FLOW)));

  private OwnTable() {}

  static String run(boolean smallest) throws IOException, InterruptedException {
    MarkdownTable table =
        new MarkdownTable(3, "work", "fleet", "method", "cars", "steps", "seconds");
    for (Heat heat : smallest ? HEATS.subList(0, 1) : HEATS) {
      Case work = smallest ? heat.work.atMost(10, 24) : heat.work;
      Race.run(work, heat.entrants, smallest ? PeerTable.HASTY : PeerTable.RULES)
          .forEach(
              (entrant, timing) ->
                  table.row(
                      work.task().title,
                      work.population().title(),
                      entrant.title,
                      Numbers.count(work.cars()),
                      Numbers.count(work.steps()),
                      timing.shown(PeerTable.RULES)));
    }
    return table.toString();
  }
}
