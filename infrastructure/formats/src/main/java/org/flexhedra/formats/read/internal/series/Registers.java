package org.flexhedra.formats.read.internal.series;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Table;

/** A meter's register counts on and on, so the load is in the differences of its readings. */
final class Registers {
  // The lowest value, as a multiple of the usual step from one value to the next.
  private static final double HIGH_LEVEL = 20;
  private static final double SURE_LEVEL = 1000;
  private static final int RISES_THAT_NO_LOAD_MAKES = 12;
  private static final int RISES_PER_RESET = 3;

  private static final int FEWEST_RISES_TO_SUSPECT = 3;

  private Registers() {}

  /** Whether energies are a register's readings. */
  enum Verdict {
    YES,
    NO,
    /** They never fall, but are too few to tell from a load that rises. */
    UNLIKELY,
    UNCLEAR
  }

  /**
   * Judges by the name and the values. A unit from the user says "each interval's" where they leave
   * it open.
   */
  static Verdict judge(
      Table table, ColumnName name, List<Timeline.Entry> entries, boolean hasChosenUnit) {
    double[] values = known(entries).stream().mapToDouble(Timeline.Entry::value).toArray();
    double[] rises =
        IntStream.range(1, values.length)
            .mapToDouble(at -> values[at] - values[at - 1])
            .filter(rise -> rise > 0)
            .sorted()
            .toArray();
    long falls =
        IntStream.range(1, values.length).filter(at -> values[at] < values[at - 1]).count();
    boolean hasSmallFall =
        IntStream.range(1, values.length)
            .anyMatch(at -> values[at] < values[at - 1] && values[at] > values[at - 1] / 2);
    boolean isCalledMeter = name.has(ColumnMeaning.METER);
    if (rises.length == 0) {
      return isCalledMeter && falls == 0 && !hasChosenUnit ? Verdict.UNCLEAR : Verdict.NO;
    }
    if (!hasChosenUnit
        && rises.length >= FEWEST_RISES_TO_SUSPECT
        && new Resets(table, name, known(entries)).explainEveryFall()) {
      return Verdict.UNCLEAR;
    }
    double level = values[0] / rises[rises.length / 2];
    if (falls * RISES_PER_RESET > rises.length
        || (hasSmallFall && falls * RISES_THAT_NO_LOAD_MAKES > rises.length)) {
      return isCalledMeter && level >= SURE_LEVEL && !hasChosenUnit ? Verdict.UNCLEAR : Verdict.NO;
    }
    boolean mayBeMeter =
        isCalledMeter
            || name.has(ColumnMeaning.TOTAL)
            || name.hasWord("import", "imported", "bezug");
    if ((mayBeMeter && level >= HIGH_LEVEL) || (level >= SURE_LEVEL && rises.length > 1)) {
      return Verdict.YES;
    }
    if (hasChosenUnit) {
      return Verdict.NO;
    }
    if (isCalledMeter && falls == 0 && rises.length > 1) {
      return Verdict.YES;
    }
    boolean isSuspect =
        (mayBeMeter || level >= HIGH_LEVEL)
            ? rises.length >= FEWEST_RISES_TO_SUSPECT
            : rises.length >= RISES_THAT_NO_LOAD_MAKES;
    if (isSuspect && (falls == 0 || level >= HIGH_LEVEL || isCalledMeter)) {
      return Verdict.UNCLEAR;
    }
    return falls == 0 && rises.length >= FEWEST_RISES_TO_SUSPECT ? Verdict.UNLIKELY : Verdict.NO;
  }

  /** The energy from each reading to the next. With {@code atEnds}, a row was read as it ended. */
  static List<Timeline.Entry> differences(
      Table table,
      ColumnName name,
      List<Timeline.Entry> entries,
      boolean atEnds,
      boolean runsAtNight) {
    List<Timeline.Entry> readings = known(entries);
    List<Timeline.Entry> used = new ArrayList<>();
    double[] energies = new Resets(table, name, readings).energies(runsAtNight);
    int firstFall = 0;
    for (int index = 1; index < readings.size(); index++) {
      Timeline.Entry from = readings.get(index - 1);
      Timeline.Entry to = readings.get(index);
      double kwh = energies[index];
      boolean isKnown = !Double.isNaN(kwh);
      firstFall = firstFall == 0 && !isKnown ? to.line() : firstFall;
      if (time(to, atEnds).isAfter(time(from, atEnds))) {
        used.add(new Timeline.Entry(time(from, atEnds), time(to, atEnds), kwh, to.line()));
      } else if (to.value() != from.value()) {
        throw table
            .source()
            .refusal(
                to.line(),
                "the meter has another reading for this time, on line "
                    + from.line()
                    + ". Keep one of them.");
      }
    }
    if (firstFall > 0) {
      table.warn(
          "has a meter's reading that falls, first on line "
              + firstFall
              + ". The load there is not known.");
    }
    return used;
  }

  private static Instant time(Timeline.Entry reading, boolean atEnd) {
    return atEnd ? Objects.requireNonNullElse(reading.end(), reading.start()) : reading.start();
  }

  private static List<Timeline.Entry> known(List<Timeline.Entry> entries) {
    return entries.stream()
        .filter(entry -> !Double.isNaN(entry.value()))
        .sorted(Comparator.comparing(Timeline.Entry::start))
        .toList();
  }
}
