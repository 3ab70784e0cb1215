package org.flexhedra.formats.read.internal.series;

import java.time.DayOfWeek;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.CalendarWords;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.names.ColumnName;

/**
 * Reads days such as {@code Mon-Fri} or {@code Sa, So}, in the language that fits a whole column.
 */
public final class Weekdays {
  private static final Set<String> ALL =
      Set.of("", "all", "daily", "everyday", "alldays", "alle", "taglich", "tous", "todos");
  private static final Set<String> WORKING =
      Set.of(
          "weekday",
          "weekdays",
          "workdays",
          "wochentags",
          "semaine",
          "werkdagen",
          "laborables",
          "hverdage",
          "hverdager",
          "vardagar");
  private static final Set<String> WEEKEND =
      Set.of("weekend", "weekends", "wochenende", "findesemana", "helg", "helger");

  private final int language;

  Weekdays(List<String> cells) {
    int best = 0;
    long mostRead = 0;
    for (int tried = 0; tried < CalendarWords.languages(); tried++) {
      int each = tried;
      long read = cells.stream().filter(cell -> !days(cell, each).isEmpty()).count();
      if (read > mostRead) {
        best = tried;
        mostRead = read;
      }
    }
    language = best;
  }

  /** The days that one text names, or none if it is not understood. */
  public static Set<DayOfWeek> in(String text) {
    return days(text, new Weekdays(List.of(text)).language);
  }

  /** Whether a text names some days, and nothing else. */
  boolean names(String text) {
    return !text.isEmpty() && !days(text, language).isEmpty();
  }

  Set<DayOfWeek> parse(String cell) {
    Set<DayOfWeek> days = days(cell, language);
    if (days.isEmpty()) {
      throw new BadCellException(
          UserText.quote(cell) + " is not a list of days such as Mon-Fri or Sat,Sun");
    }
    return days;
  }

  /** The days in a cell, or none if any part of it is not understood. */
  private static Set<DayOfWeek> days(String cell, int language) {
    String key = ColumnName.key(cell);
    if (ALL.contains(key)) {
      return EnumSet.allOf(DayOfWeek.class);
    }
    if (WORKING.contains(key) || WEEKEND.contains(key)) {
      EnumSet<DayOfWeek> weekend = EnumSet.of(DayOfWeek.SATURDAY, DayOfWeek.SUNDAY);
      return WEEKEND.contains(key) ? weekend : EnumSet.complementOf(weekend);
    }
    String text =
        Cells.fold(cell.replace('–', '-'))
            .toLowerCase(Locale.ROOT)
            .replace(" to ", "-")
            .replace(" bis ", "-");
    Set<DayOfWeek> days = EnumSet.noneOf(DayOfWeek.class);
    int last = 0;
    boolean inRange = false;
    for (String word : Cells.split(text.replace(" and ", ",").replace("-", " - "), " ,;/&+.")) {
      int day = word.equals("-") ? last : CalendarWords.weekday(word, language);
      if (day == 0) {
        return Set.of();
      }
      for (int each = inRange ? last : day; each != day; each = each % 7 + 1) {
        days.add(DayOfWeek.of(each));
      }
      days.add(DayOfWeek.of(day));
      inRange = word.equals("-");
      last = day;
    }
    return inRange ? Set.of() : days;
  }
}
