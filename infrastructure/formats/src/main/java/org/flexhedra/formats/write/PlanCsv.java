package org.flexhedra.formats.write;

import java.util.List;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.text.Decimals;
import org.flexhedra.formats.text.Names;
import org.flexhedra.formats.text.Timestamps;

/** The tables of a plan. */
public final class PlanCsv {
  private PlanCsv() {}

  /** A row for each step: the fleet's power, and the least and most that it could draw there. */
  public static Content aggregate(Aggregate fleet, double[] powerKw) {
    Horizon horizon = fleet.horizon();
    return Csv.of(
        List.of("start", "end", "power_kw", "min_kw", "max_kw"),
        csv -> {
          Timestamps times = new Timestamps(horizon.zone());
          double[] leastKwh = fleet.leastKwhPerStep();
          double[] mostKwh = fleet.mostKwhPerStep();
          for (int step = 0; step < horizon.steps(); step++) {
            csv.writeRecord(
                times.format(horizon.startOf(step)),
                times.format(horizon.startOf(step + 1)),
                Decimals.format(powerKw[step]),
                Decimals.format(leastKwh[step] / horizon.stepHours()),
                Decimals.format(mostKwh[step] / horizon.stepHours()));
          }
        });
  }

  /** A row for each run of each car. */
  public static Content schedules(Schedules schedules) {
    return Csv.of(
        List.of("id", "start", "end", "power_kw", "energy_kwh"),
        csv -> {
          Timestamps times = new Timestamps(schedules.horizon().zone());
          for (int car = 0; car < schedules.size(); car++) {
            String id = Csv.text(schedules.cars().id(car));
            schedules
                .rawRuns()
                .forEach(
                    car,
                    (start, end, powerKw) ->
                        csv.writeRecord(
                            id,
                            times.format(start),
                            times.format(end),
                            Decimals.format(powerKw),
                            Decimals.format(powerKw * (end - start) / 3600)));
          }
        });
  }

  /** A series in the plain form. */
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
                Csv.text(problem.id()),
                Names.ofState(problem.action()),
                Csv.text(problem.reason()));
          }
        });
  }
}
