package org.flexhedra.service.capacity;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.solver.Solver;

/**
 * Wraps an LP or QP solver, so that solves which run at the same time cannot exhaust the machine's
 * memory. A native solver allocates outside the Java heap, where the heap's limit does not hold it.
 * So each solve first reserves its estimated need from a {@link MemoryBudget}, and the wait counts
 * against its time limit.
 */
public record BudgetedSolver(Solver solver, MemoryBudget outsideHeap) implements Solver {
  // Java's own code, threads and buffers.
  private static final long JAVA_BESIDE_ITS_HEAP = 400L << 20;
  private static final long LEAST = 64L << 20;

  /** What a machine or a container leaves for backends. */
  public static long leftBeside(long heapBytes, long machineBytes) {
    return Math.max(LEAST, machineBytes - heapBytes - JAVA_BESIDE_ITS_HEAP);
  }

  @Override
  public String name() {
    return solver.name();
  }

  @Override
  public String description() {
    return solver.description();
  }

  @Override
  public Optional<String> unavailableReason() {
    return solver.unavailableReason();
  }

  @Override
  public boolean canTake(Program.Size size) {
    return solver.canTake(size) && outsideHeap.holds(solver.bytesOutsideHeap(size));
  }

  @Override
  public Answer solve(Program program, Duration timeLimit) {
    long start = System.nanoTime();
    try {
      return outsideHeap.with(
          solver.bytesOutsideHeap(program.size()),
          () -> {
            Duration left = timeLimit.minusNanos(System.nanoTime() - start);
            return left.isNegative()
                ? Answer.of(Answer.Status.TIME_LIMIT)
                : solver.solve(program, left);
          });
    } catch (CancellationException interrupted) {
      return Answer.of(Answer.Status.TIME_LIMIT);
    }
  }
}
