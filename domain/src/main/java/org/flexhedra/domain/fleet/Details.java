package org.flexhedra.domain.fleet;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A session's values of the {@link Detail}s. It never changes, so sessions with none share one. */
@SuppressWarnings("EnumOrdinal") // Only as a place in an array that is never stored.
final class Details {
  static final Details NONE = new Details(new Object[Detail.values().length]);

  private final @Nullable Object[] values;

  private Details(@Nullable Object[] values) {
    this.values = values;
  }

  @Nullable Object get(Detail detail) {
    return values[detail.ordinal()];
  }

  Details with(Detail detail, @Nullable Object value) {
    @Nullable Object[] changed = values.clone();
    changed[detail.ordinal()] = value;
    return new Details(changed);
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
