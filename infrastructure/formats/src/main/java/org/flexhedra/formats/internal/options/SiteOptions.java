package org.flexhedra.formats.internal.options;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.CircuitsFile;
import org.flexhedra.formats.read.CircuitsOptions;
import org.flexhedra.formats.read.CircuitsReader;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.SeriesKind;

/** Reads the options of a site's wiring. */
final class SiteOptions {
  private SiteOptions() {}

  static void addTo(Goal.Builder goal, OptionValues values, RunInputs inputs) {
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
      OptionValues.requireOnly(row.keySet(), List.of("circuit", "parent", "limit_kw"), place + ".");
      circuits.add(
          OptionValues.text(row.getOrDefault("circuit", ""), place + ".circuit"),
          OptionValues.text(row.getOrDefault("parent", ""), place + ".parent"),
          row.containsKey("limit_kw")
              ? OptionValues.number(row.get("limit_kw"), place + ".limit_kw")
              : Double.POSITIVE_INFINITY,
          place + ": ");
    }
    return circuits.build();
  }
}
