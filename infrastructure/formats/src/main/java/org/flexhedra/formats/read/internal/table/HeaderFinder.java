package org.flexhedra.formats.read.internal.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Numeral;
import org.flexhedra.formats.read.internal.cells.Span;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.source.Source;
import org.jspecify.annotations.Nullable;

/** Finds the header among titles and notes: the row with the most known names, above data. */
final class HeaderFinder {
  private static final int PER_NAME = 2;
  private static final int FOR_DATA_BELOW = 5;
  private static final int MOST_PREAMBLE_ROWS = 12;

  private final List<Choice> chosen;
  private final String plainHeader;

  private final boolean wantsSeries;
  private final @Nullable Predicate<String> isOwnName;

  HeaderFinder(List<Choice> chosen, String plainHeader, boolean wantsSeries) {
    this(chosen, plainHeader, wantsSeries, null);
  }

  /**
   * For a table of names and no times, whose rows can look like a header. Only its own names count
   * there.
   */
  HeaderFinder(Predicate<String> isOwnName, String plainHeader) {
    this(List.of(), plainHeader, false, isOwnName);
  }

  private HeaderFinder(
      List<Choice> chosen,
      String plainHeader,
      boolean wantsSeries,
      @Nullable Predicate<String> isOwnName) {
    this.isOwnName = isOwnName;
    this.wantsSeries = wantsSeries;
    this.chosen = chosen;
    this.plainHeader = plainHeader;
  }

  boolean wantsSeries() {
    return wantsSeries;
  }

  @Nullable Header find(List<Row> rows) {
    if (isOwnName != null) {
      return rows.stream()
          .filter(row -> score(row.filled()) >= 2 * PER_NAME)
          .findFirst()
          .map(row -> new Header(row.cells(), row.line(), List.of(), score(row.filled())))
          .orElse(null);
    }
    Header best = null;
    int bestIndex = 0;
    List<String> bestCells = List.of();
    for (int index = 0; index < rows.size(); index++) {
      Row row = rows.get(index);
      boolean isWide = wantsSeries && isWide(row);
      if ((isWide || mayBeHeader(row)) && !row.cells().equals(bestCells)) {
        boolean hasUnits = index + 1 < rows.size() && isUnits(rows.get(index + 1), row);
        int last = hasUnits ? index + 1 : index;
        boolean dataBelow = last + 1 < rows.size() && hasTime(rows.get(last + 1));
        int score =
            (isWide ? 2 * PER_NAME : score(row.filled())) + (dataBelow ? FOR_DATA_BELOW : 0);
        boolean isTable = wantsSeries && best != null && isPreamble(rows, bestIndex, index, last);
        if (isTable || score > (best == null ? 0 : best.score())) {
          best = header(rows, index, last, best == null ? score : Math.max(score, best.score()));
          bestIndex = index;
          bestCells = row.cells();
        }
        index = last;
      }
    }
    return best != null && wantsSeries && !isWide(rows.get(bestIndex))
        ? StackedHeader.around(rows, bestIndex, best)
        : best;
  }

  /**
   * Whether the header at {@code early} heads only a few rows about the meter or the export, as the
   * rows from {@code late} to {@code last} head a longer table of another shape.
   */
  private boolean isPreamble(List<Row> rows, int early, int late, int last) {
    List<Row> few = rows.subList(early + 1, late).stream().filter(HeaderFinder::hasTime).toList();
    List<Row> many = rows.stream().skip(last + 1L).takeWhile(HeaderFinder::hasTime).toList();
    Row header = rows.get(late);
    return !few.isEmpty()
        && few.size() <= MOST_PREAMBLE_ROWS
        && many.size() > few.size()
        && header.filled().stream().noneMatch(cell -> isValue(cell) || isTime(cell))
        && many.stream().anyMatch(row -> row.width() == header.width())
        && !kinds(few.get(0)).equals(kinds(many.get(0)))
        && (header.width() != rows.get(early).width()
            || !times(few.get(0)).equals(times(many.get(0)))
            || score(header.filled()) >= 2 * PER_NAME);
  }

  private static List<Boolean> times(Row row) {
    return row.cells().stream().map(cell -> !isValue(cell) && isTime(cell)).toList();
  }

  private static List<Integer> kinds(Row row) {
    return row.cells().stream().map(cell -> isValue(cell) ? 0 : isTime(cell) ? 1 : 2).toList();
  }

  /** How much these cells look like the names of columns. */
  int score(List<String> cells) {
    if (isOwnName != null) {
      return PER_NAME * (int) cells.stream().filter(isOwnName).count();
    }
    int score = 0;
    for (String cell : cells) {
      if (isValue(cell)) {
        score -= PER_NAME;
      } else if (new ColumnName(cell).isRecognised() || isChosen(cell)) {
        score += PER_NAME;
      }
    }
    return score;
  }

  InvalidInputException noHeader(Source source) {
    return source.refusal(
        "has no header: none of its first 100 rows names the columns. Start it with a line such as "
            + plainHeader
            + ".");
  }

  private boolean isChosen(String cell) {
    return chosen.stream().anyMatch(choice -> choice.fit(cell) > 0);
  }

  private static Header header(List<Row> rows, int index, int last, int score) {
    List<String> names = new ArrayList<>(rows.get(index).cells());
    List<String> filled = rows.get(index).filled();
    if (index > 0
        && rows.get(index - 1).filled().size() > 1
        && new HashSet<>(filled).size() < filled.size()) {
      addGroups(names, rows.get(index - 1));
    }
    for (int column = 0; last > index && column < names.size(); column++) {
      String unit = rows.get(last).text(column);
      if (!Cells.isMissing(unit)) {
        names.set(column, (names.get(column) + " (" + unit + ")").strip());
      }
    }
    List<String> preamble = new ArrayList<>();
    rows.subList(0, index).forEach(row -> preamble.addAll(row.filled()));
    return new Header(names, rows.get(last).line(), preamble, score);
  }

  // "Start" and "End", each above its own "Date" and "Time".
  private static void addGroups(List<String> names, Row above) {
    Map<String, Integer> uses = new HashMap<>();
    names.forEach(name -> uses.merge(name, 1, Integer::sum));
    String group = "";
    for (int column = 0; column < names.size(); column++) {
      group = above.text(column).isEmpty() ? group : above.text(column);
      String name = names.get(column);
      if (name.isEmpty() || uses.getOrDefault(name, 0) > 1) {
        names.set(column, (name.isEmpty() ? above.text(column) : group + " " + name).strip());
      }
    }
  }

  private static boolean mayBeHeader(Row row) {
    for (String cell : row.cells()) {
      Stamp stamp = Cells.hasDigit(cell) ? Stamp.parse(cell) : null;
      if (stamp != null && stamp.hasDate()) {
        return false;
      }
    }
    // A data frame's index has no name.
    return row.width() >= 2;
  }

  /** Whether a row heads a column for each hour by its number, or for each of several dates. */
  private static boolean isWide(Row row) {
    int counted = 0;
    int dates = 0;
    for (int column = 1; column < row.width(); column++) {
      int number = Cells.wholeNumber(row.text(column));
      counted += number > 0 && number == Cells.wholeNumber(row.text(column - 1)) + 1 ? 1 : 0;
      dates += Stamp.isDated(row.text(column)) ? 1 : 0;
    }
    boolean startsWithName = !Cells.hasDigit(row.text(0));
    return startsWithName
        && ((counted >= 22 && dates == 0)
            || (dates >= 2
                && dates == row.width() - 1
                && (row.text(0).isEmpty()
                    || new ColumnName(row.text(0))
                        .has(ColumnMeaning.TIME, ColumnMeaning.HOUR, ColumnMeaning.PERIOD))));
  }

  private static boolean isUnits(Row row, Row header) {
    boolean hasUnit = false;
    for (int column = 0; column < row.width(); column++) {
      String cell = row.text(column);
      if (Numeral.parse(cell) != null || isTime(cell)) {
        return false;
      }
      ColumnName name = new ColumnName(cell);
      boolean namesTime =
          name.isStart() || name.isEnd() || name.has(ColumnMeaning.DATE, ColumnMeaning.TIME);
      ColumnName above = new ColumnName(header.text(column));
      if (namesTime
          && !(above.has(ColumnMeaning.DATE, ColumnMeaning.TIME) && name.zone() != null)) {
        return false;
      }
      hasUnit |= !name.unit().isUnknown();
    }
    return (hasUnit || hasOnlyOtherUnits(row)) && row.width() <= header.cells().size();
  }

  /** Units that cannot be converted must reach the column's name too, so that they are refused. */
  private static boolean hasOnlyOtherUnits(Row row) {
    List<String> cells =
        row.filled().stream()
            .filter(cell -> !Cells.isMissing(cell) && !new ColumnName(cell).has(ColumnMeaning.UNIT))
            .toList();
    return !cells.isEmpty()
        && cells.stream()
            .allMatch(cell -> Unit.parse(cell) != null || isOtherMeasure(new ColumnName(cell)));
  }

  private static boolean isOtherMeasure(ColumnName name) {
    return name.has(ColumnMeaning.OTHER_MEASURE) && name.hasOnly(ColumnMeaning.OTHER_MEASURE);
  }

  private static boolean hasTime(Row row) {
    return row.filled().stream().anyMatch(HeaderFinder::isTime);
  }

  private static boolean isTime(String cell) {
    return Cells.hasDigit(cell) && (Stamp.parse(cell) != null || Span.parse(cell) != null);
  }

  private static boolean isValue(String cell) {
    Numeral number = Numeral.parse(cell);
    return number != null && number.beside().isEmpty();
  }
}
