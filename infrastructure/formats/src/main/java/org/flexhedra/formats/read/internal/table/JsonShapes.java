package org.flexhedra.formats.read.internal.table;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import org.flexhedra.formats.read.internal.cells.Lengths;
import org.flexhedra.formats.read.internal.cells.Numeral;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.source.Text;
import org.jspecify.annotations.Nullable;

/**
 * Finds the table in JSON that is no plain list of objects: lists within lists, objects keyed by
 * time or id, parallel lists, and a start with a step. The shape with the most timed rows wins.
 */
final class JsonShapes {
  /** The column that says which of several joined lists a row is from. */
  static final String LIST = "list";

  private final Map<String, List<JsonRows.Item>> itemsByPath = new LinkedHashMap<>();
  private final Map<String, Set<String>> keysByPath = new HashMap<>();

  private final List<String> within;

  /**
   * Where a node is.
   *
   * @param path the keys that lead to it
   * @param label the same with the places in lists, which tells it from its like
   * @param around the texts and dates of the objects that hold it
   */
  private record Place(String path, String label, Map<String, JsonNode> around) {
    Place at(String key) {
      return new Place(
          path.isEmpty() ? key : path + "." + key,
          label.isEmpty() ? key : label + "." + key,
          around);
    }

    String valueName() {
      String last = path.substring(path.lastIndexOf('.') + 1);
      return last.isEmpty() || new ColumnName(last).unit().isUnknown() ? "value" : last;
    }
  }

  private JsonShapes(List<String> within) {
    this.within = within;
  }

  /**
   * The best table, or null if none has more than {@code rowsToBeat}.
   *
   * @param within the lists inside whose objects it must be; or none, for anywhere
   */
  static @Nullable Found find(Text text, List<String> within, int rowsToBeat) {
    JsonNode root = JsonNode.read(text);
    if (root == null) {
      return null;
    }
    JsonShapes shapes = new JsonShapes(within);
    shapes.visit(root, new Place("", "", Map.of()));
    // Lists with the same keys are one table, such as "today" and "tomorrow".
    Map<Set<String>, List<JsonRows.Item>> tables = new LinkedHashMap<>();
    shapes.itemsByPath.forEach(
        (path, items) ->
            tables
                .computeIfAbsent(
                    shapes.keysByPath.getOrDefault(path, Set.of()), keys -> new ArrayList<>())
                .addAll(items));
    return tables.values().stream()
        .filter(items -> items.size() > rowsToBeat)
        .max(Comparator.comparingInt(List::size))
        .map(items -> JsonRows.found(text, items))
        .orElse(null);
  }

  /** Adds a member of an envelope to the units, if it states one. */
  static void noteUnit(String key, String value, Map<String, String> units) {
    ColumnName name = new ColumnName(key);
    if (name.hasWord("cents") && value.equalsIgnoreCase("true")) {
      units.put("money unit", "cents");
    } else if (name.has(ColumnMeaning.UNIT) && !value.isEmpty() && Numeral.parse(value) == null) {
      units.put(key, value);
    }
  }

  private void visit(JsonNode node, Place place) {
    if (node.isKeyedByTime()) {
      keyedByTime(node, place);
    } else if (!node.fields().isEmpty()) {
      object(node, place);
    } else if (node.isColumn()) {
      steps(node, place);
    }
    for (int index = 0; index < node.items().size(); index++) {
      JsonNode item = node.items().get(index);
      if (item.isColumn() && item.items().get(0).isDated()) {
        add(
            place,
            zipped(
                item.items().size() == 2 ? List.of("time", place.valueName()) : List.of("time"),
                item.items()));
      } else if (!item.isScalar()) {
        add(place, item.scalars());
        visit(
            item,
            new Place(
                place.path,
                node.items().size() == 1 ? place.label : place.label + "." + (index + 1),
                place.around));
      }
    }
  }

  private void object(JsonNode node, Place outer) {
    if (node.fields().values().stream().allMatch(JsonNode::isScalar)) {
      return;
    }
    Place place = new Place(outer.path, outer.label, around(node, outer));
    if (namedRows(node, place) || parallelLists(node, place)) {
      return;
    }
    boolean isKeyedById =
        node.fields().size() > 1
            && node.fields().values().stream()
                .allMatch(child -> child.fields().values().stream().anyMatch(JsonNode::isDated));
    node.fields()
        .forEach(
            (key, child) -> {
              if (isKeyedById) {
                Map<String, JsonNode> fields = child.scalars();
                fields.putIfAbsent("id", JsonNode.ofText(child.line(), key));
                add(place, fields);
              }
              visit(child, place.at(key));
            });
  }

  private void keyedByTime(JsonNode node, Place place) {
    node.fields()
        .forEach(
            (key, child) -> {
              JsonNode time = JsonNode.ofText(child.line(), key);
              Map<String, JsonNode> fields = new LinkedHashMap<>(Map.of("time", time));
              if (child.isScalar()) {
                fields.put(place.valueName(), child);
                add(place, fields);
              } else if (child.items().isEmpty()) {
                fields.putAll(child.scalars());
                add(place, fields);
              } else {
                Map<String, JsonNode> around = new LinkedHashMap<>(place.around);
                around.put("date", time);
                visit(child, new Place(place.path, place.label, around));
              }
            });
  }

  /** Reads {@code {"columns": [...], "data": [[...]]}}, with or without an index. */
  private boolean namedRows(JsonNode node, Place place) {
    JsonNode columns = node.fields().get("columns");
    JsonNode index = node.fields().get("index");
    JsonNode rows =
        node.fields().values().stream()
            .filter(child -> !child.items().isEmpty() && child.items().get(0).isColumn())
            .findFirst()
            .orElse(null);
    if (columns == null || rows == null || !columns.isColumn()) {
      return false;
    }
    for (int row = 0; row < rows.items().size(); row++) {
      Map<String, JsonNode> fields =
          zipped(
              columns.items().stream().map(JsonNode::text).toList(), rows.items().get(row).items());
      if (index != null && row < index.items().size() && index.items().get(row).isDated()) {
        fields.putIfAbsent("time", index.items().get(row));
      }
      add(place, fields);
    }
    return true;
  }

  private boolean parallelLists(JsonNode node, Place place) {
    Map<String, JsonNode> lists = new LinkedHashMap<>(node.fields());
    lists.values().removeIf(child -> !child.isColumn());
    JsonNode times =
        lists.values().stream()
            .filter(list -> list.items().get(0).isDated())
            .findFirst()
            .orElse(null);
    // With a list of another length, nothing says which of its values belong to which time.
    lists.values().removeIf(list -> times == null || list.items().size() != times.items().size());
    if (times == null || lists.size() < 2) {
      return false;
    }
    for (int row = 0; row < times.items().size(); row++) {
      Map<String, JsonNode> fields = new LinkedHashMap<>();
      for (Map.Entry<String, JsonNode> list : lists.entrySet()) {
        fields.put(list.getKey(), list.getValue().items().get(row));
      }
      add(place, fields);
    }
    return true;
  }

  /** Reads bare numbers: those of a day, or those that follow a start at a stated step. */
  private void steps(JsonNode values, Place place) {
    if (values.items().stream().noneMatch(JsonNode::isNumber)) {
      return;
    }
    JsonNode start =
        member(
            place,
            (name, node) ->
                node.isDated()
                    && !name.isEnd()
                    && (name.isStart() || name.hasOnly(ColumnMeaning.DATE)));
    JsonNode step =
        member(
            place,
            (name, node) ->
                name.hasWord("resolution", "step", "interval", "frequency", "freq")
                    && Lengths.seconds(node.text()) > 0);
    Stamp stamp = start == null ? null : Stamp.parse(start.text());
    if (start == null
        || stamp == null
        || (stamp.hasClock() && (step == null || stamp.isOrderOpen()))) {
      return;
    }
    for (int index = 0; index < values.items().size(); index++) {
      JsonNode value = values.items().get(index);
      if (step == null || !stamp.hasClock()) {
        add(
            place,
            zipped(
                List.of("date", "period", place.valueName()),
                List.of(start, JsonNode.ofText(value.line(), Integer.toString(index + 1)), value)));
      } else if (stamp.epochDay(true) != Stamp.NONE) {
        long second =
            stamp.epochDay(true) * Stamp.DAY_SECONDS
                + stamp.secondOfDay()
                + Math.round(index * Lengths.seconds(step.text()));
        String time =
            LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC)
                + (stamp.hasOffset()
                    ? ZoneOffset.ofTotalSeconds(stamp.offsetSeconds()).getId()
                    : "");
        add(
            place,
            zipped(
                List.of("time", place.valueName()),
                List.of(JsonNode.ofText(value.line(), time), value)));
      }
    }
  }

  private void add(Place place, Map<String, JsonNode> own) {
    boolean isInside =
        within.isEmpty()
            || within.stream()
                .anyMatch(
                    list ->
                        list.isEmpty() ? !place.path.isEmpty() : place.path.startsWith(list + "."));
    boolean hasDate = own.values().stream().anyMatch(JsonNode::isDated);
    boolean hasHour =
        !hasDate
            && own.keySet().stream()
                .anyMatch(
                    key ->
                        new ColumnName(key)
                            .has(
                                ColumnMeaning.HOUR,
                                ColumnMeaning.TIME,
                                ColumnMeaning.PERIOD,
                                ColumnMeaning.START));
    if (!isInside
        || !(hasDate || (hasHour && place.around.values().stream().anyMatch(JsonNode::isDated)))) {
      return;
    }
    Map<String, JsonNode> fields = new LinkedHashMap<>(own);
    place.around.forEach(
        (key, value) -> {
          if (!value.isDated() || !hasDate) {
            fields.putIfAbsent(key, value);
          }
        });
    int line = own.values().stream().mapToInt(JsonNode::line).max().orElse(1);
    keysByPath.computeIfAbsent(place.path, path -> new HashSet<>()).addAll(own.keySet());
    itemsByPath
        .computeIfAbsent(place.path, path -> new ArrayList<>())
        .add(new JsonRows.Item(place.path, place.label, line, fields));
  }

  /**
   * What the rows inside an object get from it. A number there is a sum or a state, and no row's
   * value.
   */
  private static Map<String, JsonNode> around(JsonNode node, Place outer) {
    Map<String, JsonNode> around = new LinkedHashMap<>(outer.around);
    Map<String, String> units = new LinkedHashMap<>();
    node.scalars().forEach((key, value) -> noteUnit(key, value.text(), units));
    node.fields()
        .forEach(
            (key, value) -> {
              if (!value.text().isEmpty()
                  && (value.isDated()
                      || Lengths.seconds(value.text()) > 0
                      || Numeral.parse(value.text()) == null)) {
                around.put(key.equals("id") ? outer.path + " id" : key, value);
              }
            });
    units.forEach((key, unit) -> around.put(key, JsonNode.ofText(node.line(), unit)));
    return around;
  }

  private static @Nullable JsonNode member(Place place, BiPredicate<ColumnName, JsonNode> test) {
    return place.around.entrySet().stream()
        .filter(each -> test.test(new ColumnName(each.getKey()), each.getValue()))
        .map(Map.Entry::getValue)
        .reduce((outer, inner) -> inner)
        .orElse(null);
  }

  private static Map<String, JsonNode> zipped(List<String> names, List<JsonNode> values) {
    Map<String, JsonNode> fields = new LinkedHashMap<>();
    for (int index = 0; index < values.size(); index++) {
      fields.put(index < names.size() ? names.get(index) : "value " + index, values.get(index));
    }
    return fields;
  }
}
