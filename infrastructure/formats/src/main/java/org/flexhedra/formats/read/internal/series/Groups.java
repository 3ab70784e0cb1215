package org.flexhedra.formats.read.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.columns.TimeShape;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** The series that share a table's rows: one for each price area, auction or payment method. */
final class Groups {
  private static final int MOST = 10_000;
  // A label tells series apart if times repeat without it. A clock change repeats far fewer.
  private static final double REPEATS_OF_SEVERAL_SERIES = 1.5;
  private static final int MOST_LABELS_TRIED = 12;
  private static final String LATER_AUCTION = "sequence ";

  private final Table table;
  private final List<Integer> columns;
  private final boolean isTariff;

  /** Finds the labels. The columns of {@code times} say when a row holds. */
  Groups(Table table, List<Integer> times, Choice choice) {
    this.table = table;
    List<Integer> free =
        table.columns(name -> true).stream()
            .filter(at -> !times.contains(at) && !table.name(at).has(ColumnMeaning.UNIT))
            .toList();
    this.isTariff =
        times.stream().noneMatch(column -> column >= 0 && TimeShape.of(table, column).isDated());
    this.columns = new ArrayList<>(free.stream().filter(this::isCalledGroup).toList());
    List<Integer> labels =
        new ArrayList<>(
            free.stream().filter(at -> !columns.contains(at) && mayBeLabel(at)).toList());
    // Names are what a user would type, so they are tried before numbers.
    labels.sort(
        Comparator.comparing((Integer at) -> NumberColumn.hasNumbers(table, at))
            .thenComparing(
                at ->
                    table.head().stream()
                        .map(row -> row.text(at))
                        .distinct()
                        .noneMatch(Groups::isPrice)));
    addThoseThatTellRowsApart(times, labels.subList(0, Math.min(labels.size(), MOST_LABELS_TRIED)));
    labels.stream()
        .filter(at -> !columns.contains(at) && tellsDirection(at))
        .limit(1)
        .toList()
        .forEach(columns::add);
    if (choice.hasName() && table.columns(name -> choice.fit(name.text()) > 0).isEmpty()) {
      labels.stream()
          .filter(
              at ->
                  !columns.contains(at)
                      && table.head().stream().anyMatch(row -> choice.fit(row.text(at)) > 1))
          .limit(1)
          .toList()
          .forEach(columns::add);
    }
  }

  /** Whether a group is an auction other than the day-ahead one. */
  static boolean isSecondChoice(List<String> group) {
    return group.stream()
        .anyMatch(label -> label.startsWith(LATER_AUCTION) || label.startsWith("intraday"));
  }

  /** Whether a label calls its rows the price, as "LMP" does beside "MCC" and "MCL". */
  static boolean isPrice(String label) {
    ColumnName name = new ColumnName(label);
    return name.has(ColumnMeaning.PRICE) && name.hasOnly(ColumnMeaning.PRICE, ColumnMeaning.TOTAL);
  }

  List<Integer> columns() {
    return columns;
  }

  /** The labels of a row's group, which are none if the table has one series. */
  List<String> of(Row row) {
    List<String> labels = new ArrayList<>(columns.size());
    for (int column : columns) {
      String label =
          table.name(column).has(ColumnMeaning.SEQUENCE)
              ? auction(row.text(column))
              : row.text(column);
      if (!label.isEmpty()) {
        labels.add(label);
      }
    }
    return labels;
  }

  /** Every group among the rows that have a time in this column. */
  List<List<String>> all(int timeColumn) {
    Set<List<String>> groups = new LinkedHashSet<>();
    if (!columns.isEmpty()) {
      table.scan(
          row -> {
            if ((timeColumn < 0 || Cells.hasDigit(row.text(timeColumn)))
                && groups.add(of(row))
                && groups.size() > MOST) {
              throw table
                  .source()
                  .refusal(
                      "has more than 10,000 different series in "
                          + table.listed(columns)
                          + ". Keep the rows of one.");
            }
            return true;
          });
    }
    return groups.isEmpty() ? List.of(List.of()) : List.copyOf(groups);
  }

  private boolean isCalledGroup(int column) {
    ColumnName name = table.name(column);
    if (name.has(ColumnMeaning.SEQUENCE)) {
      return name.unit().isUnknown() && isAuctions(column);
    }
    if (name.has(ColumnMeaning.SEASON) && isTariff) {
      return name.unit().isUnknown() && !name.has(ColumnMeaning.PRICE);
    }
    if (name.text().equals("series")) {
      return true;
    }
    // Sensors report at their own times, so no repeated time shows that there are several.
    return (name.has(ColumnMeaning.GROUP) || name.hasWord("entity", "sensor", "topic", "statistic"))
        && name.unit().isUnknown()
        && !NumberColumn.hasNumbers(table, column);
  }

  private boolean mayBeLabel(int column) {
    ColumnName name = table.name(column);
    boolean isId =
        (name.has(ColumnMeaning.ID, ColumnMeaning.METER)
                || name.hasWord("node", "channel", "mpan", "ean", "nmi"))
            && table.sample(column).stream()
                .allMatch(
                    row ->
                        row.text(column)
                            .matches(
                                name.has(ColumnMeaning.METER) && !name.has(ColumnMeaning.ID)
                                    ? "\\d{9,}"
                                    : "\\d*"));
    boolean isName = name.unit().isUnknown() && (isId || !NumberColumn.hasNumbers(table, column));
    return isName
        && !name.hasWord("dst", "repeated")
        && table.head().stream()
            .map(row -> row.text(column))
            .anyMatch(cell -> !cell.isEmpty() && (isId || !Stamp.isDated(cell)));
  }

  /** Whether some rows are drawn and some fed in, which their signs do not show. */
  private boolean tellsDirection(int column) {
    List<String> labels = table.head().stream().map(row -> row.text(column)).distinct().toList();
    return (labels.stream().map(Track::isGenerationLabel).distinct().count() > 1
            || Directions.areBothAmong(labels))
        && table.head().stream()
            .flatMap(row -> row.filled().stream())
            .noneMatch(cell -> cell.matches("-\\d.*"));
  }

  private void addThoseThatTellRowsApart(List<Integer> times, List<Integer> labels) {
    if (labels.isEmpty()) {
      return;
    }
    long[] keys = keys(times, -1);
    long distinct = distinct(keys);
    for (int label : labels) {
      long with =
          keys.length < REPEATS_OF_SEVERAL_SERIES * distinct ? 0 : distinct(keys(times, label));
      // A row's own id tells all rows apart, and names no series.
      if (with >= REPEATS_OF_SEVERAL_SERIES * distinct
          && (distinct == 1 || distinct(hashes(List.of(label))) < keys.length)) {
        columns.add(label);
        distinct = with;
      }
    }
  }

  /** For each row, a hash of its time, its group so far and one more label. */
  private long[] keys(List<Integer> times, int label) {
    List<Integer> all = new ArrayList<>(times);
    all.addAll(columns);
    all.add(label);
    return hashes(all);
  }

  private long[] hashes(List<Integer> hashed) {
    LongStream.Builder hashes = LongStream.builder();
    table.scan(
        row -> {
          long hash = 0;
          for (int column : hashed) {
            hash = (hash + row.text(column).hashCode()) * 0x9E3779B97F4A7C15L;
          }
          hashes.add(hash);
          return true;
        });
    return hashes.build().toArray();
  }

  private static long distinct(long[] keys) {
    Arrays.sort(keys);
    return IntStream.range(0, keys.length)
        .filter(at -> at == 0 || keys[at] != keys[at - 1])
        .count();
  }

  // A column that merely counts the rows may be called a sequence too.
  private boolean isAuctions(int column) {
    List<Row> sample = table.sample(column);
    long distinct = sample.stream().map(row -> row.text(column)).distinct().count();
    return distinct == 1
        || distinct < sample.size()
        || sample.stream().anyMatch(row -> ColumnName.key(row.text(column)).contains("sequence"));
  }

  private static String auction(String cell) {
    String number = ColumnName.key(cell).replace("sequence", "");
    if (number.isEmpty() || number.equals("1") || number.equals("without")) {
      return "";
    }
    return Cells.wholeNumber(number) >= 0 ? LATER_AUCTION + number : cell;
  }
}
