package org.flexhedra.benchmarks.inner;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.benchmarks.work.WholeStepCar;
import org.flexhedra.domain.solver.Program;

/**
 * The approximation of Müller, Szabó, Sundström and Lygeros, "Aggregation and Disaggregation of
 * Energetic Flexibility From Distributed Energy Resources" (2019). Each car gets the best zonotope
 * inside its set, on generators that all cars share, and zonotopes add by adding their centres and
 * their generators' lengths.
 *
 * <p>The generators shift energy between neighbouring steps. The method also has one that adds
 * energy to each step, but a fixed energy holds those at length 0.
 */
public final class Zonotope implements InnerSet {
  private final double[] centreKwh;

  // Entry t is how much may cross from step t - 1 to step t, or back.
  private final double[] shiftKwh;

  public Zonotope(List<WholeStepCar> cars, int steps) {
    centreKwh = new double[steps];
    shiftKwh = new double[steps + 1];
    cars.forEach(this::addBestInside);
  }

  private void addBestInside(WholeStepCar car) {
    Program.Builder program = Program.builder();
    double[] quality = qualityOfShifts(car);
    int length = car.length();
    int[] shift = new int[length + 1];
    Arrays.setAll(
        shift,
        at -> program.variable(0, at == 0 || at == length ? 0 : car.stepKwh(), -quality[at]));
    int[] centre = IntStream.range(0, length).map(at -> Lp.free(program, 0)).toArray();
    Sum energy = new Sum();
    for (int at = 0; at < length; at++) {
      new Sum()
          .plus(1, centre[at])
          .plus(1, shift[at])
          .plus(1, shift[at + 1])
          .atMost(car.stepKwh(), program);
      new Sum().plus(-1, centre[at]).plus(1, shift[at]).plus(1, shift[at + 1]).atMost(0, program);
      energy.plus(1, centre[at]);
    }
    energy.equalTo(car.energyKwh(), program);
    double[] values = Lp.optimum(program);
    for (int at = 0; at < length; at++) {
      centreKwh[car.first() + at] += values[centre[at]];
      shiftKwh[car.first() + at] += at == 0 ? 0 : Math.max(0, values[shift[at]]);
    }
  }

  /**
   * The method's measure of quality is the zonotope's width over the set's, summed over the normals
   * of its facets: the runs of steps. A run's width is twice the shifts across its two ends.
   */
  private double[] qualityOfShifts(WholeStepCar car) {
    double[] quality = new double[car.length() + 1];
    for (int from = 0; from < car.end(); from++) {
      for (int to = Math.max(from, car.first()) + 1; to <= centreKwh.length; to++) {
        int start = Math.max(from, car.first()) - car.first();
        int end = Math.min(to, car.end()) - car.first();
        double widthKwh = car.mostKwh(end - start) - car.leastKwh(end - start);
        if (widthKwh > 1e-9) {
          quality[start] += 2 / widthKwh;
          quality[end] += 2 / widthKwh;
        }
      }
    }
    return quality;
  }

  @Override
  public int[] addTo(Program.Builder program) {
    int[] shift =
        Arrays.stream(shiftKwh).mapToInt(most -> program.variable(-most, most, 0)).toArray();
    int[] load = new int[centreKwh.length];
    for (int step = 0; step < load.length; step++) {
      load[step] = Lp.free(program, 0);
      new Sum()
          .plus(1, load[step])
          .plus(-1, shift[step])
          .plus(1, shift[step + 1])
          .equalTo(centreKwh[step], program);
    }
    return load;
  }
}
