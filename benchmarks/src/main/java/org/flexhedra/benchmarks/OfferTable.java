package org.flexhedra.benchmarks;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.flexhedra.application.OfferRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.benchmarks.race.Median;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.benchmarks.work.Population;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.SessionOptions;
import org.flexhedra.formats.read.SessionReader;
import org.flexhedra.formats.write.SessionsCsv;

/** An offer from a long history, beside the time of only reading that history. */
final class OfferTable {
  private static final int DAYS = 40;
  private static final int STEPS = 96;

  private OfferTable() {}

  static String run(boolean smallest, Path out) throws IOException {
    int cars = smallest ? 20 : 20_000;
    Horizon day = Population.horizon(STEPS);
    LocalDate first = LocalDate.ofInstant(day.start(), ZoneOffset.UTC).minusDays(DAYS);
    Path log = Files.createTempFile(out, "history", ".csv");
    List<Double> reading = new ArrayList<>();
    List<Double> offering = new ArrayList<>();
    try {
      try (OutputStream file = Files.newOutputStream(log)) {
        SessionsCsv.plain(
                FleetProfile.history(
                    first,
                    DAYS,
                    1,
                    (date, seed) -> FleetProfile.HOME.sessions(cars, seed, date, ZoneOffset.UTC)),
                ZoneOffset.UTC)
            .writeTo(file);
      }
      // The two take turns, so that a slow minute of the machine hits both.
      for (int run = 0; run < (smallest ? 1 : 7); run++) {
        long start = System.nanoTime();
        Fleet history = read(log);
        long read = System.nanoTime();
        Planner.standard()
            .offer(
                OfferRequest.builder(history, day)
                    .days(EnumSet.allOf(DayOfWeek.class))
                    .learnFrom(DAYS)
                    .prices(Series.perStep(Workload.prices(STEPS)))
                    .reservePrice(Series.constant(0.03))
                    .build());
        reading.add((read - start) / 1e9);
        offering.add((System.nanoTime() - read) / 1e9);
      }
    } finally {
      Files.delete(log);
    }
    MarkdownTable table =
        new MarkdownTable(
            0,
            "days",
            "cars a day",
            "steps",
            "seconds to read",
            "seconds to offer",
            "times as long");
    table.row(
        Numbers.count(DAYS),
        Numbers.count(cars),
        Numbers.count(STEPS),
        MarkdownTable.figure(Median.of(reading)),
        MarkdownTable.figure(Median.of(offering)),
        MarkdownTable.figure(Median.of(offering) / Median.of(reading)));
    return table.toString();
  }

  private static Fleet read(Path log) {
    try (Input input = Input.ofFile(log)) {
      return SessionReader.read(input, SessionOptions.builder().zone(ZoneOffset.UTC).build())
          .fleet();
    }
  }
}
