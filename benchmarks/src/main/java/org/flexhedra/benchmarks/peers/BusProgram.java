package org.flexhedra.benchmarks.peers;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.benchmarks.work.BusDepot;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.time.Horizon;

/**
 * The {@link BusDepot} as one LP for another solver. Each step of a stay has the kWh in, and the
 * kWh stored at its end.
 */
final class BusProgram {
  private BusProgram() {}

  static Program of(Workload work) {
    Horizon horizon = work.horizon;
    Program.Builder program = Program.builder();
    List<IntStream.Builder> byStep =
        Stream.generate(IntStream::builder).limit(horizon.steps()).toList();
    Map<String, IntStream.Builder> byChargerAndStep = new LinkedHashMap<>();
    double percentKwh = BusDepot.BATTERY_KWH / 100;
    double fallKwPerKwh =
        (BusDepot.CHARGER_KW - BusDepot.LAST_KW) / ((100 - BusDepot.KNEE_SOC) * percentKwh);
    Session before = null;
    int stored = -1;
    for (Session stay : work.fleet) {
      Battery battery = stay.battery().orElseThrow();
      double usedKwh = 0;
      if (before == null || !before.vehicle().equals(stay.vehicle())) {
        stored = program.variable(percentKwh * battery.soc(), percentKwh * battery.soc(), 0);
      } else {
        usedKwh = before.tripKwh().orElseThrow();
      }
      long departure = stay.departure().getEpochSecond();
      for (int step = 0; step < horizon.steps(); step++) {
        long end = horizon.startSecondOf(step + 1);
        double hours =
            (Math.min(departure, end)
                    - Math.max(stay.arrival().getEpochSecond(), horizon.startSecondOf(step)))
                / 3600.0;
        if (hours > 0) {
          int in = program.variable(0, stay.maxPowerKw() * hours, work.prices[step]);
          int after =
              program.variable(
                  end < departure
                      ? 0
                      : percentKwh * battery.minSoc() + stay.tripKwh().orElseThrow(),
                  BusDepot.BATTERY_KWH,
                  0);
          program.row(
              usedKwh,
              usedKwh,
              new int[] {stored, in, after},
              1,
              battery.efficiencyPercent() / 100,
              -1);
          // The curve only falls, so it binds at a step's end.
          program.row(
              Double.NEGATIVE_INFINITY,
              BusDepot.LAST_KW + fallKwPerKwh * BusDepot.BATTERY_KWH,
              new int[] {in, after},
              1 / hours,
              fallKwPerKwh);
          byStep.get(step).add(in);
          byChargerAndStep
              .computeIfAbsent(
                  stay.circuit().orElseThrow() + "/" + step, key -> IntStream.builder())
              .add(in);
          stored = after;
          usedKwh = 0;
        }
      }
      before = stay;
    }
    byChargerAndStep.values().stream()
        .map(own -> own.build().toArray())
        .filter(variables -> variables.length > 1)
        .forEach(
            variables ->
                program.row(
                    Double.NEGATIVE_INFINITY,
                    BusDepot.CHARGER_KW * horizon.stepHours(),
                    variables,
                    Vectors.filled(variables.length, 1)));
    int[] peaks =
        BusDepot.PEAKS.stream()
            .mapToInt(peak -> program.variable(0, Double.POSITIVE_INFINITY, peak.pricePerKw()))
            .toArray();
    for (int step = 0; step < horizon.steps(); step++) {
      int loadKw = program.variable(0, Double.POSITIVE_INFINITY, 0);
      int[] variables = byStep.get(step).add(loadKw).build().toArray();
      program.row(
          0,
          0,
          variables,
          IntStream.of(variables)
              .mapToDouble(variable -> variable == loadKw ? -horizon.stepHours() : 1)
              .toArray());
      for (int peak = 0; peak < peaks.length; peak++) {
        int hour = step / 4 % 24;
        if (hour >= BusDepot.PEAKS.get(peak).fromHour()
            && hour < BusDepot.PEAKS.get(peak).toHour()) {
          program.row(Double.NEGATIVE_INFINITY, 0, new int[] {loadKw, peaks[peak]}, 1, -1);
        }
      }
    }
    return program.build();
  }
}
