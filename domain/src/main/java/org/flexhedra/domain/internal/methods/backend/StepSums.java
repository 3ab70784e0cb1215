package org.flexhedra.domain.internal.methods.backend;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.solver.Program;

/**
 * Writes one equation for each time step for an external solver: "total energy = car 1's energy +
 * car 2's energy + ...". Costs and the grid connection's limit are stated for the total, so these
 * equations are what ties them to the cars.
 *
 * <p>{@link Direct} and {@link Lifted} create the variables that stand for the cars' charging, and
 * report here how many kWh each puts into which step. An equation with very many terms slows the
 * solver down, so a long sum is broken into subtotals, each with a variable of its own.
 */
final class StepSums {
  // Ordering a matrix takes time in the square of a row's length, and no time limit can stop it.
  private static final int LONGEST_ROW = 60;

  private final Program.Builder program;
  private final double unitKwh;
  private final Sum[] totals;
  private final Sum[] open;

  static final class Sum {
    final IntStream.Builder variables = IntStream.builder();
    final DoubleStream.Builder factors = DoubleStream.builder();
    int terms;

    void add(int variable, double factor) {
      variables.add(variable);
      factors.add(factor);
      terms++;
    }

    void equate(int variable, Program.Builder program) {
      add(variable, -1);
      program.row(0, 0, variables.build().toArray(), factors.build().toArray());
    }
  }

  StepSums(Program.Builder program, int steps, double unitKwh) {
    this.program = program;
    this.unitKwh = unitKwh;
    totals = Stream.generate(Sum::new).limit(steps).toArray(Sum[]::new);
    open = Stream.generate(Sum::new).limit(steps).toArray(Sum[]::new);
  }

  /** A variable puts this many kWh into a step for each unit of its value. */
  void add(int step, int variable, double kwh) {
    open[step].add(variable, kwh / unitKwh);
  }

  /**
   * Marks the end of one car or window. If a sum has grown long, each gets a variable for its part
   * so far.
   */
  void endGroup() {
    if (Arrays.stream(open).anyMatch(sum -> sum.terms > LONGEST_ROW)) {
      closeParts();
    }
  }

  private void closeParts() {
    for (int step = 0; step < open.length; step++) {
      if (open[step].terms > 0) {
        int part = program.variable(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
        open[step].equate(part, program);
        open[step] = new Sum();
        totals[step].add(part, 1);
      }
    }
  }

  void finish() {
    boolean inParts = Arrays.stream(totals).anyMatch(sum -> sum.terms > 0);
    if (inParts) {
      closeParts();
    }
    for (int step = 0; step < open.length; step++) {
      (inParts ? totals : open)[step].equate(step, program);
    }
  }
}
