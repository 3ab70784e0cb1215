package org.flexhedra.domain.time;

import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.jspecify.annotations.Nullable;

/**
 * Values that each hold for a stretch of time, such as market prices or a metered load. Gaps and
 * conflicts are kept, and refused only when a horizon meets them. Times count in whole seconds.
 *
 * <p>A row with no end holds until the next row, and the last for one more interval (an hour, if it
 * is the only one). Where such rows come at a steady pace, a row that is left out is a gap.
 */
public final class DatedSeries implements Series {
  private static final long OPEN = Long.MIN_VALUE;
  private static final long HOUR = 3600;
  private static final int ROWS_FOR_A_LONG_STEP = 4;

  private final String source;
  // Sorted by start. A missing value is NaN.
  private final List<Row> rows;

  private record Row(long start, long end, double value, int line) {
    boolean isMissing() {
      return Double.isNaN(value);
    }
  }

  private DatedSeries(String source, List<Row> rows) {
    this.source = source;
    this.rows = rows;
  }

  /** Starts an empty series. Messages call it {@code sourceName}, which is usually a file's. */
  public static Builder builder(String sourceName) {
    return new Builder(sourceName);
  }

  /**
   * {@inheritDoc}
   *
   * <p>A step with one value gets exactly that value. Other means are rounded to 14 significant
   * digits, so that means that are equal on paper are equal here.
   */
  @Override
  public double[] meanPerStep(Horizon horizon) {
    Staircase stairs = staircase(horizon);
    StepMeans means = new StepMeans(horizon);
    for (int stair = 0; stair < stairs.size(); stair++) {
      means.holdUntil(stairs.startOf(stair + 1), stairs.valueOf(stair));
    }
    return means.values();
  }

  @Internal
  @Override
  public Staircase staircase(Horizon horizon) {
    long end = horizon.openSecondOf(horizon.steps());
    long covered = horizon.openSecondOf(0);
    Staircase.Builder stairs = new Staircase.Builder(covered);
    Row furthest = null;
    for (Row row : rows) {
      if (row.isMissing()) {
        continue;
      }
      long from = Math.max(row.start, horizon.openSecondOf(0));
      if (from > covered && covered < end) {
        throw furthest == null ? startsLate(row, horizon) : gap(furthest, row, horizon);
      }
      if (from >= end) {
        break;
      }
      if (furthest != null && from < Math.min(covered, row.end) && row.value != furthest.value) {
        throw conflict(furthest, row, from, horizon);
      }
      if (row.end > covered && covered < end) {
        covered = Math.min(row.end, end);
        stairs.holdUntil(covered, row.value);
      }
      if (furthest == null || row.end > furthest.end) {
        furthest = row;
      }
    }
    if (covered < end) {
      throw endsEarly(furthest, horizon);
    }
    return stairs.build();
  }

  /**
   * The length of the rows, if they are all alike. Otherwise the longest step of at most an hour
   * that has every change on a boundary, or 15 minutes if that would be under a minute.
   */
  @Override
  public Optional<Duration> resolution() {
    Row first = rows.get(0);
    long length = first.end - first.start;
    boolean even = length <= HOUR || (length <= 24 * HOUR && rows.size() >= ROWS_FOR_A_LONG_STEP);
    long divisor = HOUR;
    for (Row row : rows) {
      even &= row.end - row.start == length && (row.start - first.start) % length == 0;
      divisor = Spacing.commonDivisor(Spacing.commonDivisor(divisor, row.start), row.end);
    }
    return Optional.of(Duration.ofSeconds(even ? length : Spacing.usableStep(divisor)));
  }

  @Internal
  @Override
  public Optional<Instant> boundaryNear(ZonedDateTime time) {
    long first = rows.get(0).start;
    long seconds = resolution().orElseThrow().toSeconds();
    return rows.stream().allMatch(row -> (row.start - first) % seconds == 0)
        ? Optional.of(Instant.ofEpochSecond(first))
        : Optional.empty();
  }

  @Internal
  @Override
  public boolean changesWithinSteps(Horizon horizon) {
    double before = Double.NaN;
    for (Row row : rows) {
      if (!row.isMissing()) {
        boolean isInside =
            row.start > horizon.openSecondOf(0)
                && row.start < horizon.openSecondOf(horizon.steps());
        if (isInside
            && row.value != before
            && (row.start - horizon.startSecondOf(0)) % horizon.stepSeconds() != 0) {
          return true;
        }
        before = row.value;
      }
    }
    return false;
  }

  @Override
  public Optional<Interval> span() {
    List<Row> known = rows.stream().filter(row -> !row.isMissing()).toList();
    return Optional.of(
        new Interval(
            Instant.ofEpochSecond(known.get(0).start),
            Instant.ofEpochSecond(known.stream().mapToLong(Row::end).max().orElseThrow())));
  }

  private InvalidInputException startsLate(Row first, Horizon horizon) {
    return new InvalidInputException(
        ("%s starts at %s but the horizon starts at %s. Add earlier rows, or set "
                + Option.START
                + ".")
            .formatted(source, show(first.start, horizon), show(horizon.openSecondOf(0), horizon)));
  }

  private InvalidInputException endsEarly(@Nullable Row last, Horizon horizon) {
    if (last == null) {
      return new InvalidInputException(source + " has no values. Add some.");
    }
    return new InvalidInputException(
        ("%s ends at %s but the horizon runs to %s. Add later rows, or set " + Option.END + ".")
            .formatted(
                source,
                show(last.end, horizon),
                show(horizon.openSecondOf(horizon.steps()), horizon)));
  }

  private InvalidInputException gap(Row before, Row after, Horizon horizon) {
    String where = lines("between", before, after);
    for (Row row : rows) {
      if (row.isMissing() && row.line > 0 && row.start >= before.end && row.start < after.start) {
        where = " (line " + row.line + " has none)";
        break;
      }
    }
    return new InvalidInputException(
        ("%s has no value from %s to %s%s. Fill the gap, or plan around it with "
                + Option.START
                + " and "
                + Option.END
                + ".")
            .formatted(source, show(before.end, horizon), show(after.start, horizon), where));
  }

  private InvalidInputException conflict(Row first, Row second, long time, Horizon horizon) {
    return new InvalidInputException(
        "%s has two values at %s: %s and %s%s. Keep one of them."
            .formatted(
                source,
                show(time, horizon),
                Numbers.plain(first.value),
                Numbers.plain(second.value),
                lines("on", first, second)));
  }

  private static String lines(String preposition, Row first, Row second) {
    return first.line > 0 && second.line > 0 && first.line != second.line
        ? ", " + preposition + " lines " + first.line + " and " + second.line
        : "";
  }

  private static Part show(long second, Horizon horizon) {
    return Times.exact(Instant.ofEpochSecond(second), horizon.zone());
  }

  /** Collects rows, in any order. A line is for messages, and is 0 where there is no file. */
  public static final class Builder {
    private final String source;
    private final List<Row> rows = new ArrayList<>();

    private Builder(String source) {
      this.source = source;
    }

    /** Adds a value that holds until the next row. */
    public Builder add(Instant time, double value) {
      return add(time, value, 0);
    }

    /** Adds a value from a file's line that holds until the next row. */
    public Builder add(Instant time, double value, int line) {
      rows.add(new Row(time.getEpochSecond(), OPEN, finite(value, time, line), line));
      return this;
    }

    /** Adds a value that holds from {@code start} to {@code end}. */
    public Builder add(Instant start, Instant end, double value) {
      return add(start, end, value, 0);
    }

    /** Adds a value from a file's line that holds from {@code start} to {@code end}. */
    public Builder add(Instant start, Instant end, double value, int line) {
      return addClosed(start, end, finite(value, start, line), line);
    }

    /** Marks that there is no value from {@code time} until the next row. */
    public Builder addMissing(Instant time, int line) {
      rows.add(new Row(time.getEpochSecond(), OPEN, Double.NaN, line));
      return this;
    }

    /** Marks that a row has no value. Another row may still give one for the same time. */
    public Builder addMissing(Instant start, Instant end, int line) {
      return addClosed(start, end, Double.NaN, line);
    }

    /**
     * The series.
     *
     * @throws InvalidInputException if no row has a value
     */
    public DatedSeries build() {
      if (rows.stream().allMatch(Row::isMissing)) {
        throw new InvalidInputException(source + " has no values. Add some.");
      }
      List<Row> sorted = new ArrayList<>(rows);
      sorted.sort(Comparator.comparingLong(Row::start));
      if (sorted.stream().anyMatch(row -> row.end == OPEN)) {
        close(sorted);
      }
      return new DatedSeries(source, sorted);
    }

    private static void close(List<Row> sorted) {
      long[] starts = new long[sorted.size()];
      int count = 0;
      for (Row row : sorted) {
        if (count == 0 || starts[count - 1] != row.start) {
          starts[count++] = row.start;
        }
      }
      long[] distinct = Arrays.copyOf(starts, count);
      long[] holds = Spacing.holdSeconds(distinct);
      sorted.replaceAll(
          row -> {
            long hold = holds[Arrays.binarySearch(distinct, row.start)];
            return row.end == OPEN
                ? new Row(row.start, row.start + hold, row.value, row.line)
                : row;
          });
    }

    private Builder addClosed(Instant start, Instant end, double value, int line) {
      if (end.getEpochSecond() <= start.getEpochSecond()) {
        throw new InvalidInputException(
            place(line) + ": the end " + end + " is not after the start " + start + ".");
      }
      rows.add(new Row(start.getEpochSecond(), end.getEpochSecond(), value, line));
      return this;
    }

    private double finite(double value, Instant time, int line) {
      if (!Double.isFinite(value)) {
        throw new InvalidInputException(
            place(line) + ": the value at " + time + " is " + value + ". Give a finite number.");
      }
      return value + 0.0; // Turns -0 into 0.
    }

    private String place(int line) {
      return line > 0 ? source + ", line " + line : source;
    }
  }
}
