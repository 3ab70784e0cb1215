package org.flexhedra.formats.read.internal.tariffs;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.source.InputLimits;
import org.flexhedra.formats.read.internal.source.Source;
import org.flexhedra.formats.read.internal.table.JsonValues;
import org.jspecify.annotations.Nullable;

/**
 * The fields of one record of the US Utility Rate Database. Their names are in lower case, as
 * downloads differ in that.
 */
final class RateRecord {
  static final int MONTHS = 12;
  static final int HOURS = 24;

  private final Source source;
  private final Map<String, Object> fields;

  RateRecord(Source source) {
    this.source = source;
    source.requireAtMost(8L * InputLimits.MB);
    byte[] bytes = source.head(8 * (int) InputLimits.MB);
    Object root;
    try {
      root = JsonValues.read(bytes, source.name());
    } catch (InvalidInputException noJson) {
      throw new InvalidInputException(
          noJson.message()
              + " A tariff is a record of the US Utility Rate Database. Give a table with "
              + Option.PRICES
              + " or "
              + Option.DEMAND_CHARGES
              + ".",
          noJson);
    }
    Object items =
        root instanceof Map<?, ?> ? fieldsOf(root, "content").getOrDefault("items", root) : root;
    List<?> records = items instanceof List<?> list ? list : Collections.singletonList(items);
    if (records.size() != 1) {
      throw source.refusal(
          "has "
              + Numbers.count(records.size())
              + " tariffs. Download the one that the site is on, by its label.");
    }
    fields = fieldsOf(records.get(0), "content");
  }

  Map<String, Object> fieldsOf(@Nullable Object value, String place) {
    if (!(value instanceof Map<?, ?> given)) {
      throw fault(place, value, "a JSON object");
    }
    Map<String, Object> own = new LinkedHashMap<>();
    given.forEach(
        (key, field) -> {
          Object other = own.put(key.toString().toLowerCase(Locale.ROOT), field);
          if (other != null && !other.equals(field)) {
            throw source.refusal(
                "has " + UserText.quote(key.toString()) + " twice, in different case. Remove one.");
          }
        });
    return own;
  }

  Set<String> keys() {
    return fields.keySet();
  }

  /** The text of the first of these fields that the record has. */
  Optional<String> text(String... keys) {
    return Stream.of(keys)
        .map(fields::get)
        .filter(Objects::nonNull)
        .map(value -> value.toString().strip())
        .filter(text -> !text.isEmpty())
        .findFirst();
  }

  /** A field's number, or 0 if it is left out. */
  double number(String key) {
    return text(key).map(text -> number(text, key)).orElse(0.0);
  }

  double number(Object value, String place) {
    if (!Numbers.isNumber(value.toString())
        || !(Math.abs(Double.parseDouble(value.toString())) <= 1e300)) {
      throw fault(place, value, "a number");
    }
    return Double.parseDouble(value.toString());
  }

  /** Whether a field holds anything but zeros, empty texts and the units of those. */
  boolean states(String key) {
    return isStated(fields.getOrDefault(key, ""));
  }

  private static boolean isStated(Object value) {
    if (value instanceof Map<?, ?> own) {
      return own.entrySet().stream()
          .anyMatch(
              field ->
                  !field.getKey().toString().equalsIgnoreCase("unit")
                      && isStated(field.getValue()));
    }
    if (value instanceof List<?> items) {
      return items.stream().anyMatch(RateRecord::isStated);
    }
    String text = value.toString().strip();
    return Numbers.isNumber(text)
        ? Double.parseDouble(text) != 0
        : !Set.of("", "false", "null").contains(text);
  }

  /** A field's list, which is empty if the field is left out. */
  List<?> list(String key) {
    return list(fields.getOrDefault(key, List.of()), key);
  }

  List<?> list(Object value, String place) {
    if (!(value instanceof List<?> items)) {
      throw fault(place, value, "a list");
    }
    return items;
  }

  /** By month and hour, the number of one of some periods. */
  int[][] schedule(String key, int periods) {
    List<?> months = sized(required(key), key, MONTHS);
    return IntStream.range(0, MONTHS)
        .mapToObj(month -> periods(months.get(month), key + "[" + month + "]", HOURS, periods))
        .toArray(int[][]::new);
  }

  /** By month, the number of one of some periods. */
  int[] months(String key, int periods) {
    return periods(required(key), key, MONTHS, periods);
  }

  private Object required(String key) {
    return Optional.ofNullable(fields.get(key))
        .orElseThrow(
            () ->
                source.refusal(
                    "has prices, but no "
                        + key
                        + " that says when they hold. Download the whole record."));
  }

  private int[] periods(Object value, String place, int length, int periods) {
    List<?> items = sized(value, place, length);
    return IntStream.range(0, length)
        .map(
            at -> {
              int period = Cells.wholeNumber(items.get(at).toString());
              if (period < 0 || period >= periods) {
                throw fault(
                    place + "[" + at + "]",
                    items.get(at),
                    "a period's number from 0 to " + (periods - 1));
              }
              return period;
            })
        .toArray();
  }

  private List<?> sized(Object value, String place, int length) {
    List<?> items = list(value, place);
    if (items.size() != length) {
      throw source.refusal(
          "has " + items.size() + " entries in " + place + ". Give " + length + ".");
    }
    return items;
  }

  InvalidInputException fault(String place, @Nullable Object value, String wanted) {
    return source.refusal(
        "has "
            + UserText.quote(String.valueOf(value))
            + " as its "
            + place
            + ". Give "
            + wanted
            + ".");
  }

  /** The refusal of a part of the tariff that would make the bill wrong if it were left out. */
  InvalidInputException cannotBill(String part, String place) {
    return source.refusal(
        "has "
            + part
            + " ("
            + UserText.shown(place, 60)
            + "), which Flexhedra cannot bill. If that part does not apply to the site, take it out"
            + " of the record. Or give the prices that do with "
            + Option.PRICES
            + " and "
            + Option.DEMAND_CHARGES
            + ".");
  }
}
