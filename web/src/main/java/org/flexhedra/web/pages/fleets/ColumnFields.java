package org.flexhedra.web.pages.fleets;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.sessions.Field;
import org.flexhedra.web.pages.OptionWords;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormField;
import org.flexhedra.web.pages.forms.FormState;

/** The drop-downs that say which of a log's columns holds something, and in what unit. */
final class ColumnFields {
  private static final Set<Field> TIMES =
      Set.of(Field.ARRIVAL, Field.DEPARTURE, Field.STATED_DEPARTURE);

  private ColumnFields() {}

  /** What they say, as the reader's choices. */
  static List<String> choicesIn(Form form) {
    return Stream.of(Field.values())
        .flatMap(
            field -> {
              String column = form.text("column_" + field.option());
              String second = column.isEmpty() ? "" : form.text("second_" + field.option());
              String unit = form.text("unit_" + field.option());
              return column.isEmpty() && unit.isEmpty()
                  ? Stream.of()
                  : Stream.of(
                      field.option()
                          + "="
                          + column
                          + (second.isEmpty() ? "" : (TIMES.contains(field) ? "+" : "-") + second)
                          + (unit.isEmpty() ? "" : ":" + unit));
            })
        .toList();
  }

  static List<FormField> of(Field field, List<String> columns, FormState state) {
    // A log of thousands of columns would otherwise make a page of megabytes.
    List<FormField.Choice> choices =
        columns.stream()
            .filter(name -> name.length() <= 100)
            .limit(100)
            .map(name -> new FormField.Choice(name, name))
            .toList();
    String label = OptionWords.label(field);
    List<FormField> fields =
        new ArrayList<>(
            List.of(state.list("column_" + field.option(), label, "", "Automatic", choices)));
    if (TIMES.contains(field)) {
      fields.add(
          state.list(
              "second_" + field.option(),
              label + ", time of day",
              "If it has a column of its own.",
              "In the same column",
              choices));
    }
    if (field == Field.ENERGY) {
      fields.add(
          state.list(
              "second_" + field.option(),
              label + ", less",
              "If it is a meter's last reading: the first.",
              "Nothing",
              choices));
    }
    if (!field.units().isEmpty()) {
      fields.add(
          state.list(
              "unit_" + field.option(),
              label + ", unit",
              "",
              "Automatic",
              FormState.choicesOf(field.units())));
    }
    return fields;
  }

  /** The other way round: the texts of the drop-downs that make these choices. */
  static Map<String, String> textsOf(List<String> choices) {
    Map<String, String> texts = new HashMap<>();
    for (String choice : choices) {
      Map<Field, Choice> parsed = new EnumMap<>(Field.class);
      Field.choose(choice, parsed);
      Field field = parsed.keySet().iterator().next();
      String column = choice.substring(choice.indexOf('=') + 1);
      String unit = column.substring(column.lastIndexOf(':') + 1);
      boolean hasUnit = column.contains(":") && field.units().contains(unit);
      // A pair of columns stays in the first drop-down, which takes any value as an entry.
      texts.put(
          "column_" + field.option(),
          hasUnit ? column.substring(0, column.lastIndexOf(':')) : column);
      texts.put("unit_" + field.option(), hasUnit ? unit : "");
    }
    return texts;
  }
}
