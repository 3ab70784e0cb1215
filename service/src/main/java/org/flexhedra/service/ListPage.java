package org.flexhedra.service;

import java.util.List;
import java.util.stream.Stream;

/**
 * One page of a long list, such as a list of fleets or plans: how many items to skip, and the most
 * to return.
 */
public record ListPage(int offset, int limit) {
  /** That part of a whole list. */
  public <T> List<T> of(Stream<T> all) {
    return all.skip(offset).limit(limit).toList();
  }
}
