package org.flexhedra.formats.read.internal.sessions;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.formats.read.internal.names.Advice;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Unit;

/** What a column of a log can hold. */
public enum Field {
  ID("id", "id", Unit.NONE, "The session's name. Default: its line."),
  ARRIVAL("arrival", "arrival", Unit.NONE, "When the car is plugged in."),
  DEPARTURE("departure", "departure", Unit.NONE, "When the car is unplugged."),
  STATED_DEPARTURE(
      "stated_departure",
      "stated departure",
      Unit.NONE,
      "When the driver said that the car would leave."),
  DURATION(
      "duration",
      "length of stay",
      Unit.NONE,
      "How long the car stays, as 4:30:00, in place of a departure."),
  ENERGY("energy_kwh", "energy", Unit.KWH, "The energy that the car asks for, at the charger."),
  MIN_ENERGY(
      "min_energy_kwh",
      "minimum energy",
      Unit.KWH,
      "The least energy that will do. Default: all that the car asks for."),
  MAX_POWER("max_power_kw", "maximum power", Unit.KW, "The most power that the car takes."),
  MIN_POWER("min_power_kw", "minimum power", Unit.KW, "The least power at which the car charges."),
  BATTERY("battery_kwh", "battery size", Unit.KWH, "The battery's usable capacity."),
  SOC("soc", "state of charge", Unit.NONE, "The state of charge on arrival, in percent."),
  TARGET_SOC(
      "target_soc",
      "target state of charge",
      Unit.NONE,
      "The least state of charge at departure, in percent, in place of an energy."),
  MAX_SOC(
      "max_soc",
      "maximum state of charge",
      Unit.NONE,
      "The car is not charged above this state, in percent."),
  MIN_SOC(
      "min_soc",
      "minimum state of charge",
      Unit.NONE,
      "The car is not discharged below this state, in percent, and no trip ends below it."),
  MAX_DISCHARGE(
      "max_discharge_kw", "maximum discharge", Unit.KW, "The most power that the car gives back."),
  WEAR("wear_per_kwh", "wear", Unit.NONE, "The cost of each kWh discharged."),
  EFFICIENCY("efficiency", "efficiency", Unit.NONE, "The percentage that is not lost, each way."),
  CURVE(
      "curve",
      "charging curve",
      Unit.NONE,
      "The most kW at each state of charge, as 0:150 80:150 100:15."),
  VEHICLE(
      "vehicle",
      "vehicle",
      Unit.NONE,
      "Stays of one vehicle share one battery. It plays a part only beside trips."),
  TRIP(
      "trip_kwh",
      "trip",
      Unit.KWH,
      "What the trip after this stay takes from the vehicle's battery."),
  STATION("station", "station", Unit.NONE, "The charging station's name."),
  CONNECTOR("connector", "connector", Unit.NONE, "The connector's number."),
  TRANSACTION(
      "transaction", "transaction", Unit.NONE, "The charger's id for the running transaction."),
  PHASES("phases", "phases", Unit.NONE, "1, 2, 3 or dc."),
  ROTATION(
      "rotation",
      "rotation",
      Unit.NONE,
      "The site's lines in the charger's order, as L2L3L1, or L2 for a single-phase charger."),
  CIRCUIT("circuit", "circuit", Unit.NONE, "The circuit that feeds the charger."),
  PRIORITY(
      "priority",
      "priority",
      Unit.NONE,
      "A whole number, 0 by default. Under overload, a higher priority is served first."),
  DRIVER("driver", "driver", Unit.NONE, "Who drives the car.");

  private final String column;
  private final String words;
  private final String help;

  @SuppressWarnings("ImmutableEnumChecker") // A record of strings.
  private final Unit unit;

  Field(String column, String words, Unit unit, String help) {
    this.column = column;
    this.words = words;
    this.unit = unit;
    this.help = help;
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
                UserText.quote(spec),
                Arrays.stream(values()).map(Field::option).collect(Collectors.joining(", "))));
  }

  /** The field whose column a setting in a message chooses, if the setting chooses one. */
  public static Optional<Field> chosenBy(Part.Setting setting) {
    return Arrays.stream(values())
        .filter(
            field ->
                setting.option() == Option.COLUMN
                    && setting.value().startsWith(field.option() + "="))
        .findFirst();
  }

  /** The name of its column in the plain form, which needs no choice. */
  public String column() {
    return column;
  }

  /** What its column means, for a reference. */
  public String help() {
    return help;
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
  String flag(String name) {
    return new Advice(Option.COLUMN, option() + "=" + name).toString();
  }

  /** The user's own choice of this field's column, for a message that does not advise it. */
  Part asGiven(String name) {
    return new Part.Setting(
        Option.COLUMN, new Advice(Option.COLUMN, option() + "=" + name).asPart().value(), false);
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
      throw new InvalidInputException(Option.COLUMN + " " + UserText.quote(spec) + " " + fault);
    }
  }
}
