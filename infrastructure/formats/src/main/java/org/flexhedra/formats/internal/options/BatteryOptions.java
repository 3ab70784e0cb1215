package org.flexhedra.formats.internal.options;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.control.SessionFields;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Rotation;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.internal.model.cars.BatteryDefaults;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.BatteriesFile;
import org.flexhedra.formats.read.BatteriesReader;

/** Reads a site's own batteries, from a file or from a request's list. */
public final class BatteryOptions {
  /** The fields of a battery in a list. */
  public static final List<String> FIELDS =
      List.of(
          "id",
          "battery_kwh",
          "soc",
          "max_power_kw",
          "min_power_kw",
          "target_soc",
          "min_soc",
          "max_soc",
          "max_discharge_kw",
          "efficiency",
          "wear_per_kwh",
          "circuit",
          "rotation");

  /** Those that it must have. */
  public static final List<String> REQUIRED = FIELDS.subList(0, 4);

  /** Those that are no numbers. */
  public static final List<String> TEXTS = List.of("id", "circuit", "rotation");

  private BatteryOptions() {}

  static List<StationaryBattery> read(OptionValues values, RunInputs inputs) {
    return values
        .raw(Option.BATTERIES)
        .map(
            value ->
                value instanceof List<?> rows
                    ? listed(rows, values)
                    : fromFile(value, values, inputs))
        .orElse(List.of());
  }

  private static List<StationaryBattery> fromFile(
      Object value, OptionValues values, RunInputs inputs) {
    BatteriesFile file =
        EnclosedFile.orLocal(
            Option.BATTERIES,
            value,
            values,
            inputs,
            (input, reading) ->
                BatteriesReader.read(input, ReadingOptions.ofBatteries(reading, inputs)));
    inputs.tell(EnclosedFile.named(value, file.reading()));
    return file.batteries();
  }

  private static List<StationaryBattery> listed(List<?> rows, OptionValues values) {
    return IntStream.range(0, rows.size())
        .mapToObj(
            index -> listed(rows.get(index), Option.BATTERIES.key() + "[" + index + "]", values))
        .toList();
  }

  private static StationaryBattery listed(Object listed, String place, OptionValues values) {
    Map<String, Object> row = JsonTree.object(listed, place);
    OptionValues.requireOnly(row.keySet(), FIELDS, place + ".");
    for (String field : REQUIRED) {
      if (!row.containsKey(field)) {
        throw new InvalidInputException(
            place
                + "."
                + field
                + " is missing. A battery needs "
                + String.join(", ", REQUIRED)
                + ".");
      }
    }
    UnaryOperator<String> text =
        field -> OptionValues.text(row.getOrDefault(field, ""), place + "." + field);
    Map<String, Double> numbers = new HashMap<>();
    row.forEach(
        (field, value) -> {
          if (!TEXTS.contains(field)) {
            numbers.put(field, OptionValues.number(value, place + "." + field));
          }
        });
    String id = text.apply("id");
    String circuit = text.apply("circuit");
    String rotation = text.apply("rotation");
    BatteryDefaults defaults = ReadingOptions.batteryDefaults(values);
    double leastKw = numbers.getOrDefault("min_power_kw", ReadingOptions.minPowerKw(values));
    try {
      return StationaryBattery.of(
              id,
              defaults.ofStationary(SessionFields.batteryOf(numbers)),
              numbers.getOrDefault("max_power_kw", 0.0))
          .onCircuit(circuit)
          .withMinPowerKw(leastKw)
          .with(Detail.ROTATION, rotation.isEmpty() ? null : Rotation.of(rotation));
    } catch (InvalidInputException wrong) {
      throw new InvalidInputException(place + ": " + wrong.getMessage() + ". Correct it.", wrong);
    }
  }
}
