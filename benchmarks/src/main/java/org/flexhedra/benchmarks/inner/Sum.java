package org.flexhedra.benchmarks.inner;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.domain.solver.Program;

/** A weighted sum of a program's variables, on its way to being a row. */
final class Sum {
  private final IntStream.Builder variables = IntStream.builder();
  private final DoubleStream.Builder factors = DoubleStream.builder();

  Sum plus(double factor, int variable) {
    variables.add(variable);
    factors.add(factor);
    return this;
  }

  void equalTo(double value, Program.Builder program) {
    program.row(value, value, variables.build().toArray(), factors.build().toArray());
  }

  void atMost(double value, Program.Builder program) {
    program.row(
        Double.NEGATIVE_INFINITY, value, variables.build().toArray(), factors.build().toArray());
  }
}
