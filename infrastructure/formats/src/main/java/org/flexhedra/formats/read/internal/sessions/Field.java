package org.flexhedra.formats.read.internal.sessions;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Unit;

/** What a column of a log can hold. */
public enum Field {
  /** The session's name. */
  ID("id", Unit.NONE),
  /** When it starts. */
  ARRIVAL("arrival", Unit.NONE),
  /** When it ends. */
  DEPARTURE("departure", Unit.NONE),
  /** When the driver said that it would end. */
  STATED_DEPARTURE("stated departure", Unit.NONE),
  /** How long it lasts, in place of a departure. */
  DURATION("length of stay", Unit.NONE),
  /** The most energy. */
  ENERGY("energy", Unit.KWH),
  /** The least energy. */
  MIN_ENERGY("minimum energy", Unit.KWH),
  /** The most power. */
  MAX_POWER("maximum power", Unit.KW),
  /** The least power. */
  MIN_POWER("minimum power", Unit.KW),
  /** The battery's usable capacity. */
  BATTERY("battery size", Unit.KWH),
  /** The state of charge on arrival. */
  SOC("state of charge", Unit.NONE),
  /** The least state of charge at departure. */
  TARGET_SOC("target state of charge", Unit.NONE),
  /** The state of charge that is never passed. */
  MAX_SOC("maximum state of charge", Unit.NONE),
  /** The state of charge below which it is not discharged. */
  MIN_SOC("minimum state of charge", Unit.NONE),
  /** The most power given back. */
  MAX_DISCHARGE("maximum discharge", Unit.KW),
  /** The cost of each kWh discharged. */
  WEAR("wear", Unit.NONE),
  /** The share of the energy that reaches the battery. */
  EFFICIENCY("efficiency", Unit.NONE),
  /** The charging station's name. */
  STATION("station", Unit.NONE),
  /** The connector's number. */
  CONNECTOR("connector", Unit.NONE),
  /** The charger's transaction. */
  TRANSACTION("transaction", Unit.NONE),
  /** The number of phases, or dc. */
  PHASES("phases", Unit.NONE),
  /** The circuit that feeds the charger. */
  CIRCUIT("circuit", Unit.NONE);

  private final String words;

  @SuppressWarnings("ImmutableEnumChecker") // A record of strings.
  private final Unit unit;

  Field(String words, Unit unit) {
    this.words = words;
    this.unit = unit;
  }

  /** Reads {@code FIELD=NAME[:UNIT]} into the user's choices. */
  public static void choose(String spec, Map<Field, Choice> choices) {
    int equals = spec.indexOf('=');
    String key = ColumnName.key(spec.substring(0, Math.max(0, equals)));
    for (Field field : values()) {
      if (ColumnName.key(field.name()).equals(key)) {
        Choice choice = Choice.parse(spec.substring(equals + 1));
        field.check(spec, choice, choices.containsKey(field));
        choices.put(field, choice);
        return;
      }
    }
    throw new InvalidInputException(
        (Option.COLUMN + " %s must be FIELD=NAME[:UNIT], where FIELD is one of %s.")
            .formatted(
                Cells.quote(spec),
                Arrays.stream(values()).map(Field::option).collect(Collectors.joining(", "))));
  }

  /** What messages call it. */
  public String words() {
    return words;
  }

  /** The units that a choice may give it, as they are typed. */
  public List<String> units() {
    if (unit.isEnergy()) {
      return List.of("Wh", "kWh", "MWh");
    }
    if (unit.isPower()) {
      return List.of("W", "kW", "MW", "A", "1xA", "3xA");
    }
    return this == DURATION ? List.of("s", "min", "h", "d") : List.of();
  }

  Unit planUnit() {
    return unit;
  }

  boolean accepts(Unit stated) {
    return (unit.isEnergy() && stated.isEnergy())
        || (unit.isPower() && (stated.isPower() || stated.isCurrent()));
  }

  /** The flag that gives this field a column, as it must be typed. */
  String flag(String column) {
    return Option.COLUMN + " " + Choice.typed(option() + "=" + column);
  }

  /** Its name in a choice of a column. */
  public String option() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private void check(String spec, Choice choice, boolean repeated) {
    String fault = "";
    if (repeated) {
      fault = "is the second choice for " + option() + ". Keep one.";
    } else if (!choice.hasName() && choice.unit().isUnknown() && choice.lengthUnitSeconds() == 0) {
      fault = "names no column. Write " + flag("NAME") + ".";
    } else if ((!choice.unit().isUnknown() && !accepts(choice.unit()))
        || choice.isMeter()
        || (choice.lengthUnitSeconds() > 0 && this != DURATION)) {
      List<String> known = units();
      String units =
          known.isEmpty()
              ? "none"
              : String.join(", ", known.subList(0, known.size() - 1))
                  + " or "
                  + known.get(known.size() - 1);
      fault = "has a unit that does not fit " + option() + ". Give " + units + ".";
    }
    if (!fault.isEmpty()) {
      throw new InvalidInputException(Option.COLUMN + " " + Cells.quote(spec) + " " + fault);
    }
  }
}
