package org.flexhedra.formats.read.internal.names;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Lengths;

/**
 * The user's choice of a column, written {@code NAME[:UNIT]}.
 *
 * @param name the name or its start, which is empty if only a unit is given
 * @param unit the unit, or {@link Unit#NONE}
 * @param isMeter whether the unit is followed by {@code meter}, for readings that count on
 * @param lengthUnitSeconds the seconds in the unit, if it is one of time, or 0
 * @param suffix the colon and the unit as they were typed, or an empty text
 */
public record Choice(
    String name, Unit unit, boolean isMeter, int lengthUnitSeconds, String suffix) {
  /** No choice. */
  public static final Choice NONE = new Choice("");

  /** What follows a unit of energy to say that the values are a meter's readings. */
  public static final String METER = " meter";

  /** What stands between the pieces of a name that the reader has put together. Each names it. */
  public static final String PIECES = " / ";

  private static final Pattern NEXT_WORD = Pattern.compile(" *[^ +:]+");

  /** A name with no unit. */
  public Choice(String name) {
    this(name, Unit.NONE, false, 0, "");
  }

  /** Reads a choice. A colon that no unit follows is part of the name. */
  public static Choice parse(String text) {
    int colon = text.lastIndexOf(':');
    String suffix = colon < 0 ? "" : text.substring(colon + 1).strip();
    boolean isMeter = suffix.endsWith(METER);
    Unit unit =
        Unit.parse(isMeter ? suffix.substring(0, suffix.length() - METER.length()) : suffix);
    int seconds = Lengths.unitSeconds(suffix);
    if (seconds == 0 && (unit == null || (isMeter && !unit.isEnergy()))) {
      return new Choice(text.strip());
    }
    return new Choice(
        text.substring(0, colon).strip(),
        unit == null ? Unit.NONE : unit,
        isMeter,
        seconds,
        ":" + suffix);
  }

  /** The name up to its unit in brackets. */
  public static String stem(String name) {
    List<String> pieces = Cells.split(name, "([");
    return pieces.isEmpty() ? name : pieces.get(0);
  }

  /**
   * The terms of {@code A+B}, each with its own unit or else the last. A plus sign that stands so
   * in one of the names is part of that name.
   */
  public List<Choice> parts(List<String> names) {
    List<String> withPlus =
        names.stream().filter(each -> each.contains("+")).map(Choice::lower).toList();
    if (withPlus.stream()
        .anyMatch(each -> each.replace(" ", "").startsWith(lower(name).replace(" ", "")))) {
      return List.of(this);
    }
    List<Choice> parts = new ArrayList<>();
    int from = 0;
    for (int at = name.indexOf('+'); at >= 0; at = name.indexOf('+', at + 1)) {
      String left = name.substring(from, at);
      Matcher right = NEXT_WORD.matcher(name).region(at + 1, name.length());
      if (!left.isBlank() && right.lookingAt()) {
        int word = Math.max(left.stripTrailing().lastIndexOf(' '), left.lastIndexOf('+')) + 1;
        String around = lower(left.substring(word) + "+" + right.group());
        boolean isSign = left.stripTrailing().endsWith("+");
        if (isSign || withPlus.stream().noneMatch(each -> each.contains(around))) {
          Choice part = parse(left);
          parts.add(part.unit.isUnknown() ? named(part.name) : part);
          from = at + 1;
        }
      }
    }
    parts.add(named(name.substring(from).strip()));
    return parts;
  }

  /** Another column, in this unit. */
  public Choice named(String other) {
    return new Choice(other, unit, isMeter, lengthUnitSeconds, suffix);
  }

  /** The choice as it is written. */
  public String text() {
    return name + suffix;
  }

  /** What to write in place of this choice to follow some advice: it must not lose the unit. */
  public String following(String advised) {
    return parse(advised).suffix.isEmpty() ? advised + suffix : advised;
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  /** Whether a column is named. */
  public boolean hasName() {
    return !name.isEmpty();
  }

  /** What to add to "no such column" if the name seems to end in a unit that is not known. */
  public String unitHint() {
    return name.indexOf(':') < 0
        ? ""
        : " Units are Wh, kWh, MWh, W, kW and MW, and prices such as EUR/MWh, ct/kWh and p/kWh.";
  }

  /** The candidates that fit best: by the whole name, else up to its unit, else by its start. */
  public <T> List<T> matches(List<T> candidates, Function<T, List<String>> namesOf) {
    List<T> best = new ArrayList<>();
    int bestFit = 1;
    for (T candidate : candidates) {
      int fit = namesOf.apply(candidate).stream().mapToInt(this::fit).max().orElse(0);
      if (fit > bestFit) {
        best.clear();
        bestFit = fit;
      }
      if (fit == bestFit) {
        best.add(candidate);
      }
    }
    return best;
  }

  /** How well a column's name fits, from 0 for not at all. */
  public int fit(String column) {
    String key = ColumnName.key(name);
    if (column.equals(name) || key.isEmpty()) {
      return hasName() && column.equals(name) ? 5 : 0;
    }
    // A key has no signs, and "A+" is not "A-".
    if (name.matches(".*[+-].*")
        && (column.equalsIgnoreCase(name) || stem(column).equalsIgnoreCase(name))) {
      return 4;
    }
    if (ColumnName.key(column).equals(key)) {
      return 3;
    }
    if (ColumnName.key(stem(column)).equals(key)) {
      return 2;
    }
    if (column.contains(PIECES)
        && Arrays.stream(column.split(PIECES)).anyMatch(piece -> fit(piece) > 1)) {
      return 2;
    }
    return ColumnName.key(column).startsWith(key) ? 1 : 0;
  }
}
