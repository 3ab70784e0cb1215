package org.flexhedra.domain.internal.checking.proof;

import java.util.Comparator;
import java.util.List;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.model.site.StepCircuits;

/**
 * What a {@link LimitValue} is for a limit in kW, for one in amperes: the most that the objective
 * could fall if a circuit's lines could carry one ampere more throughout the plan.
 *
 * @param circuit the circuit's name, or an empty text for the grid connection
 * @param byLine the value of an ampere on L1, on L2 and on L3
 */
public record AmpereValue(String circuit, List<Double> byLine) {
  /** The limits that are worth raising, the most valuable first. */
  public static List<AmpereValue> listOf(Proof proof) {
    SiteLimits site = proof.problem.goal().circuits.site;
    double noise = LimitValue.noiseOf(proof) * site.kwPerAmp();
    return site.circuitsWithLines()
        .mapToObj(
            circuit ->
                new AmpereValue(
                    site.tree.name(circuit),
                    site.linesOf(circuit)
                        .mapToObj(line -> valueOf(proof, line))
                        .map(value -> value > noise ? value : 0)
                        .toList()))
        .filter(value -> value.perAmpere() > 0)
        .sorted(Comparator.comparingDouble(AmpereValue::perAmpere).reversed())
        .toList();
  }

  /** The value of an ampere on all three lines, as a larger fuse gives it. */
  public double perAmpere() {
    return byLine.stream().mapToDouble(Double::doubleValue).sum();
  }

  private static double valueOf(Proof proof, int line) {
    StepCircuits circuits = proof.problem.goal().circuits;
    double ampereKw = circuits.site.kwPerAmp();
    double value = 0;
    for (boolean export : new boolean[] {false, true}) {
      double[] surcharges = proof.surchargesBySlot(line, export);
      double[] freeKw = export ? circuits.freeExportKw(line) : circuits.freeKw(line);
      for (int slot = 0; slot < surcharges.length; slot++) {
        // Where other load alone is over an ampere above the limit, an ampere more frees nothing.
        boolean helps = freeKw[proof.onSlots.stepOf(slot)] + ampereKw > 0;
        value += helps ? surcharges[slot] * ampereKw * proof.hoursOf(slot) : 0;
      }
    }
    return value;
  }
}
