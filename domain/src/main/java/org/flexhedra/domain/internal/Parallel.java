package org.flexhedra.domain.internal;

import java.util.List;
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

  public static void forEach(int size, int chunkSize, Chunk chunk) {
    starts(size, chunkSize).forEach(from -> chunk.run(from, Math.min(size, from + chunkSize)));
  }

  public static <T> List<T> map(int size, int chunkSize, ChunkResult<T> chunk) {
    return starts(size, chunkSize)
        .mapToObj(from -> chunk.run(from, Math.min(size, from + chunkSize)))
        .toList();
  }

  /** A chunk size that gives at most 32 chunks, for loops whose chunks each return a lot. */
  public static int coarseChunk(int size) {
    return Math.max(8192, size / 32 + 1);
  }

  private static IntStream starts(int size, int chunkSize) {
    int chunks = (size + chunkSize - 1) / chunkSize;
    IntStream starts = IntStream.range(0, chunks).map(chunk -> chunk * chunkSize);
    return chunks > 1 ? starts.parallel() : starts;
  }
}
