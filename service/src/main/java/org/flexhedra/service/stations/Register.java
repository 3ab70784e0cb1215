package org.flexhedra.service.stations;

import org.jspecify.annotations.Nullable;

/**
 * Counts a stay's energy from a charger's register, which is not to be trusted: it may count from 0
 * in each stay or over the charger's life, start again, dip for a sample, and be read out of order.
 * So only rises that the charger could have delivered are added up. Any other value is believed
 * once the next one has counted on from it. It is stored as JSON, so its fields must keep their
 * names.
 *
 * @param last the last value that was believed
 * @param doubted a later one that does not follow from it
 */
public record Register(double totalKwh, @Nullable Value last, @Nullable Value doubted) {
  static final Register UNREAD = new Register(0, null, null);

  // Allows for a register that is updated only now and then.
  private static final double SLACK_KWH = 5;

  /** What the register showed, with its time by the charger's clock and when it came. */
  public record Value(double kwh, long statedAt, long heardAt) {
    boolean follows(Value earlier, double maxKw) {
      double hours =
          Math.max(0, Math.max(statedAt - earlier.statedAt, heardAt - earlier.heardAt)) / 3.6e6;
      return kwh >= earlier.kwh && kwh - earlier.kwh <= 2 * maxKw * hours + SLACK_KWH;
    }
  }

  Register after(Value value, double maxKw) {
    if (last == null) {
      return new Register(totalKwh, value, null);
    }
    if (value.follows(last, maxKw)) {
      return new Register(totalKwh + value.kwh - last.kwh, value, null);
    }
    if (value.statedAt <= last.statedAt) {
      return this;
    }
    if (doubted == null || value.kwh <= doubted.kwh || !value.follows(doubted, maxKw)) {
      return new Register(totalKwh, last, value);
    }
    boolean countsFromZero =
        doubted.kwh < last.kwh / 2
            && doubted.follows(new Value(0, last.statedAt, last.heardAt), maxKw);
    return new Register(totalKwh + value.kwh - (countsFromZero ? 0 : doubted.kwh), value, null);
  }
}
