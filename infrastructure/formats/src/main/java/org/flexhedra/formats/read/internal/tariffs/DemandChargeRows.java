package org.flexhedra.formats.read.internal.tariffs;

import java.text.Normalizer;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.flexhedra.domain.goal.DemandCharge;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Span;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.series.Months;
import org.flexhedra.formats.read.internal.series.Weekdays;
import org.flexhedra.formats.read.internal.source.InputLimits;

/**
 * Makes demand charges of rows that come from a file or from a request's list. Rows of one name
 * share one peak.
 */
public final class DemandChargeRows {
  /** The fields of a row. It must have the first two. */
  public static final List<String> FIELDS =
      List.of("name", "price_per_kw", "from", "to", "days", "months");

  private static final int DAY_MINUTES = 1440;

  private final List<Band> bands = new ArrayList<>();

  private record Band(
      String name,
      double price,
      LocalTime from,
      LocalTime to,
      Set<DayOfWeek> days,
      Predicate<LocalDate> dates) {
    boolean crossesMidnight() {
      return !to.isAfter(from) && to.isAfter(LocalTime.MIDNIGHT);
    }
  }

  /**
   * Adds a row, whose other fields are empty where they are left out.
   *
   * @throws BadCellException if it is faulty
   */
  public void add(double price, UnaryOperator<String> field) {
    if (bands.size() == InputLimits.TARIFF_ROWS) {
      throw new BadCellException(
          "there are more than " + Numbers.count(InputLimits.TARIFF_ROWS) + " rows");
    }
    String name = field.apply("name").strip();
    if (name.isEmpty()
        || name.contains("=")
        || name.length() > 100
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new BadCellException(
          "the name "
              + UserText.quote(name)
              + " is not one line of 1 to 100 characters with no equals sign");
    }
    if (keyOf(name).equals("total") && !bands.isEmpty()) {
      throw new BadCellException(
          "the row "
              + UserText.quote(name)
              + " looks like a sum of the others, and a real charge needs another name");
    }
    if (!(price >= 0 && price <= 1e15)) {
      throw new BadCellException(
          "the price_per_kw " + Numbers.plain(price) + " is not from 0 to 1e15");
    }
    if (field.apply("from").isEmpty() != field.apply("to").isEmpty()) {
      throw new BadCellException(
          "only one of from and to is given, where a charge has both or neither");
    }
    Set<DayOfWeek> days = Weekdays.in(field.apply("days"));
    if (days.isEmpty()) {
      throw new BadCellException(
          UserText.quote(field.apply("days"))
              + " is not a list of days such as Mon-Fri or Sat,Sun");
    }
    Predicate<LocalDate> dates = Months.parse(field.apply("months"));
    if (dates == null) {
      throw new BadCellException(
          UserText.quote(field.apply("months"))
              + " is not a list of months such as Jun-Sep or Dec,Jan");
    }
    bands.add(
        new Band(
            name,
            price,
            clockOf(field.apply("from"), false),
            clockOf(field.apply("to"), true),
            days,
            dates));
  }

  private static LocalTime clockOf(String text, boolean isEnd) {
    Stamp stamp = Span.clockOrHour(text.isEmpty() ? "0" : text);
    if (stamp == null || stamp.hasOffset() || stamp.secondOfDay() > Stamp.DAY_SECONDS) {
      throw new BadCellException(
          UserText.quote(text) + " is not a local time of day such as 07:00");
    }
    int second = stamp.secondOfDay();
    // A time that is written to 20:59 lasts until 21:00.
    int next = second + (second % 60 == 59 ? 1 : 60);
    return LocalTime.ofSecondOfDay((isEnd && next % 900 == 0 ? next : second) % Stamp.DAY_SECONDS);
  }

  /** Two spellings of one name must not bill its peak twice. */
  private static String keyOf(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceFirst("\\.$", "");
  }

  /** The charges, in the order of their first rows. */
  public List<DemandCharge> build() {
    // As in time-of-use prices, a night belongs to the day on which it starts, unless the rows fill
    // the week only by calendar days.
    boolean byCalendarDay = !fillsTheWeek(1) && fillsTheWeek(0);
    Map<String, DemandCharge.Builder> charges = new LinkedHashMap<>();
    for (Band band : bands) {
      DemandCharge.Builder charge =
          charges.computeIfAbsent(keyOf(band.name), key -> DemandCharge.builder(band.name));
      if (byCalendarDay && band.crossesMidnight()) {
        charge
            .addOnDates(band.from, LocalTime.MIDNIGHT, band.days, band.dates, band.price)
            .addOnDates(LocalTime.MIDNIGHT, band.to, band.days, band.dates, band.price);
      } else {
        charge.addOnDates(band.from, band.to, band.days, band.dates, band.price);
      }
    }
    return charges.values().stream().map(DemandCharge.Builder::build).toList();
  }

  private boolean fillsTheWeek(int daysToMorning) {
    BitSet minutes = new BitSet();
    for (Band band : bands) {
      int from = band.from.toSecondOfDay() / 60;
      int to = band.to.toSecondOfDay() / 60;
      // A charge on all hours says nothing of where the others end.
      for (DayOfWeek day : from == to && band.days.size() == 7 ? Set.<DayOfWeek>of() : band.days) {
        int midnight = (day.getValue() - 1) * DAY_MINUTES;
        int morning = (day.plus(daysToMorning).getValue() - 1) * DAY_MINUTES;
        minutes.set(midnight + from, midnight + (to > from ? to : DAY_MINUTES));
        minutes.set(morning, morning + (to > from ? 0 : to));
      }
    }
    return minutes.cardinality() == 7 * DAY_MINUTES;
  }
}
