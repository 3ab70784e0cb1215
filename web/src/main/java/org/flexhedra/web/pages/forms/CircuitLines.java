package org.flexhedra.web.pages.forms;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.options.Option;

/**
 * An option with a series for each circuit, as lines such as {@code row-a=5} and {@code
 * yard=workshop.csv}. A line can name a file that is chosen now, or one that was given earlier.
 */
final class CircuitLines {
  private final Option option;
  private final Map<String, Object> earlier = new LinkedHashMap<>();

  CircuitLines(Option option, OptionValues earlierOptions) {
    this.option = option;
    if (earlierOptions.raw(option).orElse("") instanceof Map<?, ?> byCircuit) {
      byCircuit.forEach((circuit, series) -> earlier.put(circuit.toString(), series));
    }
  }

  /** The lines of the earlier series, unless a program gave a circuit a name that no line holds. */
  Optional<String> text() {
    return earlier.keySet().stream()
            .allMatch(circuit -> circuit.equals(circuit.strip()) && circuit.matches("[^=\\v]+"))
        ? Optional.of(
            earlier.entrySet().stream()
                .map(own -> own.getKey() + "=" + textOf(own))
                .collect(Collectors.joining("\n")))
        : Optional.empty();
  }

  private String textOf(Map.Entry<String, Object> series) {
    return GivenFile.ofCircuit(option, option.key(), series.getKey(), series.getValue())
        .map(file -> file.name().strip())
        .orElseGet(series.getValue()::toString);
  }

  /** The series that the posted lines give each circuit. {@code chosen} has files by name. */
  Map<String, Object> read(OptionValues posted, Map<String, Object> chosen) {
    Map<String, Object> series = OptionValues.pairs(option, posted.texts(option), String::strip);
    series.replaceAll(
        (circuit, text) ->
            chosen.getOrDefault(text.toString(), earlierOrNumber(circuit, text.toString())));
    return series;
  }

  /** Two earlier files may have one name, so the circuit's own comes first. */
  private Object earlierOrNumber(String circuit, String text) {
    return earlier.entrySet().stream()
        .filter(series -> textOf(series).equals(text))
        .reduce((first, later) -> later.getKey().equals(circuit) ? later : first)
        .map(Map.Entry::getValue)
        .orElseGet(() -> Form.withDecimalPoint(text));
  }
}
