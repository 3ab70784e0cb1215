package org.flexhedra.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.flexhedra.benchmarks.work.Population;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.SessionOptions;
import org.flexhedra.formats.read.SessionReader;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.write.OutputFolder;
import org.flexhedra.formats.write.PlanCsv;
import org.flexhedra.formats.write.SessionsCsv;

/** A process that plans nothing: it reads a log, and writes as many rows as a plan of it has. */
public final class CopyRun {
  private CopyRun() {}

  /** Takes the log, the folder to write, and the number of runs. */
  public static void main(String[] args) {
    Fleet fleet;
    try (Input log = Input.ofFile(Path.of(args[0]), args[0])) {
      fleet = SessionReader.read(log, SessionOptions.builder().build()).fleet();
    }
    long runs = Long.parseLong(args[2]);
    // The writers ask for schedules. On one step, those take next to nothing.
    Cars cars = new Cars(fleet, Population.horizon(1), false);
    long noon = cars.horizon.startSecondOf(0);
    Schedules madeUp =
        new Schedules(
            new StepEnergies(cars),
            (car, sink) -> {
              for (long run = runs * car / cars.size; run < runs * (car + 1) / cars.size; run++) {
                sink.run(
                    noon + 1800 * (run % 48), noon + 1800 * (run % 48 + 1), fleet.maxPowerKw(car));
              }
            });
    OutputFolder.check(Path.of(args[1]), PlanFiles.NAMES, List.of())
        .write(
            Map.of(
                PlanFiles.SCHEDULES,
                PlanCsv.schedules(madeUp),
                PlanFiles.PLANNED,
                SessionsCsv.planned(madeUp)));
  }
}
