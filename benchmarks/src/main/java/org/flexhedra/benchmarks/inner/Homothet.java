package org.flexhedra.benchmarks.inner;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.benchmarks.work.WholeStepCar;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.solver.Program;

/**
 * The approximation of Zhao, Hao and Zhang, "Extracting Flexibility of Heterogeneous Deferrable
 * Loads via Polytopic Projection Approximation" (2016). It scales and moves a nominal battery, the
 * mean of the cars' powers and energies, as far as an affine rule can still turn each of the
 * battery's loads into a schedule for every car. Farkas' lemma makes that one LP.
 */
public final class Homothet implements InnerSet {
  private final double[] batteryStepKwh;
  private final double batteryKwh;
  private final double scale;
  private final double[] offsetKwh;

  public Homothet(List<WholeStepCar> cars, int steps) {
    batteryStepKwh = new double[steps];
    for (WholeStepCar car : cars) {
      IntStream.range(car.first(), car.end())
          .forEach(step -> batteryStepKwh[step] += car.stepKwh() / cars.size());
    }
    batteryKwh = cars.stream().mapToDouble(WholeStepCar::energyKwh).sum() / cars.size();
    Rule rule = new Rule();
    cars.forEach(rule::add);
    double[] found = rule.offsetsAndScale();
    offsetKwh = Arrays.copyOf(found, steps);
    scale = found[steps];
  }

  /** How many nominal batteries fit in the fleet. */
  public double scale() {
    return scale;
  }

  @Override
  public int[] addTo(Program.Builder program) {
    int[] load = new int[offsetKwh.length];
    Arrays.setAll(
        load,
        step ->
            program.variable(offsetKwh[step], offsetKwh[step] + scale * batteryStepKwh[step], 0));
    Sum energy = new Sum();
    Arrays.stream(load).forEach(variable -> energy.plus(1, variable));
    energy.equalTo(Vectors.sum(offsetKwh) + scale * batteryKwh, program);
    return load;
  }

  /**
   * The LP for the rule: under the battery's load z, a car takes constant + slopes · z in a step.
   */
  private final class Rule {
    private final Program.Builder program = Program.builder();
    private final int[] usedSteps =
        IntStream.range(0, batteryStepKwh.length)
            .filter(step -> batteryStepKwh[step] > 0)
            .toArray();
    private final List<Sum> fleetConstant = sums(batteryStepKwh.length);
    private final List<List<Sum>> fleetSlopes =
        Stream.generate(() -> sums(usedSteps.length)).limit(batteryStepKwh.length).toList();

    void add(WholeStepCar car) {
      Sum energy = new Sum();
      List<Sum> energySlopes = sums(usedSteps.length);
      for (int step = car.first(); step < car.end(); step++) {
        int constant = Lp.free(program, 0);
        int[] slopes = Arrays.stream(usedSteps).map(used -> Lp.free(program, 0)).toArray();
        keepForEveryLoad(1, constant, slopes, Lp.free(program, 0), car.stepKwh());
        // Raising all slopes alike only moves the constant. Fixing one multiplier ends that tie,
        // which stalls solvers.
        keepForEveryLoad(-1, constant, slopes, program.variable(0, 0, 0), 0);
        energy.plus(1, constant);
        fleetConstant.get(step).plus(1, constant);
        for (int used = 0; used < slopes.length; used++) {
          energySlopes.get(used).plus(1, slopes[used]);
          fleetSlopes.get(step).get(used).plus(1, slopes[used]);
        }
      }
      // The battery's energy is fixed, so the car's is too if it has one slope in all steps.
      int share = Lp.free(program, 0);
      energySlopes.forEach(sum -> sum.plus(-1, share).equalTo(0, program));
      energy.plus(batteryKwh, share).equalTo(car.energyKwh(), program);
    }

    /**
     * Keeps sign times the car's energy within a bound, through the dual of its greatest value over
     * the battery.
     */
    private void keepForEveryLoad(
        double sign, int constant, int[] slopes, int ofEnergy, double bound) {
      Sum greatest = new Sum().plus(sign, constant).plus(batteryKwh, ofEnergy);
      for (int used = 0; used < slopes.length; used++) {
        int ofPower = Lp.nonNegative(program, 0);
        new Sum().plus(sign, slopes[used]).plus(-1, ofEnergy).plus(-1, ofPower).atMost(0, program);
        greatest.plus(batteryStepKwh[usedSteps[used]], ofPower);
      }
      greatest.atMost(bound, program);
    }

    /** Makes the cars add up to offset + scale z, and finds the greatest scale. */
    double[] offsetsAndScale() {
      int steps = batteryStepKwh.length;
      int[] wanted = new int[steps + 1];
      wanted[steps] = Lp.nonNegative(program, -1);
      for (int step = 0; step < steps; step++) {
        wanted[step] = Lp.free(program, 0);
        int level = Lp.free(program, 0);
        fleetConstant.get(step).plus(batteryKwh, level).plus(-1, wanted[step]).equalTo(0, program);
        for (int used = 0; used < usedSteps.length; used++) {
          Sum slope = fleetSlopes.get(step).get(used).plus(-1, level);
          (usedSteps[used] == step ? slope.plus(-1, wanted[steps]) : slope).equalTo(0, program);
        }
      }
      return Lp.optimumOfLarge(program, wanted);
    }
  }

  private static List<Sum> sums(int count) {
    return Stream.generate(Sum::new).limit(count).toList();
  }
}
