package org.flexhedra.formats.write;

import java.util.List;
import org.flexhedra.application.Plan;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.model.cars.StepEnergyBounds;
import org.flexhedra.domain.internal.model.runs.StateOfCharge;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.internal.Timestamps;
import org.jspecify.annotations.Nullable;

/** The tables of a plan. */
public final class PlanCsv {
  private static final int MOST_ROWS_PER_PART = 1 << 15;

  private static final List<String> RUN_COLUMNS =
      List.of("id", "start", "end", "power_kw", "energy_kwh", "soc");

  private PlanCsv() {}

  /** A row for each step: the fleet's power, and the least and most that it could draw there. */
  public static Content aggregate(Aggregate fleet, double[] powerKw) {
    return out ->
        aggregate(
                fleet.horizon(),
                powerKw,
                new StepEnergyBounds(fleet.leastKwhPerStep(), fleet.mostKwhPerStep()),
                null)
            .writeTo(out);
  }

  /** The same for a plan, whose least and most count discharging too, with its marginal prices. */
  @Internal
  public static Content aggregate(Plan plan) {
    return out ->
        aggregate(plan.horizon(), plan.load().powerKw(), plan.reach(), plan.marginalPrices())
            .writeTo(out);
  }

  private static Content aggregate(
      Horizon horizon, double[] powerKw, StepEnergyBounds reach, double @Nullable [] prices) {
    int columns = prices == null ? 5 : 6;
    return Csv.of(
        List.of("start", "end", "power_kw", "min_kw", "max_kw", "marginal_price")
            .subList(0, columns),
        csv -> {
          Timestamps times = new Timestamps(horizon.zone());
          for (int step = 0; step < horizon.steps(); step++) {
            csv.writeRecord(
                List.of(
                        times.format(horizon.startOf(step)),
                        times.format(horizon.startOf(step + 1)),
                        Decimals.format(powerKw[step]),
                        Decimals.format(reach.leastKwh[step] / horizon.stepHours()),
                        Decimals.format(reach.mostKwh[step] / horizon.stepHours()),
                        prices == null ? "" : Decimals.exact(prices[step]))
                    .subList(0, columns));
          }
        });
  }

  /**
   * A row for each run of each car. Where anything discharges, makes trips or is slowed by a curve,
   * the row ends with the state of charge.
   */
  public static Content schedules(Schedules schedules) {
    // A car can have a row for each step.
    int carsPerPart = Math.max(1, MOST_ROWS_PER_PART / schedules.horizon().steps());
    boolean hasStates = schedules.cars().followsLevels();
    return Csv.ofMany(
        RUN_COLUMNS.subList(0, RUN_COLUMNS.size() - (hasStates ? 0 : 1)),
        schedules.horizon().zone(),
        schedules.size(),
        carsPerPart,
        (rows, car) -> {
          byte[] id = Rows.cellOf(schedules.cars().id(car));
          StateOfCharge state =
              hasStates
                  ? StateOfCharge.of(schedules.cars(), schedules.rawRuns(), car).orElse(null)
                  : null;
          schedules
              .rawRuns()
              .forEach(
                  car,
                  (start, end, powerKw) -> {
                    rows.cell(id)
                        .time(start)
                        .time(end)
                        .decimal(powerKw)
                        .decimal(powerKw * (end - start) / 3600);
                    if (state != null) {
                      rows.decimal(state.after(end - start, powerKw));
                    } else if (hasStates) {
                      rows.cell(new byte[0]);
                    }
                    rows.endRecord();
                  });
        });
  }

  /** A series in the plain form. */
  @Internal
  public static Content series(String column, Horizon horizon, double[] values) {
    return Csv.of(
        List.of("time", column),
        csv -> {
          Timestamps times = new Timestamps(horizon.zone());
          for (int step = 0; step < values.length; step++) {
            csv.writeRecord(times.format(horizon.startOf(step)), Decimals.format(values[step]));
          }
        });
  }

  /** A row for each problem. */
  public static Content problems(List<Problem> problems) {
    return Csv.of(
        List.of("line", "id", "action", "reason"),
        csv -> {
          for (Problem problem : problems) {
            csv.writeRecord(
                problem.line() > 0 ? Integer.toString(problem.line()) : "",
                FormulaGuard.added(problem.id()),
                Names.ofState(problem.action()),
                FormulaGuard.added(problem.reason()));
          }
        });
  }
}
