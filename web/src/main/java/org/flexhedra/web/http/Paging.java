package org.flexhedra.web.http;

import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.flexhedra.service.ListPage;
import org.jspecify.annotations.Nullable;

/** The part of a list that a query asks for. */
@RegisterForReflection
record Paging(
    @Min(0) @Max(1_000_000_000) @Nullable Integer offset,
    @Min(1) @Max(10_000) @Nullable Integer limit) {
  private static final int USUAL_LIMIT = 100;

  <T> Page<T> of(Function<ListPage, List<T>> list) {
    int from = Objects.requireNonNullElse(offset, 0);
    int count = Objects.requireNonNullElse(limit, USUAL_LIMIT);
    List<T> found = list.apply(new ListPage(from, count + 1));
    return found.size() > count
        ? new Page<>(found.subList(0, count), from + count)
        : new Page<>(found, null);
  }
}
