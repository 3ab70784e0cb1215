package org.flexhedra.domain.internal;

import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/**
 * Runs a loop in chunks on the common pool. The chunks depend on the loop's size alone and their
 * results come back in order, so an answer never depends on the number of threads.
 */
public final class Parallel {
  private Parallel() {}

  /** Work on the indices from {@code from} up to but not including {@code to}. */
  @FunctionalInterface
  public interface Chunk {
    void run(int from, int to);
  }

  /** Like {@link Chunk}, with a result. */
  @FunctionalInterface
  public interface ChunkResult<T> {
    T run(int from, int to);
  }

  /** Adds one index's terms to an array of sums. */
  @FunctionalInterface
  public interface Term {
    void addTo(int index, double[] sums);
  }

  public static void forEach(int size, int chunkSize, Chunk chunk) {
    int chunks = chunks(size, chunkSize);
    AtomicInteger next = new AtomicInteger();
    // Chunks differ in cost, so each thread takes the next free chunk in place of a fixed share.
    IntStream threads = IntStream.range(0, Math.min(chunks, threads()));
    (chunks > 1 ? threads.parallel() : threads)
        .forEach(
            thread -> {
              for (int index = next.getAndIncrement();
                  index < chunks;
                  index = next.getAndIncrement()) {
                chunk.run(index * chunkSize, (int) Math.min(size, (index + 1L) * chunkSize));
              }
            });
  }

  public static <T> List<T> map(int size, int chunkSize, ChunkResult<T> chunk) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(chunks(size, chunkSize));
    forEach(size, chunkSize, (from, to) -> results.set(from / chunkSize, chunk.run(from, to)));
    return IntStream.range(0, results.length()).mapToObj(results::get).toList();
  }

  /** Adds every index's terms into an array of length {@code sums}, in a fixed order. */
  public static double[] sum(int size, int sums, Term term) {
    double[] total = new double[sums];
    map(
            size,
            coarseChunk(size),
            (from, to) -> {
              double[] share = new double[sums];
              for (int index = from; index < to; index++) {
                term.addTo(index, share);
              }
              return share;
            })
        .forEach(share -> Vectors.addScaled(total, 1, share));
    return total;
  }

  /** The number of threads that may share a loop. */
  public static int threads() {
    ForkJoinPool pool = ForkJoinTask.getPool();
    return (pool == null ? ForkJoinPool.commonPool() : pool).getParallelism() + 1;
  }

  /**
   * A chunk size that gives at most 32 chunks, for loops in which each chunk's result takes much
   * memory.
   */
  public static int coarseChunk(int size) {
    return Math.max(8192, size / 32 + 1);
  }

  private static int chunks(int size, int chunkSize) {
    return (int) ((size + chunkSize - 1L) / chunkSize);
  }
}
