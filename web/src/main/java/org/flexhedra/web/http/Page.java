package org.flexhedra.web.http;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A part of a list.
 *
 * @param nextOffset where the next part starts, if there is one
 */
@RegisterForReflection
public record Page<T>(List<T> items, @Nullable Integer nextOffset) {
  public <V> Page<V> map(Function<T, V> view) {
    return new Page<>(items.stream().map(view).toList(), nextOffset);
  }
}
