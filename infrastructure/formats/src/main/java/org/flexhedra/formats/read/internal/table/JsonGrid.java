package org.flexhedra.formats.read.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.source.InputLimits;
import org.flexhedra.formats.read.internal.source.Source;
import org.flexhedra.formats.read.internal.source.Text;
import org.flexhedra.formats.read.internal.table.JsonRecords.Item;

/** A JSON document's main list of objects as rows, with a column for every key that occurs. */
final class JsonGrid implements Grid {
  private static final Set<String> USUAL_LISTS =
      Set.of("_items", "data", "results", "records", "multiAreaEntries", "sessions", "cdrs");
  private static final int FOR_A_USUAL_LIST = 1000;
  private static final int FOR_TIMES = 100_000;
  private static final int ITEMS_THAT_MAKE_A_SERIES = 2;

  private final Text text;
  private final Map<String, Set<String>> keysByPath = new LinkedHashMap<>();
  private final List<String> paths = new ArrayList<>();
  private final Map<String, Integer> columns = new HashMap<>();
  private final Map<String, Integer> datedItemsByPath = new HashMap<>();
  private final Map<String, String> units = new LinkedHashMap<>();
  private final JsonLegend legend = new JsonLegend();
  private int keyCount;
  private boolean hasNextPage;

  private JsonGrid(Text text) {
    this.text = text;
  }

  static Found find(Text text, HeaderFinder finder) {
    JsonGrid grid = new JsonGrid(text);
    JsonRecords.scan(text, grid::survey, Source.UNWATCHED);
    int score = grid.choosePaths(finder);
    int dated =
        grid.paths.stream().mapToInt(path -> grid.datedItemsByPath.getOrDefault(path, 0)).sum();
    if (dated == 0 || finder.wantsSeries()) {
      // A list of days may hold a list of hours, which then are the series.
      List<String> within = dated < ITEMS_THAT_MAKE_A_SERIES ? List.of() : grid.paths;
      Found nested = JsonShapes.find(text, within, dated);
      if (nested != null) {
        return grid.legend.applyTo(nested);
      }
    }
    if (grid.paths.isEmpty()) {
      throw text.source()
          .refusal(
              "is JSON with no list of objects that has known keys, or with an empty one. Export it"
                  + " again with some rows.");
    }
    List<String> names = new ArrayList<>();
    for (String path : grid.paths) {
      for (String key : grid.keysByPath.getOrDefault(path, Set.of())) {
        if (grid.columns.putIfAbsent(key, names.size()) == null) {
          names.add(key);
        }
      }
    }
    for (String key : grid.constantKeys()) {
      if (grid.columns.putIfAbsent(key, names.size()) == null) {
        names.add(key);
      }
    }
    Found found = new Found(grid, new Header(names, 0, List.of(), score));
    return finder.wantsSeries() ? grid.legend.applyTo(found) : found;
  }

  @Override
  public String description() {
    String path = paths.get(0);
    return path.isEmpty() ? "JSON" : "JSON, list " + UserText.quote(String.join(" and ", paths));
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(text.warnings());
    if (hasNextPage) {
      warnings.add(
          "is one page of a longer list. Join the pages in one file if you need them all.");
    }
    return warnings;
  }

  @Override
  public boolean writesDecimalPoints() {
    return true;
  }

  @Override
  public void scan(Predicate<Row> visitor, DoubleConsumer progress) {
    // Objects that share a line are counted instead, so that each has a number of its own.
    int[] line = {0};
    JsonRecords.scan(
        text,
        item -> {
          if (!paths.contains(item.path())) {
            return true;
          }
          line[0] = Math.max(line[0] + 1, item.line());
          Row row = row(item, line[0]);
          return row.width() == 0 || visitor.test(row);
        },
        progress);
  }

  private Row row(Item item, int line) {
    String[] cells = new String[columns.size()];
    boolean[] typed = new boolean[cells.length];
    Arrays.fill(cells, "");
    for (String key : constantKeys()) {
      cells[Objects.requireNonNull(columns.get(key))] = units.getOrDefault(key, item.path());
    }
    item.fields()
        .forEach(
            (key, value) -> {
              Integer column = columns.get(key);
              if (column != null) {
                cells[column] = value.text();
                typed[column] = value.isNumber();
              }
            });
    return new Row(line, cells, typed);
  }

  /** The columns that the objects get from around them: their units, and which list they are in. */
  private List<String> constantKeys() {
    List<String> keys =
        new ArrayList<>(paths.contains(JsonRecords.TOP) ? Set.of() : units.keySet());
    if (paths.size() > 1
        || new ColumnName(paths.get(0)).has(ColumnMeaning.GENERATION, ColumnMeaning.OUTFLOW)) {
      keys.add(JsonShapes.LIST);
    }
    return keys;
  }

  private boolean survey(Item item) {
    if (datedItemsByPath.getOrDefault(item.path(), 0) < ITEMS_THAT_MAKE_A_SERIES
        && item.fields().values().stream().anyMatch(value -> Stamp.isDated(value.text()))) {
      datedItemsByPath.merge(item.path(), 1, Integer::sum);
    }
    if (!datedItemsByPath.containsKey(item.path())
        || (item.path().equals(JsonRecords.TOP) && !keysByPath.containsKey(JsonRecords.TOP))) {
      legend.note(item);
    }
    Set<String> keys = keysByPath.computeIfAbsent(item.path(), path -> new LinkedHashSet<>());
    for (Map.Entry<String, JsonRecords.Value> field : item.fields().entrySet()) {
      if (keys.add(field.getKey())) {
        keyCount++;
        if (item.path().equals(JsonRecords.TOP)) {
          noteEnvelope(field.getKey(), field.getValue().text());
        }
      }
    }
    if (keyCount + keysByPath.size() > InputLimits.COLUMNS) {
      throw text.source()
          .refusal(
              "has more than 16,384 different keys. Give a list of objects with the same keys.");
    }
    return true;
  }

  private void noteEnvelope(String key, String value) {
    JsonShapes.noteUnit(key, value, units);
    hasNextPage |= (key.equals("next") || key.equals("_links.next.href")) && !value.isEmpty();
  }

  /** Keeps the lists with the best keys. Equals are joined, such as "today" and "tomorrow". */
  private int choosePaths(HeaderFinder finder) {
    Set<Set<String>> keysOfSeries =
        keysByPath.entrySet().stream()
            .filter(
                list -> datedItemsByPath.getOrDefault(list.getKey(), 0) >= ITEMS_THAT_MAKE_A_SERIES)
            .map(Map.Entry::getValue)
            .collect(Collectors.toSet());
    int best = 1;
    for (Map.Entry<String, Set<String>> list : keysByPath.entrySet()) {
      String path = list.getKey();
      int names = finder.score(List.copyOf(list.getValue()));
      boolean usual = USUAL_LISTS.contains(path.substring(path.lastIndexOf('.') + 1));
      // The odd point lets a list win against an envelope with as many known keys.
      int score = names <= 0 ? 0 : names + (usual ? FOR_A_USUAL_LIST : path.isEmpty() ? 0 : 1);
      // What describes the data has more known words than the data, but no run of times.
      if (finder.wantsSeries() && score > 0 && keysOfSeries.contains(list.getValue())) {
        score += FOR_TIMES;
      }
      if (score > best) {
        paths.clear();
        best = score;
      }
      if (score == best) {
        paths.add(path);
      }
    }
    return best;
  }
}
