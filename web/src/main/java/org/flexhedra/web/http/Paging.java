package org.flexhedra.web.http;

import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.ws.rs.DefaultValue;
import java.util.List;
import java.util.function.Function;
import org.flexhedra.service.Slice;
import org.jboss.resteasy.reactive.RestQuery;

/** The part of a list that a query asks for. */
public record Paging(
    @RestQuery @DefaultValue("0") @Min(0) @Max(1_000_000_000) Integer offset,
    @RestQuery @DefaultValue("100") @Min(1) @Max(10_000) Integer limit) {
  /** That part of a list. */
  public <T> Page<T> of(Function<Slice, List<T>> list) {
    List<T> found = list.apply(new Slice(offset, limit + 1));
    return found.size() > limit
        ? new Page<>(found.subList(0, limit), offset + limit)
        : new Page<>(found, null);
  }
}
