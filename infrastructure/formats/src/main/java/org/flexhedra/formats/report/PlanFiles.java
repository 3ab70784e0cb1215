package org.flexhedra.formats.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.application.Plan;
import org.flexhedra.application.Scheduled;
import org.flexhedra.application.Share;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.formats.write.BillCsv;
import org.flexhedra.formats.write.CircuitsCsv;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.PlanCsv;
import org.flexhedra.formats.write.ProofCsv;
import org.flexhedra.formats.write.ReserveCsv;
import org.flexhedra.formats.write.RunNotes;
import org.flexhedra.formats.write.SessionsCsv;
import org.flexhedra.formats.write.SummaryJson;

/** The files of a plan, by name. */
public final class PlanFiles {
  /** The fleet's power in each step. */
  public static final String AGGREGATE = "aggregate.csv";

  /** Each car's runs. */
  public static final String SCHEDULES = "schedules.csv";

  /** The sessions as they were understood. */
  public static final String PLANNED = "planned.csv";

  /** The skipped, adjusted and short rows. */
  public static final String PROBLEMS = "problems.csv";

  /** The charts. */
  public static final String REPORT = "report.html";

  /** The headline figures. */
  public static final String SUMMARY = "summary.json";

  /** Each circuit's load and limit in each step, if the site has circuits or a limit in amperes. */
  public static final String CIRCUITS = "circuits.csv";

  /** The reserve that is held, if any is sold or has a price. */
  public static final String RESERVE = "reserve.csv";

  /** The site's bill by item, if the goal has costs. */
  public static final String BILL = "bill.csv";

  /** Each session's cost of energy, if the goal has costs. */
  public static final String COSTS = "costs.csv";

  /** What a hard limit leaves for the cars on each circuit, if the site has circuits. */
  @Internal public static final String FUSES = "fuses.csv";

  /** All else that the gap rests on. */
  @Internal public static final String PROOF = "proof.csv";

  /** The cars that are only expected, if the plan keeps room for any. */
  @Internal public static final String EXPECTED = "expected.csv";

  /** Their runs. */
  @Internal public static final String EXPECTED_RUNS = "expected-runs.csv";

  /**
   * The files that only some plans have, each with the columns that it has started with in every
   * release.
   */
  @Internal
  public static final Map<String, List<String>> OCCASIONAL =
      Map.of(
          RESERVE,
          ReserveCsv.COLUMNS,
          BILL,
          BillCsv.BILL,
          COSTS,
          BillCsv.COSTS,
          CIRCUITS,
          CircuitsCsv.LOADS.subList(0, 5),
          FUSES,
          CircuitsCsv.FUSES,
          EXPECTED,
          SessionsCsv.COLUMNS,
          EXPECTED_RUNS,
          List.of("id", "start", "end", "power_kw", "energy_kwh"));

  /** The names that {@link #of} gives for every plan, beside that of its proof. */
  public static final List<String> NAMES =
      List.of(AGGREGATE, SCHEDULES, PLANNED, PROBLEMS, REPORT, SUMMARY);

  private PlanFiles() {}

  /** The files. The summary comes last, so that it can tell how long the others took. */
  public static Map<String, Content> of(Plan plan, RunNotes notes) {
    Map<String, Content> files = tables(plan);
    files.put(AGGREGATE, PlanCsv.aggregate(plan));
    if (plan.goal().circuits().size() > 1 || plan.goal().limitsLines()) {
      files.put(CIRCUITS, CircuitsCsv.loads(plan));
    }
    if (plan.goal().circuits().size() > 1) {
      plan.fuses()
          .ifPresent(fuses -> files.put(FUSES, CircuitsCsv.fuses(fuses, plan.horizon().zone())));
    }
    plan.reserve()
        .ifPresent(
            reserve -> files.put(RESERVE, ReserveCsv.held(reserve.held(), plan.horizon().zone())));
    plan.load().bill().ifPresent(bill -> files.put(BILL, BillCsv.bill(bill)));
    plan.sessionCosts()
        .ifPresent(costs -> files.put(COSTS, BillCsv.costs(costs, plan.horizon().zone())));
    files.put(PROOF, ProofCsv.of(plan));
    plan.expected()
        .ifPresent(
            expected -> {
              files.put(EXPECTED, SessionsCsv.planned(expected));
              files.put(EXPECTED_RUNS, PlanCsv.schedules(expected));
            });
    files.put(REPORT, PlanReport.of(plan, notes));
    files.put(SUMMARY, SummaryJson.of(plan, notes));
    return files;
  }

  /**
   * The files of a share. A site with limits gets all those of a plan, and any other share has no
   * report and no proof.
   */
  public static Map<String, Content> of(Share share, RunNotes notes) {
    if (share.plan().isPresent()) {
      return of(share.plan().get(), notes);
    }
    Map<String, Content> files = tables(share);
    files.put(SUMMARY, SummaryJson.of(share, notes));
    return files;
  }

  private static Map<String, Content> tables(Scheduled plan) {
    Map<String, Content> files = new LinkedHashMap<>();
    files.put(AGGREGATE, PlanCsv.aggregate(plan.aggregate(), plan.load().powerKw()));
    files.put(SCHEDULES, PlanCsv.schedules(plan.schedules()));
    files.put(PLANNED, SessionsCsv.planned(plan.schedules()));
    files.put(PROBLEMS, out -> PlanCsv.problems(plan.problems()).writeTo(out));
    return files;
  }
}
