package org.flexhedra.benchmarks.inner;

import org.flexhedra.domain.solver.Program;

/** A simple set of loads, all of which a fleet can follow. Loads are kWh per step. */
public interface InnerSet {
  /** Adds variables and rows that describe the set, and returns each step's variable. */
  int[] addTo(Program.Builder program);

  /** The set's cheapest load. */
  default double[] cheapest(double[] prices) {
    Program.Builder program = Program.builder();
    int[] load = addTo(program);
    Sum cost = new Sum();
    for (int step = 0; step < load.length; step++) {
      cost.plus(prices[step], load[step]);
    }
    cost.plus(-1, Lp.free(program, 1)).equalTo(0, program);
    return Lp.optimum(program, load);
  }

  /** The set's nearest load to a signal, in the 2-norm. */
  default double[] nearest(double[] signalKwh) {
    Program.Builder program = Program.builder();
    int[] load = addTo(program);
    for (int step = 0; step < load.length; step++) {
      int miss = Lp.free(program, 0);
      new Sum().plus(1, load[step]).plus(-1, miss).equalTo(signalKwh[step], program);
      program.product(miss, miss, 1);
    }
    return Lp.optimum(program, load);
  }
}
