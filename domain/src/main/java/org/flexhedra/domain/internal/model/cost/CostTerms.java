package org.flexhedra.domain.internal.model.cost;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * What a plan minimises, as a sum of terms in the fleet's kWh in each step: a cost for each step,
 * charges on peaks, or the distance to a signal. {@link GoalCosts} makes it from the user's prices
 * and objective. Every optimiser, and the proof of optimality, reads this one description, and none
 * of them knows where a term came from.
 *
 * @param tracking the distance to a signal. The methods serve it only as the sole term
 * @param energyValue the worth of a kWh above a car's minimum
 * @param fixedCost what is paid whatever the fleet takes, as for a position
 * @param isMoney whether the objective is money, so that batteries' wear and the risk of early
 *     departures count too. Only money can be negative
 */
public record CostTerms(
    List<StepCost> steps,
    List<PeakCharge> peaks,
    @Nullable Tracking tracking,
    double energyValue,
    double fixedCost,
    boolean isMoney) {

  public static CostTerms ofMoney(
      List<StepCost> steps, List<PeakCharge> peaks, double energyValue) {
    return new CostTerms(steps, peaks, null, energyValue, 0, true);
  }

  static CostTerms of(Tracking tracking) {
    return new CostTerms(
        Collections.nCopies(tracking.signalKwh().length, StepCost.FREE),
        List.of(),
        tracking,
        0,
        0,
        false);
  }

  /** These terms with other costs for the steps, further peaks, and a further fixed cost. */
  CostTerms with(List<StepCost> otherSteps, List<PeakCharge> morePeaks, double moreFixedCost) {
    return new CostTerms(
        otherSteps,
        Stream.concat(peaks.stream(), morePeaks.stream()).toList(),
        tracking,
        energyValue,
        fixedCost + moreFixedCost,
        isMoney);
  }

  CostTerms withPeaks(List<PeakCharge> others) {
    return new CostTerms(steps, others, tracking, energyValue, fixedCost, isMoney);
  }

  public StepCost step(int step) {
    return steps.get(step);
  }

  /** Whether the peak with this number exists, and is a reward. */
  public boolean isReward(int peak) {
    return peak < peaks.size() && peaks.get(peak).isReward();
  }

  /** The sum of the terms for a load, without the worth of energy above the minima. */
  public double of(double[] energyKwh) {
    double cost =
        fixedCost + (tracking == null ? 0 : tracking.lengthKw(tracking.deviationKwh(energyKwh)));
    for (int step = 0; step < steps.size(); step++) {
      cost += step(step).of(energyKwh[step]);
    }
    for (PeakCharge peak : peaks) {
      cost += peak.price() * peak.billedKwh(energyKwh);
    }
    return cost;
  }

  /** The objective's value, for cars that only charge and need {@code requiredKwh} between them. */
  public double value(double[] energyKwh, double requiredKwh) {
    double extraKwh = Vectors.sum(energyKwh, 0, steps.size()) - requiredKwh;
    // A high value must not magnify the rounding of two equal sums.
    return of(energyKwh) - (extraKwh > 1e-12 * requiredKwh ? energyValue * extraKwh : 0);
  }

  /** The part of a load's cost that the methods do not see, as they plan on the convex part. */
  public double beyondConvexPart(double[] energyKwh) {
    return IntStream.range(0, steps.size())
        .mapToDouble(step -> step(step).beyondConvexPart(energyKwh[step]))
        .sum();
  }

  /** What the peak charges together ask for one more kWh in each one's highest step. */
  public double peakPrice() {
    return peaks.stream().mapToDouble(PeakCharge::steepestPrice).sum();
  }

  /** The most that each step can take within its room, without raising a peak that a load sets. */
  public double[] roomUnderPeaksOf(double[] energyKwh, double[] roomKwh) {
    double[] leftKwh = roomKwh;
    for (PeakCharge peak : peaks) {
      leftKwh = peak.roomUnder(peak.billedKwh(energyKwh), leftKwh);
    }
    return leftKwh;
  }

  /** The most by which {@link #of} can change if each step's energy is wrong by up to its error. */
  public double mostChange(double[] energyKwh, double[] errorKwh) {
    return (tracking == null ? 0 : tracking.lengthKw(errorKwh))
        + peakPrice() * Vectors.max(errorKwh)
        + IntStream.range(0, steps.size())
            .mapToDouble(step -> step(step).mostChange(energyKwh[step], errorKwh[step]))
            .sum();
  }

  /** The most that one kWh adds to the terms which several steps share: peaks and tracking. */
  public double steepestSharedPrice() {
    return peakPrice() + (tracking == null ? 0 : 1 / tracking.stepHours());
  }

  /** How much the objective can change when a billionth of the fleet's energy is misplaced. */
  public double roundingOfValue(double totalKwh) {
    double misplacedKwh = 1e-9 * totalKwh;
    double steepest =
        steps.stream()
            .mapToDouble(cost -> Math.abs(cost.price()) + cost.square() * misplacedKwh)
            .max()
            .orElse(0);
    return misplacedKwh
        * (steepest
            + Math.abs(energyValue)
            + peakPrice() / steps.size()
            + (tracking == null ? 0 : 1 / tracking.stepHours()));
  }

  /** Turns a method's multipliers into the objective's unit. See {@link Tracking}. */
  public double objectivePerUnit() {
    return tracking == null ? 1 : 1 / tracking.stepHours();
  }
}
