package org.flexhedra.domain.internal.model.layers;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Turns an aggregate's tables back into cars: a small fleet that can draw exactly the same total
 * loads as the real one. Its size is bounded by the number of steps, however many real cars there
 * are.
 *
 * <p>A layer is a car with a fixed energy. For a range of energy, a slice of a layer of {@code
 * most} is paired with an equal slice of {@code least} in the same window, the highest counts
 * first. Slices whose counts differ by at most one step then add up to a single car.
 */
public final class EqualCars {
  // Less than this share of the greatest layer is the rounding of a subtraction.
  private static final double NOISE = 1e-13;
  private static final double TOLERANCE = 1e-9;

  /**
   * A car whose stay is counted in halves of steps, from the horizon's start.
   *
   * @param stepKwh the most that it takes in a whole step
   */
  public record Car(int fromHalf, int toHalf, double stepKwh, double leastKwh, double mostKwh) {}

  private final List<Car> cars = new ArrayList<>();

  private EqualCars() {}

  /** The cars. It is empty if the tables lack some of their {@link HalfSteps}. */
  public static Optional<List<Car>> of(FleetTables tables) {
    Envelope all = tables.envelope();
    Envelope halves = tables.halfSteps();
    EqualCars found = new EqualCars();
    found.pair(
        all.most.plus(halves.most.joining(2).times(-1)),
        all.least.plus(halves.least.joining(2).times(-1)),
        2);
    found.pair(halves.most, halves.least, 1);
    // A slice that found no partner has been cut to fit, which shows in the energy.
    double missKwh =
        Math.abs(found.cars.stream().mapToDouble(Car::mostKwh).sum() - all.most.totalKwh())
            + Math.abs(found.cars.stream().mapToDouble(Car::leastKwh).sum() - all.least.totalKwh());
    return missKwh <= TOLERANCE * all.totalKwh() ? Optional.of(found.cars) : Optional.empty();
  }

  private void pair(Layers most, Layers least, int halvesPerStep) {
    double noiseKwh =
        NOISE * IntStream.range(0, most.size()).mapToDouble(most::kwh).max().orElse(0);
    int leastFrom = 0;
    for (int from = 0; from < most.size(); from = most.windowEnd(from)) {
      while (leastFrom < least.size() && compareWindows(least, leastFrom, most, from) < 0) {
        leastFrom = least.windowEnd(leastFrom);
      }
      boolean hasLeast =
          leastFrom < least.size() && compareWindows(least, leastFrom, most, from) == 0;
      int partner = hasLeast ? least.windowEnd(leastFrom) : leastFrom;
      double partnerKwh = 0;
      Slices slices = new Slices(most.first(from), most.last(from), halvesPerStep);
      for (int layer = most.windowEnd(from) - 1; layer >= from; layer--) {
        for (double leftKwh = most.kwh(layer); leftKwh > noiseKwh; ) {
          while (partnerKwh <= noiseKwh && partner > leastFrom) {
            partnerKwh = least.kwh(--partner);
          }
          boolean isPaired = partnerKwh > noiseKwh;
          double kwh = isPaired ? Math.min(leftKwh, partnerKwh) : leftKwh;
          slices.add(
              kwh,
              isPaired ? Math.min(least.count(partner), most.count(layer)) : 0,
              most.count(layer));
          leftKwh -= kwh;
          partnerKwh -= kwh;
        }
      }
      slices.finishCar();
    }
  }

  private static int compareWindows(Layers one, int layer, Layers other, int otherLayer) {
    return Long.compare(
        Layers.key(one.first(layer), one.last(layer), 0),
        Layers.key(other.first(otherLayer), other.last(otherLayer), 0));
  }

  /** The slices of one window, which come with falling counts, and are joined into cars. */
  private final class Slices {
    private final int first;
    private final int last;
    private final int halvesPerStep;
    private int highestLeastCount;
    private int highestMostCount;
    private double kwh;
    private double leastKwh;
    private double mostKwh;

    Slices(int first, int last, int halvesPerStep) {
      this.first = first;
      this.last = last;
      this.halvesPerStep = halvesPerStep;
    }

    void add(double sliceKwh, int leastCount, int mostCount) {
      if (kwh == 0 || leastCount < highestLeastCount - 1 || mostCount < highestMostCount - 1) {
        finishCar();
        highestLeastCount = leastCount;
        highestMostCount = mostCount;
      }
      kwh += sliceKwh;
      leastKwh += sliceKwh * leastCount;
      mostKwh += sliceKwh * mostCount;
    }

    void finishCar() {
      if (kwh > 0) {
        cars.add(
            new Car(
                first * halvesPerStep,
                (last + 1) * halvesPerStep,
                kwh * 2 / halvesPerStep,
                leastKwh,
                mostKwh));
      }
      kwh = 0;
      leastKwh = 0;
      mostKwh = 0;
    }
  }
}
