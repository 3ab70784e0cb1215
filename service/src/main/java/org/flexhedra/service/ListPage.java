package org.flexhedra.service;

import java.util.List;
import java.util.stream.Stream;

/** The part of a list that is asked for. */
public record ListPage(int offset, int limit) {
  /** That part of a whole list. */
  public <T> List<T> of(Stream<T> all) {
    return all.skip(offset).limit(limit).toList();
  }
}
