package org.flexhedra.formats.ocpp;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.SessionLog;
import org.flexhedra.formats.read.SessionOptions;
import org.flexhedra.formats.read.SessionReader;
import org.flexhedra.formats.read.internal.cells.IsoStamps;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.report.PlanFiles;
import org.jspecify.annotations.Nullable;

/** Reads back the files that a plan or a share wrote. */
public final class StoredPlan {
  static final String REMAKE = " Make the folder again with flexhedra plan --out.";

  private StoredPlan() {}

  /**
   * Starts a request for the plan's profiles.
   *
   * @param files opens one of the plan's files by its name
   */
  public static ProfileRequest.Builder read(Function<String, Input> files) {
    StoredFuses fuses = StoredFuses.read(files);
    StoredCars cars = carsOf(files);
    return fuses.addTo(ProfileRequest.builder(cars.fleet, cars.runs::get, List.of()));
  }

  /**
   * Each car's runs by its id, as the previous plan of a request takes them.
   *
   * @param files opens one of the plan's files by its name
   */
  public static Map<String, List<Run>> schedules(Function<String, Input> files) {
    StoredCars cars = carsOf(files);
    return IntStream.range(0, cars.fleet.size())
        .boxed()
        .collect(Collectors.toMap(cars.fleet::id, cars.runs::get));
  }

  private record StoredCars(Fleet fleet, List<List<Run>> runs) {}

  private static StoredCars carsOf(Function<String, Input> files) {
    Fleet fleet;
    try (Input planned = files.apply(PlanFiles.PLANNED)) {
      SessionLog log = SessionReader.read(planned, SessionOptions.builder().build());
      log.skipped().stream()
          .findFirst()
          .ifPresent(
              row -> {
                throw new InvalidInputException(
                    planned.name() + ", line " + row.line() + ": " + row.reason() + "." + REMAKE);
              });
      fleet = log.fleet();
    }
    List<List<Run>> runs =
        Stream.<List<Run>>generate(() -> new ArrayList<>(2)).limit(fleet.size()).toList();
    try (Input schedules = files.apply(PlanFiles.SCHEDULES)) {
      long line = 1;
      try (CsvReader<NamedCsvRecord> rows =
          CsvReader.builder().detectBomHeader(true).ofNamedCsvRecord(schedules.open())) {
        for (NamedCsvRecord row : rows) {
          line = row.getStartingLineNumber();
          add(row, fleet, runs);
        }
      } catch (IOException
          | UncheckedIOException
          | CsvParseException
          | DateTimeException
          | NoSuchElementException
          | IllegalArgumentException wrong) {
        throw new InvalidInputException(
            schedules.name()
                + ", line "
                + line
                + ", is no run of a planned session, inside its stay and its power and after its"
                + " last run; or a spreadsheet has changed the file's separators, header or times."
                + REMAKE,
            wrong);
      }
    }
    return new StoredCars(fleet, runs);
  }

  /**
   * The same for files that nobody has changed or sorted. They are read a car at a time, as often
   * as is needed.
   */
  @Internal
  public static ProfileRequest.Builder stream(
      Function<String, Input> files, Input planned, Input schedules) {
    StoredFuses fuses = StoredFuses.read(files);
    return fuses.addTo(ProfileRequest.ofCars(new StreamedCars(planned, schedules), List.of()));
  }

  private record StreamedCars(Input planned, Input schedules)
      implements ProfileRequest.PlannedCars {
    @Override
    public void forEachSession(Consumer<Session> action) {
      SessionReader.stream(planned, SessionOptions.builder().build(), action);
    }

    @Override
    public void forEach(BiConsumer<Session, List<Run>> action) {
      try (CsvReader<NamedCsvRecord> table =
          CsvReader.builder().ofNamedCsvRecord(schedules.open())) {
        Iterator<NamedCsvRecord> rows = table.iterator();
        @Nullable NamedCsvRecord[] next = {rows.hasNext() ? rows.next() : null};
        forEachSession(
            session -> {
              List<Run> runs = new ArrayList<>(2);
              for (NamedCsvRecord row = next[0];
                  row != null && FormulaGuard.removed(row.getField("id")).equals(session.id());
                  row = next[0]) {
                runs.add(
                    new Run(
                        time(row.getField("start")),
                        time(row.getField("end")),
                        Math.min(
                            Double.parseDouble(row.getField("power_kw")), session.maxPowerKw())));
                next[0] = rows.hasNext() ? rows.next() : null;
              }
              action.accept(session, runs);
            });
        if (next[0] != null) {
          throw new IllegalStateException("The schedules are not in the order of the sessions.");
        }
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
  }

  private static void add(NamedCsvRecord row, Fleet fleet, List<List<Run>> runs) {
    int car = fleet.indexOf(FormulaGuard.removed(row.getField("id"))).orElseThrow();
    Run run =
        new Run(
            time(row.getField("start")),
            time(row.getField("end")),
            Double.parseDouble(row.getField("power_kw")));
    List<Run> own = runs.get(car);
    long free =
        own.isEmpty() ? fleet.arrivalSecond(car) : own.get(own.size() - 1).end().getEpochSecond();
    if (!(run.start().getEpochSecond() >= free
        && run.end().isAfter(run.start())
        && run.end().getEpochSecond() <= fleet.departureSecond(car)
        && run.powerKw() != 0
        && -run.powerKw()
            <= (run.powerKw() < 0 ? maxDischargeKw(fleet, car) : 0) * (1 + 1e-8) + 1e-5
        && run.powerKw() <= fleet.maxPowerKw(car) * (1 + 1e-8) + 1e-5)) {
      throw new IllegalArgumentException(run.toString());
    }
    own.add(new Run(run.start(), run.end(), Math.min(run.powerKw(), fleet.maxPowerKw(car))));
  }

  private static double maxDischargeKw(Fleet fleet, int car) {
    Battery battery = fleet.battery(car);
    return battery == null ? 0 : battery.maxDischargeKw();
  }

  /** A time as a plan writes it. */
  @Internal
  public static Instant time(String text) {
    // The JDK's parser would take most of the time of a large plan's payloads.
    Stamp stamp = IsoStamps.parse(text);
    long day = stamp == null || !stamp.hasOffset() ? Stamp.NONE : stamp.epochDay(false);
    return stamp == null || day == Stamp.NONE
        ? OffsetDateTime.parse(text).toInstant()
        : Instant.ofEpochSecond(
            day * Stamp.DAY_SECONDS + stamp.secondOfDay() - stamp.offsetSeconds());
  }
}
