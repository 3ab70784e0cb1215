package org.flexhedra.formats.read.internal.cells;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one written time from left to right. A part that it does not know spoils the whole. */
final class StampScanner {
  static final int LONGEST = 120;

  private static final Set<String> FILLERS =
      Set.of(
          "t", "at", "um", "uhr", "a", "om", "uur", "de", "kl", "klo", "h", "st", "nd", "rd", "th");
  private static final int FIRST_TWO_DIGIT_YEAR = 70;

  private final String text;
  private int position;
  private final int[] parts = new int[3];
  private final int[] widths = new int[3];
  private int partCount;
  private int namedMonth;
  private boolean dotted;
  private int hour = -1;
  private int secondOfHour;
  private int nano;
  private boolean hasMeridiem;
  private int offset = Stamp.NONE;
  private boolean hasNumericOffset;
  private boolean hasUnknownZone;

  StampScanner(String text) {
    this.text = text.toLowerCase(Locale.ROOT);
  }

  @Nullable Stamp scan() {
    while (position < text.length()) {
      if (!step()) {
        return null;
      }
    }
    int secondOfDay = hour < 0 ? Stamp.NONE : 3600 * hour + secondOfHour;
    if (secondOfDay > Stamp.DAY_SECONDS || (hasUnknownZone && !hasNumericOffset)) {
      return null;
    }
    if (partCount == 0 && namedMonth == 0) {
      return hour < 0 ? null : new Stamp(Stamp.Form.CLOCK, 0, 0, 0, secondOfDay, nano, offset);
    }
    return hasDate() ? dated(secondOfDay) : null;
  }

  private @Nullable Stamp dated(int secondOfDay) {
    boolean yearFirst = widths[0] == 4;
    int yearAt = yearFirst ? 0 : partCount - 1;
    for (int part = 0; part < partCount; part++) {
      if (part == yearAt ? widths[part] != 2 && widths[part] != 4 : widths[part] > 2) {
        return null;
      }
    }
    int year = parts[yearAt];
    if (widths[yearAt] == 2) {
      year += year < FIRST_TWO_DIGIT_YEAR ? 2000 : 1900;
    }
    int next = yearFirst ? 1 : 0;
    if (namedMonth > 0) {
      return new Stamp(Stamp.Form.NAMED, year, namedMonth, parts[next], secondOfDay, nano, offset);
    }
    Stamp.Form open = dotted ? Stamp.Form.DOTTED : Stamp.Form.SLASHED;
    Stamp.Form form = yearFirst ? Stamp.Form.YEAR_FIRST : open;
    return new Stamp(form, year, parts[next], parts[next + 1], secondOfDay, nano, offset);
  }

  private boolean step() {
    char symbol = peek(0);
    if (Cells.isDigit(symbol)) {
      return number();
    }
    if (Character.isLetter(symbol)) {
      return word();
    }
    if ((symbol == '+' || symbol == '-') && hour >= 0 && (hasDate() || !inDate())) {
      return offset();
    }
    if ((symbol == '(' || symbol == '[') && offset != Stamp.NONE) {
      // The zone's name, after the offset that already says it all.
      position = text.length();
      return text.endsWith(")") || text.endsWith("]");
    }
    dotted |= symbol == '.' && partCount == 1;
    position++;
    return " ,./-_()".indexOf(symbol) >= 0;
  }

  // A date that follows its time has hyphens of its own.
  private boolean inDate() {
    return partCount > 0 && Character.isLetterOrDigit(peek(-1)) && peek(0) == '-';
  }

  private boolean hasDate() {
    return partCount == (namedMonth > 0 ? 2 : 3);
  }

  private boolean number() {
    int width = digitsAhead();
    if (width > 8) {
      return false;
    }
    int value = take(width);
    if (hour < 0 && (peek(0) == ':' || peek(0) == 'h' || hasDate() || meridiemFollows())) {
      return clock(value, width);
    }
    if (width == 8 && partCount == 0) {
      return part(value / 10_000, 4) && part(value / 100 % 100, 2) && part(value % 100, 2);
    }
    return part(value, width);
  }

  private boolean part(int value, int width) {
    if (hasDate() || partCount == parts.length) {
      return false;
    }
    parts[partCount] = value;
    widths[partCount++] = width;
    return true;
  }

  private boolean clock(int value, int width) {
    int minute = 0;
    int second = 0;
    if (width == 4 || width == 6) {
      int full = width == 4 ? 100 * value : value;
      hour = full / 10_000;
      minute = full / 100 % 100;
      second = full % 100;
    } else {
      hour = value;
      char separator = peek(0);
      if (":.h".indexOf(separator) >= 0 && Cells.isDigit(peek(1))) {
        minute = sixtieths();
        if (peek(0) == separator && Cells.isDigit(peek(1))) {
          second = sixtieths();
          fraction();
        }
      } else if (separator != 'h' && !meridiemFollows()) {
        return false;
      }
    }
    secondOfHour = 60 * minute + second;
    return hour <= 24 && minute < 60 && second < 60;
  }

  private int sixtieths() {
    position++;
    return digitsAhead() == 2 ? take(2) : 60;
  }

  private void fraction() {
    if ((peek(0) == '.' || peek(0) == ',') && Cells.isDigit(peek(1))) {
      position++;
      for (int scale = 100_000_000; Cells.isDigit(peek(0)); scale /= 10) {
        nano += scale * take(1);
      }
    }
  }

  private boolean offset() {
    int sign = peek(0) == '-' ? -1 : 1;
    position++;
    int width = digitsAhead();
    if (width == 0 || width > 4) {
      return false;
    }
    int hours = take(width > 2 ? width - 2 : width);
    int minutes = width > 2 ? take(2) : 0;
    if (width <= 2 && peek(0) == ':') {
      minutes = sixtieths();
    }
    int written = sign * (3600 * hours + 60 * minutes);
    // An offset says more than the zone's name before it, as in CET+0200. But what follows the
    // name in "10:00 CET-11:00" is an interval's end.
    boolean outranksName =
        !hasNumericOffset && (width == 4 || (sign > 0 && text.charAt(position - 3) == ':'));
    boolean fits = offset == Stamp.NONE || offset == 0 || offset == written || outranksName;
    offset = written;
    hasNumericOffset = true;
    return fits && hours <= 14 && minutes < 60;
  }

  private boolean meridiemFollows() {
    int at = position + (peek(0) == ' ' ? 1 : 0);
    return meridiemLength(at) > 0;
  }

  private int meridiemLength(int at) {
    if (text.startsWith("a", at) || text.startsWith("p", at)) {
      for (String rest : new String[] {"m", ".m", ". m"}) {
        int end = at + 1 + rest.length();
        if (text.startsWith(rest, at + 1) && !Character.isLetter(peek(end - position))) {
          return end - at;
        }
      }
    }
    return 0;
  }

  private boolean word() {
    int meridiem = meridiemLength(position);
    if (meridiem > 0) {
      boolean valid = hour >= 0 && hour <= 12 && !hasMeridiem;
      hour = hour % 12 + (peek(0) == 'p' ? 12 : 0);
      hasMeridiem = true;
      position += meridiem;
      return valid;
    }
    int from = position;
    while (Character.isLetter(peek(0))) {
      position++;
    }
    String word = text.substring(from, position);
    int zone = ZoneNames.offsetSeconds(word);
    if (zone != Stamp.NONE && hour >= 0) {
      offset = offset == Stamp.NONE ? zone : offset;
      return true;
    }
    if (FILLERS.contains(word)) {
      return true;
    }
    int month = CalendarWords.month(word);
    if (month > 0) {
      // The later word wins, as "mar." before the day is a French or Spanish Tuesday.
      namedMonth = month;
      return partCount < 3;
    }
    if (CalendarWords.isWeekday(word)) {
      return true;
    }
    hasUnknownZone = true;
    return hour >= 0 && word.matches("[a-z]{1,4}t");
  }

  private int digitsAhead() {
    int count = 0;
    while (Cells.isDigit(peek(count))) {
      count++;
    }
    return count;
  }

  private int take(int digits) {
    int value = Integer.parseInt(text, position, position + digits, 10);
    position += digits;
    return value;
  }

  private char peek(int ahead) {
    int index = position + ahead;
    return index < text.length() ? text.charAt(index) : 0;
  }
}
