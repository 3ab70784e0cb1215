package org.flexhedra.solver.clarabel;

import java.time.Duration;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.solver.Solver;

/** Clarabel, a sparse interior-point solver in Rust. It suits large and quadratic programs. */
public final class ClarabelSolver implements Solver {
  private static final long BYTES_PER_TERM = 500;
  private static final long MOST_TERMS = 8_000_000;
  private static final double FAR_BOUND = 1e6;
  private static final double TOLERANCE = 1e-7;

  /** Loads nothing yet. */
  public ClarabelSolver() {}

  @Override
  public String name() {
    return "clarabel";
  }

  @Override
  public String description() {
    return "Clarabel 0.11, native interior point";
  }

  @Override
  public Optional<String> unavailableReason() {
    return NativeLibrary.load();
  }

  @Override
  public boolean canTake(Program.Size size) {
    return size.terms() + size.variables() <= MOST_TERMS;
  }

  @Override
  public long bytesOutsideHeap(Program.Size size) {
    return BYTES_PER_TERM * (size.terms() + size.variables());
  }

  @Override
  public Answer solve(Program program, Duration timeLimit) {
    long start = System.nanoTime();
    unavailableReason()
        .ifPresent(
            reason -> {
              throw new IllegalStateException(reason);
            });
    if (program.variables() == 0) {
      return Answer.of(
          program.violation(new double[0]) > 0 ? Answer.Status.INFEASIBLE : Answer.Status.OPTIMAL,
          new double[0],
          new double[program.rows().size()]);
    }
    double seconds = timeLimit.toSeconds() + timeLimit.toNanosPart() / 1e9;
    // Far bounds stall an interior point, and seldom bind. So try without them first.
    Answer answer = new ConicForm(program, FAR_BOUND, 1).solve(seconds);
    double farthest = farthestBound(program);
    if (farthest < FAR_BOUND || holds(program, answer)) {
      return answer;
    }
    return new ConicForm(program, Double.POSITIVE_INFINITY, farthest)
        .solve(seconds - (System.nanoTime() - start) / 1e9);
  }

  private static boolean holds(Program program, Answer answer) {
    return answer.status() == Answer.Status.TIME_LIMIT
        || (answer.status() == Answer.Status.OPTIMAL
            && program.violation(answer.values()) <= TOLERANCE);
  }

  private static double farthestBound(Program program) {
    DoubleStream ofVariables =
        IntStream.range(0, program.variables())
            .mapToDouble(at -> Math.max(size(program.lower(at)), size(program.upper(at))));
    DoubleStream ofRows =
        program.rows().stream()
            .mapToDouble(row -> Math.max(size(row.lower()), size(row.upper())) / row.scale());
    return DoubleStream.concat(ofVariables, ofRows).max().orElse(0);
  }

  private static double size(double bound) {
    return Double.isFinite(bound) ? Math.abs(bound) : 0;
  }
}
