package org.flexhedra.formats.internal.options;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.CircuitsFile;
import org.flexhedra.formats.read.CircuitsOptions;
import org.flexhedra.formats.read.CircuitsReader;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.SeriesKind;
import org.flexhedra.formats.read.internal.cells.FuseRating;

/** Reads the options of a site's wiring and supply. */
final class SiteOptions {
  private SiteOptions() {}

  static void addTo(Goal.Builder goal, OptionValues values, RunInputs inputs) {
    values
        .raw(Option.LIMIT_A)
        .map(value -> amperes(value, Option.LIMIT_A.toString()))
        .ifPresent(goal::limitA);
    values.number(Option.VOLTAGE).ifPresent(goal::voltage);
    values
        .raw(Option.CIRCUITS)
        .map(
            value -> value instanceof List<?> rows ? listed(rows) : fromFile(value, values, inputs))
        .ifPresent(goal::circuits);
    SeriesValues series = new SeriesValues(values, inputs);
    series.readNamed(Option.CIRCUIT_LOAD, SeriesKind.CIRCUIT_LOAD).forEach(goal::circuitLoad);
    series.readNamed(Option.CIRCUIT_LIMIT, SeriesKind.CIRCUIT_LIMIT).forEach(goal::circuitLimit);
  }

  private static Circuits fromFile(Object value, OptionValues values, RunInputs inputs) {
    BiFunction<Input, OptionValues, CircuitsFile> reader =
        (input, reading) ->
            CircuitsReader.read(
                input, ReadingOptions.ofFile(CircuitsOptions.builder(), reading, inputs).build());
    CircuitsFile file = EnclosedFile.orLocal(Option.CIRCUITS, value, values, inputs, reader);
    inputs.tell(EnclosedFile.named(value, file.reading()));
    return file.circuits();
  }

  private static Circuits listed(List<?> rows) {
    if (rows.isEmpty()) {
      throw new InvalidInputException(
          Option.CIRCUITS + " is an empty list. List the circuits, or leave it out.");
    }
    Circuits.Builder circuits = Circuits.builder();
    for (int index = 0; index < rows.size(); index++) {
      String place = Option.CIRCUITS.key() + "[" + index + "]";
      Map<String, Object> row = JsonTree.object(rows.get(index), place);
      OptionValues.requireOnly(
          row.keySet(),
          List.of("circuit", "parent", "limit_kw", "limit_a", "rotation"),
          place + ".");
      String name = OptionValues.text(row.getOrDefault("circuit", ""), place + ".circuit");
      circuits.add(
          name,
          OptionValues.text(row.getOrDefault("parent", ""), place + ".parent"),
          row.containsKey("limit_kw")
              ? OptionValues.number(row.get("limit_kw"), place + ".limit_kw")
              : Double.POSITIVE_INFINITY,
          place + ": ");
      if (row.containsKey("limit_a")) {
        circuits.limitA(name, amperes(row.get("limit_a"), place + ".limit_a"));
      }
      String rotation = OptionValues.text(row.getOrDefault("rotation", ""), place + ".rotation");
      if (!rotation.isEmpty()) {
        circuits.rotation(name, rotation);
      }
    }
    return circuits.build();
  }

  private static double amperes(Object value, String place) {
    String text = OptionValues.text(value, place);
    String number =
        FuseRating.amperesIn(text, fault -> new InvalidInputException(place + ": " + fault));
    if (!Numbers.isNumber(number)) {
      throw new InvalidInputException(
          place
              + ": "
              + UserText.mention(text)
              + " is no current. Give the amperes on each line, as 63 or 3x63A, with a point for"
              + " decimals.");
    }
    return OptionValues.number(number, place);
  }
}
