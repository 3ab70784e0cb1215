package org.flexhedra.formats.read.internal.names;

import java.time.ZoneId;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.jspecify.annotations.Nullable;

/** What a publisher fixes without saying so in its files. {@link Publishers} lists them. */
public final class Publisher {
  /** Anyone who is not listed. */
  public static final Publisher UNKNOWN = new Publisher("", "");

  /** What a publisher does in its own way. */
  public enum Habit {
    /** Its dates have the day first. */
    DAY_FIRST,
    /** Its dates have the month first. */
    MONTH_FIRST,
    /** A row's one time ends its interval. */
    MARKS_ENDS,
    /** The same, but only in files with several rows to the hour. */
    MARKS_ENDS_WITHIN_HOURS,
    /** A row holds for the whole hour in which its time lies. */
    SAMPLES_HOURS,
    /** Hour 1 starts at midnight. */
    COUNTS_HOURS_FROM_ONE,
    /** A rate with no end holds until further notice. */
    LEAVES_RATES_OPEN,
    /** A record with the flag "credit" cancels another. */
    CREDITS_RECORDS,
    /** An EVSE is the station, and connectors are counted within it. */
    COUNTS_CONNECTORS_BY_EVSE,
    /** Its stations are parking spaces, which no message can be sent to. */
    NUMBERS_PARKING_SPACES
  }

  private final String title;
  private final String signs;
  private final Set<Habit> habits = EnumSet.noneOf(Habit.class);
  private final Map<String, String> meanings = new HashMap<>();
  private @Nullable ZoneId zone;
  private List<Unit> units = List.of();
  private String negatedColumn = "";
  private String negatedLabel = "";

  /**
   * Starts an entry. Names are written as {@link ColumnName#key} gives them.
   *
   * @param signs the ways to tell it, between bars: each is the parts of names that must all be in
   *     the header, where a comma stands for a name's edge, and a semicolon for the edge of a cell
   *     above the header
   */
  Publisher(String title, String signs, Habit... habits) {
    this.title = title;
    this.signs = signs;
    this.habits.addAll(List.of(habits));
  }

  Publisher in(String zoneId) {
    zone = ZoneId.of(zoneId);
    return this;
  }

  Publisher units(String... written) {
    units = List.of(written).stream().map(each -> new ColumnName(each).unit()).toList();
    return this;
  }

  /** Says in plain words what some columns hold. With no words, they are to be passed over. */
  Publisher columns(String keys, String meaning) {
    Cells.split(keys, " ").forEach(key -> meanings.put(key, meaning));
    return this;
  }

  /** Says that a column has the opposite sign to ours, in the rows with a label. */
  Publisher negates(String key, String label) {
    negatedColumn = key;
    negatedLabel = label;
    return this;
  }

  /** The publisher of a table with these columns, below these cells. */
  public static Publisher of(List<String> names, List<String> preamble) {
    String header = keys(names, ",") + keys(preamble, ";");
    for (Publisher publisher : Publishers.ALL) {
      for (String sign : Cells.split(publisher.signs, "|")) {
        if (Cells.split(sign, " ").stream().allMatch(header::contains)) {
          return publisher;
        }
      }
    }
    return UNKNOWN;
  }

  private static String keys(List<String> texts, String edge) {
    return texts.stream().map(ColumnName::key).collect(Collectors.joining(edge, edge, edge));
  }

  /** Its name for people, which is empty if it is unknown. */
  public String title() {
    return title;
  }

  /** Whether it has a habit. */
  public boolean has(Habit habit) {
    return habits.contains(habit);
  }

  /** A column's name, with the meaning that this publisher gives it. */
  public ColumnName name(String text) {
    String meaning = meanings.get(ColumnName.key(text));
    return meaning == null ? new ColumnName(text) : new ColumnName(text, meaning);
  }

  /** Whether the number in a column has the opposite sign to ours, in a row with these cells. */
  public boolean isNegated(ColumnName column, List<String> cells) {
    return !negatedColumn.isEmpty()
        && ColumnName.key(column.text()).equals(negatedColumn)
        && cells.stream().map(ColumnName::key).anyMatch(negatedLabel::equals);
  }

  /** The zone of its times, where their column names none. */
  public @Nullable ZoneId zone() {
    return zone;
  }

  /** The unit of its prices or energies, where their column names none. */
  public Unit unit() {
    return units.stream().filter(each -> !each.isPower()).findFirst().orElse(Unit.NONE);
  }

  /** The unit of its loads, where their column names none. */
  public Unit loadUnit() {
    return units.stream().filter(Unit::isPower).findFirst().orElse(Unit.NONE);
  }

  /** Whether it puts the day before the month, or null if that is not known. */
  public @Nullable Boolean writesDayFirst() {
    return (has(Habit.DAY_FIRST) || has(Habit.MONTH_FIRST)) ? has(Habit.DAY_FIRST) : null;
  }
}
