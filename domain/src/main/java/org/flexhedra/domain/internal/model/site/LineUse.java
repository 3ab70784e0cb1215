package org.flexhedra.domain.internal.model.site;

import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Rotation;
import org.jspecify.annotations.Nullable;

/**
 * Which of the site's three lines a car loads. A car on p phases puts 1/p of its power on each of
 * its lines. Where it is not known which lines those are, the car counts on all three.
 */
public enum LineUse {
  ALL(0b111, 3),
  L1(0b001, 1),
  L2(0b010, 1),
  L3(0b100, 1),
  L1_L2(0b011, 2),
  L2_L3(0b110, 2),
  L1_L3(0b101, 2),
  ONE_UNKNOWN(0b111, 1),
  TWO_UNKNOWN(0b111, 2);

  private final int lineBits;
  private final int phases;

  LineUse(int lineBits, int phases) {
    this.lineBits = lineBits;
    this.phases = phases;
  }

  /**
   * The use of a car on some phases, whose charger has this rotation, if that is known. A charger
   * with fewer lines has fewer phases.
   */
  public static LineUse of(int phases, @Nullable Rotation rotation) {
    if (rotation == null) {
      return phases == 1 ? ONE_UNKNOWN : phases == 2 ? TWO_UNKNOWN : ALL;
    }
    int bits = rotation.lines().stream().limit(phases).mapToInt(line -> 1 << line).sum();
    return Stream.of(values()).filter(use -> use.lineBits == bits).findFirst().orElseThrow();
  }

  /** Whether it is known which lines the car loads. */
  public boolean isKnown() {
    return Integer.bitCount(lineBits) == phases;
  }

  /**
   * The share of the car's power that counts on a line, with 0 for L1. Against a limit on feeding
   * in, a car whose lines are not known counts on none: its charging may take up nothing that is
   * fed into this line.
   */
  public double shareOn(int line, boolean export) {
    return (lineBits >> line & 1) == 0 || (export && !isKnown()) ? 0 : 1.0 / phases;
  }
}
