package org.flexhedra.service.capacity;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.ErrorKind;

/**
 * Keeps the service from running out of memory when many uploads and plans run at once. A task
 * reserves its estimated need (see {@link MemoryNeeds}) before it starts, and waits in order if too
 * little is free. A part of the budget is kept for small tasks, so that they never wait behind
 * large tasks.
 */
public final class MemoryBudget {
  private static final long MEGABYTE = 1 << 20;
  // Tasks this small reserve nothing. Each tenant runs only a few at once, so they fit in the rest
  // of the heap.
  private static final long UNCOUNTED_BYTES = 4 * MEGABYTE;
  private static final int MOST_SMALL_MB = 256;
  private final int smallMb;
  private final int largeMb;
  private final Semaphore small;
  private final Semaphore large;

  public MemoryBudget(long bytes) {
    int megabytes = (int) Math.max(1, bytes / MEGABYTE);
    smallMb = Math.min(MOST_SMALL_MB, megabytes / 10);
    largeMb = megabytes - smallMb;
    small = new Semaphore(smallMb, true);
    large = new Semaphore(largeMb, true);
  }

  /**
   * The part of a heap that is left beside the framework, and the room that the collector needs.
   */
  public static MemoryBudget ofHeap(long heapBytes) {
    return new MemoryBudget(Math.max(heapBytes / 4, (long) (0.85 * heapBytes) - 80 * MEGABYTE));
  }

  /** Whether the budget can ever give this much. */
  public boolean holds(long bytes) {
    return bytes <= largeMb * MEGABYTE;
  }

  /** Refuses a need that exceeds the whole budget. {@code what} starts the message. */
  public void require(long bytes, String what) {
    if (!holds(bytes)) {
      throw refusal(bytes, what);
    }
  }

  private InvalidInputException refusal(long bytes, String what) {
    return new InvalidInputException(
        ErrorKind.TOO_LARGE,
        what
            + " would take about "
            + Numbers.count(bytes / MEGABYTE)
            + " MB, and the service can give it "
            + Numbers.count(largeMb)
            + " MB. Plan fewer cars or steps, or ask its operator for more memory.");
  }

  /**
   * Does work with some bytes reserved. Work that asks for more than the whole budget runs alone.
   */
  public <T> T with(long bytes, Supplier<T> work) {
    if (bytes <= UNCOUNTED_BYTES) {
      return work.get();
    }
    int megabytes = (int) Math.min(largeMb, bytes / MEGABYTE + 1);
    Semaphore pool = large;
    try {
      // The small part is the reserve, for when the large one is taken or waited for.
      if (!large.tryAcquire(megabytes, 0, TimeUnit.SECONDS)) {
        pool = megabytes <= smallMb ? small : large;
        pool.acquire(megabytes);
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The wait for memory was interrupted.");
    }
    try {
      return work.get();
    } finally {
      pool.release(megabytes);
    }
  }

  public long reservedBytes() {
    return MEGABYTE * (smallMb + largeMb - small.availablePermits() - large.availablePermits());
  }

  /** The number of tasks that wait for memory. */
  public int waiting() {
    return small.getQueueLength() + large.getQueueLength();
  }
}
