package org.flexhedra.domain.internal.model.cars;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Vectors;

/**
 * Which of some {@link Cars} are stays of one vehicle, and so pass energy on to each other. Each
 * stay counts its energy from the least with which the vehicle can arrive. What a stay ends with
 * above its need is <em>carried</em> into the next. A stay that falls short carries nothing, as the
 * rest is taken to be made up on the road.
 *
 * <p>Each array has an entry for each car, and energies are kWh at the charger.
 */
public final class Trips {
  /** The same vehicle's stay before and after a car, or -1. */
  public final int[] before;

  public final int[] after;

  /**
   * What a stay must end with, or NaN for a car that is no vehicle. It is negative if the vehicle
   * comes with more.
   */
  final double[] neededKwh;

  /** The most that a stay can end with. */
  final double[] roomKwh;

  /**
   * The kWh that a stay arrives with, for each kWh that the stay before it had to spare. It is 1
   * unless their efficiencies differ.
   */
  final double[] carriedShare;

  Trips(int size) {
    before = new int[size];
    after = new int[size];
    Arrays.fill(before, -1);
    Arrays.fill(after, -1);
    neededKwh = Vectors.filled(size, Double.NaN);
    roomKwh = new double[size];
    carriedShare = new double[size];
  }

  /** Whether a car is a stay of a vehicle. */
  public boolean has(int car) {
    return !Double.isNaN(neededKwh[car]);
  }

  /** The stays of a car's vehicle, in the order of time. */
  public IntStream staysWith(int car) {
    int first = car;
    while (before[first] >= 0) {
      first = before[first];
    }
    return IntStream.iterate(first, stay -> stay >= 0, stay -> after[stay]);
  }

  /**
   * The trips among some of the cars. Nothing is carried into a stay whose earlier stay is left
   * out.
   */
  Trips only(int[] chosen) {
    int[] placeOf = new int[before.length];
    Arrays.fill(placeOf, -1);
    IntStream.range(0, chosen.length).forEach(place -> placeOf[chosen[place]] = place);
    Trips some = new Trips(chosen.length);
    for (int place = 0; place < chosen.length; place++) {
      int car = chosen[place];
      some.before[place] = before[car] < 0 ? -1 : placeOf[before[car]];
      some.after[place] = after[car] < 0 ? -1 : placeOf[after[car]];
      some.neededKwh[place] = neededKwh[car];
      some.roomKwh[place] = roomKwh[car];
      some.carriedShare[place] = carriedShare[car];
    }
    return some;
  }
}
