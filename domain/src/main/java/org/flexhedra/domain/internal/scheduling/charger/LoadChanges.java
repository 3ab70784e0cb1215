package org.flexhedra.domain.internal.scheduling.charger;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * How a total load changes from second to second. Its size follows the time that is covered, not
 * the number of cars.
 */
final class LoadChanges {
  private static final int PAGE_BITS = 5;
  private final Map<Long, double[]> pages = new HashMap<>();

  void add(PowerSpan piece) {
    if (piece.kw() != 0) {
      change(piece.start(), piece.kw());
      change(piece.end(), -piece.kw());
    }
  }

  private void change(long second, double kw) {
    pages
            .computeIfAbsent(second >> PAGE_BITS, page -> new double[1 << PAGE_BITS])[
            (int) (second & ((1 << PAGE_BITS) - 1))] +=
        kw;
  }

  /** The most load, or with a sign of -1 the most that is given back. */
  double peakKw(int sign) {
    double loadKw = 0;
    double peakKw = 0;
    for (double[] page : new TreeMap<>(pages).values()) {
      for (double change : page) {
        loadKw += sign * change;
        peakKw = Math.max(peakKw, loadKw);
      }
    }
    return peakKw;
  }
}
