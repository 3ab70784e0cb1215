package org.flexhedra.domain.internal.model.layers;

import java.util.HashMap;
import java.util.Map;
import org.flexhedra.domain.internal.Memory;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.model.cars.Placement;

/**
 * A running total of what all cars of a fleet can charge together, to which single cars can be
 * added and from which they can be taken out again. {@code AggregateBuilder} uses it to follow a
 * changing fleet without going through all cars each time.
 *
 * <p>It is a changeable form of {@link Layers}, which defines a <em>layer</em>. Each layer's kWh is
 * a compensated (Neumaier) sum, so the remainder stays accurate after many removals.
 */
final class RemovableLayers {
  private static final int BYTES_PER_ENTRY = 200;
  // A sum that has fallen below this share of its greatest value is rounding, and counts as 0.
  private static final double NOISE = 1e-12;

  private final int steps;
  private final Map<Key, Sum> sums = new HashMap<>();

  private record Key(int first, int last, int count) {
    @Override
    public int hashCode() {
      return (first * 100_003 + last) * 1009 + count;
    }
  }

  private static final class Sum {
    double kwh;
    double roundingErrorKwh;
    double greatestKwh;

    void add(double term) {
      double next = kwh + term;
      roundingErrorKwh += Math.abs(kwh) >= Math.abs(term) ? kwh - next + term : term - next + kwh;
      kwh = next;
      greatestKwh = Math.max(greatestKwh, next);
    }

    double value() {
      return Math.abs(kwh + roundingErrorKwh) <= NOISE * greatestKwh ? 0 : kwh + roundingErrorKwh;
    }
  }

  RemovableLayers(Layers start) {
    steps = start.steps();
    for (int layer = 0; layer < start.size(); layer++) {
      sumOf(start.first(layer), start.last(layer), start.count(layer)).add(start.kwh(layer));
    }
  }

  /**
   * Adds a car with this energy, or with a sign of -1 takes it out. Returns false if a layer fell
   * below 0.
   */
  boolean add(Placement car, double energyKwh, int sign) {
    boolean[] overdrawn = {false};
    LayerSink sink =
        (first, last, count, kwh) -> {
          Sum sum = sumOf(first, last, count);
          sum.add(sign * kwh);
          // A tiny layer may have been dropped as rounding, which must not make the removal fail.
          overdrawn[0] |= sum.value() < -1e-9 * car.innerKwh;
        };
    sink.addCar(car.first, car.last, car.firstKwh, car.lastKwh, car.innerKwh, energyKwh);
    return !overdrawn[0];
  }

  /** Adds the layers that it is given, or with a sign of -1 takes them out. */
  LayerSink sink(int sign) {
    return (first, last, count, kwh) -> sumOf(first, last, count).add(sign * kwh);
  }

  private Sum sumOf(int first, int last, int count) {
    return sums.computeIfAbsent(
        new Key(first, last, count),
        key -> {
          if (sums.size() % 65_536 == 0) {
            Memory.require(
                (long) sums.size() * BYTES_PER_ENTRY,
                "An aggregate of more than " + Numbers.count(sums.size()) + " layers");
          }
          return new Sum();
        });
  }

  Layers toLayers() {
    LayerTable table = new LayerTable(steps);
    sums.forEach((key, sum) -> table.add(key.first, key.last, key.count, sum.value()));
    return table.toLayers();
  }
}
