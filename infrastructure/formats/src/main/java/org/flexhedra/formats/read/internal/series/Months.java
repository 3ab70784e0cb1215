package org.flexhedra.formats.read.internal.series;

import java.time.LocalDate;
import java.time.Month;
import java.time.MonthDay;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexhedra.formats.read.internal.cells.CalendarWords;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.jspecify.annotations.Nullable;

/**
 * Reads parts of the year, such as {@code Jun-Sep}, {@code 6-9}, {@code Dec, Jan}, {@code Q1} or
 * {@code 15 Oct - 14 Apr}.
 */
public final class Months {
  private static final Pattern DAY =
      Pattern.compile(
          "(?:(\\d{1,2})(?:st|nd|rd|th|\\.)? ?)?([a-z]+)\\.?(?: (\\d{1,2})(?:st|nd|rd|th)?)?");
  private static final Set<String> ALL =
      Set.of("", "all", "allyear", "yearround", "any", "alle", "ganzjahrig");

  private Months() {}

  /** Whether a text names a part of the year, and nothing else. */
  static boolean names(String text) {
    return !ALL.contains(ColumnName.key(text)) && parse(text) != null;
  }

  /** The dates in a cell, or null if any part of it is not understood. */
  public static @Nullable Predicate<LocalDate> parse(String cell) {
    if (ALL.contains(ColumnName.key(cell))) {
      return date -> true;
    }
    // "Summer (Jun-Sep)" says it in the brackets.
    String text =
        Cells.fold(cell.replace('–', '-').replaceFirst(".*\\((.+)\\)", "$1"))
            .toLowerCase(Locale.ROOT)
            .replaceAll(" (?:to|through|thru|bis) ", "-")
            .replace(" and ", ",");
    Predicate<LocalDate> dates = date -> false;
    for (String range : Cells.split(text, ",;&+|")) {
      List<String> ends = Cells.split(range, "-");
      MonthDay first = ends.isEmpty() || ends.size() > 2 ? null : day(ends.get(0), false);
      MonthDay last = first == null ? null : day(ends.get(ends.size() - 1), true);
      if (first == null || last == null) {
        return null;
      }
      dates = dates.or(date -> holds(first, last, MonthDay.from(date)));
    }
    return dates;
  }

  private static boolean holds(MonthDay first, MonthDay last, MonthDay day) {
    return last.isBefore(first)
        ? !day.isBefore(first) || !day.isAfter(last)
        : !day.isBefore(first) && !day.isAfter(last);
  }

  private static @Nullable MonthDay day(String text, boolean isLast) {
    Matcher named = DAY.matcher(text);
    int month = Cells.wholeNumber(text);
    String day = null;
    if (text.matches("q[1-4]")) {
      month = 3 * (text.charAt(1) - '0') - (isLast ? 0 : 2);
    } else if (named.matches()) {
      month = CalendarWords.month(named.group(2));
      day = named.group(1) != null ? named.group(1) : named.group(3);
    }
    int length = month >= 1 && month <= 12 ? Month.of(month).maxLength() : 0;
    int number = day != null ? Integer.parseInt(day) : isLast ? length : 1;
    return number >= 1 && number <= length ? MonthDay.of(month, number) : null;
  }
}
