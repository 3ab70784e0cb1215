package org.flexhedra.application.internal.stages;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A figure that costs a pass over all cars, and so is worked out only if someone asks. */
public final class Lazy<T> {
  private final Supplier<T> source;
  private @Nullable T value;

  public Lazy(Supplier<T> source) {
    this.source = source;
  }

  public synchronized T get() {
    if (value == null) {
      value = source.get();
    }
    return value;
  }
}
