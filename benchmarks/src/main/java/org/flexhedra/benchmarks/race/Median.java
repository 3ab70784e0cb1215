package org.flexhedra.benchmarks.race;

import java.util.List;

/** The middle of some measurements. */
public final class Median {
  private Median() {}

  public static double of(List<Double> values) {
    List<Double> rising = values.stream().sorted().toList();
    return (rising.get((rising.size() - 1) / 2) + rising.get(rising.size() / 2)) / 2;
  }
}
