package org.flexhedra.formats.read.internal.columns;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.cells.ZoneNames;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Reads one time from each row. Its zone is the first of: the cell's own offset, the zone in the
 * column's name, a column of zones, a title's, the publisher's and the user's.
 */
public final class TimeColumn {
  private static final int MOST_CACHED_ZONES = 1000;

  private final Table table;
  private final String role;
  private final TimeCells cells;
  private final DayOrder order;
  private final ZoneId zone;
  private final int zoneColumn;
  private final Map<String, ZoneId> zonesByName = new HashMap<>();
  private final Set<Stamp.Form> forms = EnumSet.noneOf(Stamp.Form.class);
  private boolean usedOffset;
  private ZoneOffset lastOffset = ZoneOffset.UTC;
  private boolean usedRegion;
  private boolean usedZone;
  private boolean usedZoneColumn;

  /**
   * Prepares to read.
   *
   * @param role what messages call this time
   * @param other the interval's other end, whose name may give the zone of both
   */
  public TimeColumn(Table table, String role, TimeCells cells, TimeCells other, DayOrder order) {
    this.table = table;
    this.role = role;
    this.cells = cells;
    this.order = order;
    ZoneId named = namedZone(cells);
    named = named == null ? namedZone(other) : named;
    this.zoneColumn = named == null ? zoneColumn() : -1;
    named = named == null ? zoneInTitle() : named;
    named = named == null ? table.publisher().zone() : named;
    this.zone = named == null ? table.hints().zone() : named;
  }

  /** The forms and zones that these columns have met so far, for people. */
  public static String describe(List<TimeColumn> columns) {
    Set<String> forms = new LinkedHashSet<>();
    Set<String> zones = new LinkedHashSet<>();
    for (TimeColumn column : columns) {
      column.forms.forEach(form -> forms.add(column.describe(form)));
      zones.addAll(column.zones());
    }
    return (String.join(" and ", forms) + " " + String.join(" or ", zones)).strip();
  }

  /** Why a text is no time, as a phrase that starts with its verb. */
  public static String whyNoTime(String text) {
    int space = text.lastIndexOf(' ');
    String last = text.substring(space + 1);
    boolean endsInZone =
        space > 0
            && last.matches("[A-Z]{2,4}T|[A-Z]\\w+/.+")
            && Stamp.isDated(text.substring(0, space));
    return endsInZone
        ? "has the zone %s, which is not known or not unique; write it as Europe/Berlin or +01:00"
            .formatted(UserText.quote(last))
        : "is not a date and time";
  }

  /** Where the time is written. */
  public TimeCells cells() {
    return cells;
  }

  /** Whether a row leaves this time out. */
  public boolean isMissing(Row row) {
    return Cells.isMissing(
        row.text(cells.clockColumn() < 0 ? cells.column() : cells.clockColumn()));
  }

  /**
   * The time in a row.
   *
   * @throws BadCellException if the row has none
   * @throws InvalidInputException if the table's date order cannot be settled
   */
  public Moment read(Row row) {
    Stamp stamp = stampIn(row);
    if (stamp.secondOfDay() > Stamp.DAY_SECONDS) {
      throw new BadCellException(
          "%s %s is past 24:00, but the clocks do not go back on that day in %s"
              .formatted(role, shown(row), shown(zoneOf(stamp, row))));
    }
    return on(stamp, row, stamp.hasClock() ? stamp.secondOfDay() : 0, stamp.nano());
  }

  /** The start of the day that a row names. It fails as {@link #read} does. */
  public Moment midnight(Row row) {
    return on(stampIn(row), row, 0, 0);
  }

  /** The zone of times that have none of their own. */
  public ZoneId zone() {
    return zone;
  }

  private Stamp stampIn(Row row) {
    Stamp stamp = cells.stamp(row);
    if (stamp == null) {
      throw new BadCellException(
          isMissing(row)
              ? "there is no " + role + (cells.text(row).isEmpty() ? "" : ", only " + shown(row))
              : role + " " + shown(row) + " " + whyNoTime(cells.text(row)));
    }
    return stamp;
  }

  private Moment on(Stamp stamp, Row row, int secondOfDay, int nano) {
    if (stamp.whyNoYear() != null) {
      throw new BadCellException(role + " " + shown(row) + " " + stamp.whyNoYear());
    }
    long day = stamp.epochDay(stamp.isOrderOpen() && order.isDayFirst(stamp, row, cells));
    if (day == Stamp.NONE) {
      String reading = stamp.isOrderOpen() ? " when read " + order.describe() : "";
      throw new BadCellException(role + " " + shown(row) + " is not a real date" + reading);
    }
    forms.add(stamp.form());
    day += stamp.form() == Stamp.Form.SERIAL ? table.serialShiftDays() : 0;
    return Moment.of(day * Stamp.DAY_SECONDS + secondOfDay, nano, zoneOf(stamp, row));
  }

  private ZoneId zoneOf(Stamp stamp, Row row) {
    if (table.lacksYears()) {
      // The clocks change on other days in the year that stands in.
      return ZoneOffset.UTC;
    }
    if (stamp.hasOffset()) {
      usedOffset = true;
      // Looking an offset up took an eighth of the time to read a large log.
      if (lastOffset.getTotalSeconds() != stamp.offsetSeconds()) {
        lastOffset = ZoneOffset.ofTotalSeconds(stamp.offsetSeconds());
      }
      return lastOffset;
    }
    ZoneId region = stamp.region();
    if (region != null) {
      usedRegion = true;
      return region;
    }
    String name = row.text(zoneColumn);
    if (Cells.isMissing(name)) {
      if (!usedZone && table.name(cells.column()).hasUnknownZone()) {
        table.warn(
            ("names a zone in %s that is not known or not unique. Its times were read in %s; if"
                    + " that is wrong, set "
                    + Option.ZONE
                    + ".")
                .formatted(table.name(cells.column()), zone));
      }
      usedZone = true;
      return zone;
    }
    usedZoneColumn = true;
    if (zonesByName.size() > MOST_CACHED_ZONES) {
      zonesByName.clear();
    }
    ZoneId stated = zonesByName.computeIfAbsent(name, ZoneNames::parse);
    if (stated == null) {
      throw new BadCellException(
          "the time zone "
              + UserText.quote(name)
              + " is not known; write it as Europe/Berlin or +01:00");
    }
    return stated;
  }

  private @Nullable ZoneId namedZone(TimeCells where) {
    ZoneId named = table.name(where.column()).zone();
    return named == null && where.clockColumn() >= 0
        ? table.name(where.clockColumn()).zone()
        : named;
  }

  /** A note such as "All times are in UTC", but not the zone of the export's own date. */
  private @Nullable ZoneId zoneInTitle() {
    boolean announced = false;
    for (String cell : table.preamble()) {
      ColumnName note = new ColumnName(cell);
      boolean isAboutZones = note.has(ColumnMeaning.ZONE) || ColumnName.key(cell).contains("times");
      ZoneId noted = announced || isAboutZones ? note.zone() : null;
      if (noted != null) {
        return noted;
      }
      announced = isAboutZones;
    }
    return null;
  }

  private int zoneColumn() {
    boolean isEnd = table.name(cells.column()).isEnd();
    List<Integer> all =
        table.columns(name -> name.has(ColumnMeaning.ZONE)).stream()
            .filter(
                at ->
                    table.sample(at).stream()
                        .anyMatch(row -> ZoneNames.parse(row.text(at)) != null))
            .toList();
    return all.stream()
        .filter(at -> table.name(at).isEnd() == isEnd)
        .findFirst()
        .orElse(all.isEmpty() ? -1 : all.get(0));
  }

  private List<String> zones() {
    List<String> zones = new ArrayList<>();
    if (usedOffset) {
      zones.add(forms.equals(Set.of(Stamp.Form.EPOCH)) ? "in UTC" : "with their own offsets");
    }
    if (usedRegion) {
      zones.add("in their own zones");
    }
    if (usedZoneColumn) {
      zones.add("in the zone of " + table.name(zoneColumn));
    }
    if (usedZone) {
      zones.add("in " + shown(zone));
    }
    return zones;
  }

  private String describe(Stamp.Form form) {
    if (table.lacksYears()) {
      return form == Stamp.Form.SLASHED || form == Stamp.Form.DOTTED
          ? order.describe() + " dates with no year"
          : "dates with no year";
    }
    return switch (form) {
      case YEAR_FIRST -> "year-first dates";
      case SLASHED, DOTTED -> order.describe() + " dates";
      case NAMED -> "dates by month name";
      case SERIAL -> "spreadsheet dates";
      case EPOCH -> "epoch times";
      case CLOCK -> "times of day";
    };
  }

  /** A zone's name for people. */
  public static String shown(ZoneId zone) {
    return zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId();
  }

  private String shown(Row row) {
    return UserText.quote(cells.text(row));
  }
}
