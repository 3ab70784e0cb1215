package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.domain.solver.Answer.Status.INFEASIBLE;
import static org.flexhedra.domain.solver.Answer.Status.OPTIMAL;
import static org.flexhedra.domain.solver.Answer.Status.TIME_LIMIT;
import static org.flexhedra.domain.solver.Answer.Status.UNBOUNDED;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.solver.Solver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** What every backend must do. */
@ParameterizedClass
@ValueSource(strings = {"ojalgo", "clarabel"})
class SolverContractTest {
  private static final double FREE = Double.POSITIVE_INFINITY;
  private static final int[] BOTH = {0, 1};

  private final Solver solver;

  SolverContractTest(String name) {
    solver = Backends.named(name);
  }

  private Answer solve(Program.Builder program) {
    return solver.solve(program.build(), Duration.ofHours(1));
  }

  private Answer assertOptimum(Program.Builder program, double... expected) {
    Answer answer = solve(program);
    assertThat(answer.status()).isEqualTo(OPTIMAL);
    assertThat(answer.values()).hasSameSizeAs(expected);
    for (int i = 0; i < expected.length; i++) {
      assertThat(answer.values()[i])
          .isCloseTo(expected[i], within(1e-7 * (expected[i] == 0 ? 1 : Math.abs(expected[i]))));
    }
    return answer;
  }

  private static Program.Builder pair(
      double lower, double upper, double firstCost, double secondCost) {
    Program.Builder program = Program.builder();
    program.variable(lower, upper, firstCost);
    program.variable(lower, upper, secondCost);
    return program;
  }

  @Test
  void linearProgramHasItsVertexAndDuals() {
    Program.Builder program =
        pair(0, FREE, -3, -5)
            .row(-FREE, 4, new int[] {0}, 1)
            .row(-12, FREE, new int[] {1}, -2)
            .row(1, 18, BOTH, 3, 2);
    assertThat(assertOptimum(program, 2, 6).duals())
        .containsExactly(new double[] {0, -1.5, 1}, within(1e-7));
  }

  @Test
  void equalityWithFreeVariablesHasItsDual() {
    Program.Builder program =
        pair(-FREE, FREE, 1, 2).row(-3, -3, BOTH, 1, 1).row(-FREE, 1, BOTH, 1, -1);
    assertThat(assertOptimum(program, -1, -2).duals())
        .containsExactly(new double[] {-1.5, 0.5}, within(1e-7));
  }

  @Test
  void quadraticProgramHasItsOptimumAndDuals() {
    Program.Builder program =
        pair(0, FREE, -6, 0)
            .product(0, 0, 2)
            .product(1, 0, -2)
            .product(1, 1, 2)
            .row(-FREE, 2, BOTH, 1, 1);
    assertThat(assertOptimum(program, 1.5, 0.5).duals())
        .containsExactly(new double[] {1}, within(1e-7));
    Program.Builder nearest =
        pair(-FREE, FREE, 0, 0).product(0, 0, 1).product(1, 1, 1).row(5, 5, BOTH, 1, 2);
    assertThat(assertOptimum(nearest, 1, 2).duals())
        .containsExactly(new double[] {-2}, within(1e-7));
  }

  @Test
  void variableWithNoCurvatureIsServed() {
    assertOptimum(pair(0, 10, -4, 1).product(0, 0, 1).row(-FREE, 0, BOTH, 1, -1), 1.5, 1.5);
  }

  @Test
  void infeasibleProgramsAreSaidToBe() {
    assertThat(solve(pair(0, 1, 1, 1).row(3, FREE, BOTH, 1, 1)).status()).isEqualTo(INFEASIBLE);
    assertThat(solve(pair(0, 1, 1, 1).product(0, 0, 1).row(3, 3, BOTH, 1, 1)).status())
        .isEqualTo(INFEASIBLE);
  }

  @Test
  void unboundedProgramsAreSaidToBe() {
    assertThat(solve(pair(0, FREE, -1, 0).row(-FREE, 1, BOTH, 1, -1)).status())
        .isEqualTo(UNBOUNDED);
    assertThat(solve(pair(0, FREE, 0, -1).product(0, 0, 1).row(-FREE, 1, BOTH, 1, -1)).status())
        .isEqualTo(UNBOUNDED);
  }

  @Test
  void slightSlopeWithNoEndIsUnbounded() {
    Program.Builder program = Program.builder();
    program.variable(-12_000, FREE, 0.27);
    program.variable(-25_000, FREE, 0.48);
    int endless = program.variable(0, FREE, -1e-5);
    int follower = program.variable(-FREE, FREE, 0);
    program.product(0, 0, 3e-7).product(1, 1, 2.5e-6).row(-FREE, -6800, BOTH, -2, 1);
    program.row(0, 0, new int[] {endless, follower, 0}, 1, -1, 1);

    assertThat(solve(program).status()).isEqualTo(UNBOUNDED);
  }

  @Test
  void emptyProgramsAreServed() {
    assertOptimum(Program.builder());
    assertOptimum(pair(-1, 2, 1, -1), -1, 2);
    assertOptimum(pair(3, 3, 1, -1).row(0, 1, new int[0]), 3, 3);
    assertOptimum(pair(-FREE, FREE, -2, 4).product(0, 0, 1).product(1, 1, 1), 1, -2);
    assertThat(solve(Program.builder().row(1, 2, new int[0])).status()).isEqualTo(INFEASIBLE);
  }

  @Test
  void badScalingChangesNothing() {
    for (double cost : new double[] {1e-9, 1e9}) {
      assertOptimum(
          pair(0, FREE, -3 * cost, -5 * cost)
              .row(-FREE, 12e-8, new int[] {1}, 2e-8)
              .row(-FREE, 18e8, BOTH, 3e8, 2e8),
          2,
          6);
      assertOptimum(
          pair(-FREE, FREE, 0, 0)
              .product(0, 0, cost)
              .product(1, 1, cost)
              .row(5e-7, FREE, BOTH, 1e-7, 2e-7),
          1,
          2);
    }
    assertOptimum(
        pair(0, FREE, -3e3, -5e-3)
            .row(-FREE, 12, new int[] {1}, 2e-3)
            .row(-FREE, 18, BOTH, 3e3, 2e-3),
        2e-3,
        6e3);
  }

  @Test
  void boundsOfABillionHoldWhetherTheyBindOrNot() {
    assertOptimum(pair(-1e9, 1e9, 1, 2).row(3, 1e9, BOTH, 1, 1).row(-1e9, 1, BOTH, 1, -1), 2, 1);
    assertOptimum(
        pair(-1e9, 1e9, -2, 4).product(0, 0, 1).product(1, 1, 1).row(-1e9, 1e9, BOTH, 1, 1), 1, -2);
    assertOptimum(pair(0, 1e9, -2, -1).row(-FREE, 1.5e9, BOTH, 1, 1), 1e9, 5e8);
  }

  private static Program assignment(int size, boolean quadratic) {
    Random random = new Random(size);
    Program.Builder program = Program.builder();
    for (int cell = 0; cell < size * size; cell++) {
      program.product(program.variable(0, 1, random.nextDouble()), cell, quadratic ? 1 : 0);
    }
    double[] ones = DoubleStream.generate(() -> 1).limit(size).toArray();
    for (int index = 0; index < size; index++) {
      int line = index;
      program.row(1, FREE, IntStream.range(0, size).map(k -> line * size + k).toArray(), ones);
      program.row(-FREE, 1, IntStream.range(0, size).map(k -> k * size + line).toArray(), ones);
    }
    return program.build();
  }

  @Test
  void timeLimitAndInterruptBothStopIt() {
    for (Program program : List.of(assignment(80, false), assignment(25, true))) {
      assertThat(solver.solve(program, Duration.ofNanos(1)).status()).isEqualTo(TIME_LIMIT);
      Thread.currentThread().interrupt();
      try {
        assertThat(solver.solve(program, Duration.ofHours(1)).status()).isEqualTo(TIME_LIMIT);
      } finally {
        assertThat(Thread.interrupted()).isTrue();
      }
    }
  }

  @Test
  void threadsDoNotDisturbEachOther() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(8);
    List<Callable<Answer>> tasks =
        IntStream.rangeClosed(1, 200)
            .<Callable<Answer>>mapToObj(
                size ->
                    () ->
                        size % 2 == 0
                            ? assertOptimum(
                                pair(0, FREE, 1, 2)
                                    .row(size, FREE, BOTH, 1, 1)
                                    .row(-FREE, 1, new int[] {0}, 1),
                                1,
                                size - 1)
                            : assertOptimum(
                                pair(0, FREE, 0, 0)
                                    .product(0, 0, 1)
                                    .product(1, 1, 1)
                                    .row(2 * size, FREE, BOTH, 1, 1),
                                size,
                                size))
            .toList();
    try {
      for (Future<Answer> answer : pool.invokeAll(tasks)) {
        assertThat(answer.get().status()).isEqualTo(OPTIMAL);
      }
    } finally {
      pool.shutdown();
    }
  }
}
