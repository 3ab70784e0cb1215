package org.flexhedra.formats.read.internal.table;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.source.InputLimits;
import org.flexhedra.formats.read.internal.source.Text;

/** The rows that {@link JsonShapes} found in a document. */
final class JsonRows implements Grid {
  private final Text text;
  private final List<Item> items;
  private final List<String> names;

  /** One row, with the path of its list and a label that tells that list from its like. */
  record Item(String path, String label, int line, Map<String, JsonNode> fields) {}

  private JsonRows(Text text, List<Item> items) {
    this.text = text;
    this.items = items;
    Set<String> keys = new LinkedHashSet<>();
    items.forEach(item -> keys.addAll(item.fields.keySet()));
    if (keys.size() > InputLimits.COLUMNS) {
      throw text.source()
          .refusal(
              "has more than 16,384 different keys. Give a list of objects with the same keys.");
    }
    if (!items.get(0).label.isEmpty()) {
      keys.add(JsonShapes.LIST);
    }
    names = List.copyOf(keys);
  }

  static Found found(Text text, List<Item> items) {
    JsonRows rows = new JsonRows(text, items);
    return new Found(rows, new Header(rows.names, 0, List.of(), 0));
  }

  @Override
  public String description() {
    List<String> paths =
        items.stream().map(Item::path).distinct().filter(path -> !path.isEmpty()).toList();
    return paths.isEmpty() ? "JSON" : "JSON, list " + UserText.quote(String.join(" and ", paths));
  }

  @Override
  public List<String> warnings() {
    return text.warnings();
  }

  @Override
  public boolean writesDecimalPoints() {
    return true;
  }

  @Override
  public void scan(Predicate<Row> visitor, DoubleConsumer progress) {
    // Rows that share a line are counted instead, so that each has a number of its own.
    int line = 0;
    for (Item item : items) {
      line = Math.max(line + 1, item.line);
      List<JsonNode> cells =
          names.stream()
              .map(
                  name ->
                      item.fields.getOrDefault(
                          name, JsonNode.ofText(0, name.equals(JsonShapes.LIST) ? item.label : "")))
              .toList();
      Row row =
          Row.of(
              line,
              cells.stream().map(JsonNode::text).toList(),
              column -> cells.get(column).isNumber());
      if (!visitor.test(row)) {
        return;
      }
    }
  }
}
