package org.flexhedra.formats.read.internal.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Publisher;

/**
 * The units that a document states for its columns by name, apart from the rows: under a path such
 * as {@code variables.P.units} or {@code hourly_units.P}, or in a list of descriptions.
 */
final class JsonLegend {
  private static final int MOST_ENTRIES = 1000;

  private final List<Entry> entries = new ArrayList<>();

  /** A unit, the key that it stands under, and the words of which one may be a column's name. */
  private record Entry(String key, List<String> subjects, String unit) {}

  /** Takes an object that may describe columns. */
  void note(JsonRecords.Item item) {
    item.fields()
        .forEach(
            (key, value) -> {
              if (entries.size() < MOST_ENTRIES
                  && !value.isNumber()
                  && !value.text().isEmpty()
                  && new ColumnName(key).has(ColumnMeaning.UNIT)) {
                List<String> subjects = new ArrayList<>(Cells.split(key, "."));
                subjects.removeIf(part -> new ColumnName(part).has(ColumnMeaning.UNIT));
                Collections.reverse(subjects);
                String beside = key.substring(0, key.lastIndexOf('.') + 1);
                Stream.of("name", "id", "key", "field", "column")
                    .flatMap(own -> Stream.ofNullable(item.fields().get(beside + own)))
                    .forEach(name -> subjects.add(name.text()));
                entries.add(new Entry(key, subjects, value.text()));
              }
            });
  }

  /** The table with each such unit in its own column's name, and no longer beside every column. */
  Found applyTo(Found found) {
    List<String> written = found.header().names();
    List<String> names = new ArrayList<>(written);
    Publisher publisher = Publisher.of(written, List.of());
    Set<String> legends = new HashSet<>();
    for (Entry entry : entries) {
      entry.subjects.stream()
          .filter(written::contains)
          .findFirst()
          .ifPresent(
              subject -> {
                ColumnName name = publisher.name(subject);
                legends.add(top(entry.key));
                if (name.unit().isUnknown()
                    && !name.isExplained()
                    && !name.has(ColumnMeaning.TIME, ColumnMeaning.DATE)) {
                  names.set(written.indexOf(subject), subject + " (" + entry.unit + ")");
                }
              });
    }
    names.replaceAll(
        name ->
            name.contains(".")
                    && legends.contains(top(name))
                    && new ColumnName(name).has(ColumnMeaning.UNIT)
                ? ""
                : name);
    Header header = found.header();
    return new Found(
        found.grid(), new Header(names, header.lastLine(), header.preamble(), header.score()));
  }

  private static String top(String key) {
    return key.substring(0, key.indexOf('.') + 1);
  }
}
