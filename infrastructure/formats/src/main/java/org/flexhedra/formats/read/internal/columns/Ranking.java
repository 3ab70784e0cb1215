package org.flexhedra.formats.read.internal.columns;

import java.util.List;
import java.util.function.ToIntFunction;
import org.flexhedra.formats.read.internal.table.Table;

/** Picks among candidate columns. */
public final class Ranking {
  private Ranking() {}

  /** The candidates with the highest rank, in their order. */
  public static <T> List<T> best(List<T> candidates, ToIntFunction<T> rank) {
    int highest = candidates.stream().mapToInt(rank).max().orElse(0);
    return candidates.stream().filter(candidate -> rank.applyAsInt(candidate) == highest).toList();
  }

  /** Whether the choice is idle, as the columns have the same first values. */
  public static boolean areAlike(Table table, List<Integer> columns) {
    return table.head().stream()
        .allMatch(row -> columns.stream().map(row::text).distinct().count() <= 1);
  }
}
