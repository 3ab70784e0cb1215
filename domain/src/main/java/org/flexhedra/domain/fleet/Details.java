package org.flexhedra.domain.fleet;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A session's values of the {@link Detail}s. It never changes, so sessions with none share one. */
@SuppressWarnings("EnumOrdinal") // Only as a place in an array that is never stored.
final class Details {
  static final Details NONE = new Details(new Object[0]);

  private static final Detail[] COLUMNS = Detail.values();

  // It ends with its last value, as most sessions have only the first few.
  private final @Nullable Object[] values;

  private Details(@Nullable Object[] values) {
    this.values = values;
  }

  @Nullable Object get(Detail detail) {
    return detail.ordinal() < values.length ? values[detail.ordinal()] : null;
  }

  double number(Detail detail, double usual) {
    return get(detail) instanceof Double value ? value : usual;
  }

  /** Adds those in which it has a value. */
  void addColumnsTo(Set<Detail> columns) {
    for (int place = 0; place < values.length; place++) {
      if (values[place] != null) {
        columns.add(COLUMNS[place]);
      }
    }
  }

  Details with(Detail detail, @Nullable Object value) {
    if (Objects.equals(get(detail), value)) {
      return this;
    }
    @Nullable Object[] changed =
        Arrays.copyOf(values, Math.max(values.length, detail.ordinal() + 1));
    changed[detail.ordinal()] = value;
    return trimmed(changed);
  }

  /** These values, with another's in some rising columns. */
  Details with(List<Detail> columns, Details other) {
    @Nullable Object[] changed =
        Arrays.copyOf(
            values, Math.max(values.length, columns.get(columns.size() - 1).ordinal() + 1));
    for (Detail detail : columns) {
      changed[detail.ordinal()] = other.get(detail);
    }
    return trimmed(changed);
  }

  private static Details trimmed(@Nullable Object[] values) {
    int length = values.length;
    while (length > 0 && values[length - 1] == null) {
      length--;
    }
    return new Details(length == values.length ? values : Arrays.copyOf(values, length));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Details details && Arrays.equals(values, details.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }
}
