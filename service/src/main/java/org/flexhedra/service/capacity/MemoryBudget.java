package org.flexhedra.service.capacity;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.ErrorKind;

/**
 * Some memory, which work reserves before it starts. Work that finds too little waits, in the order
 * in which it came. A part is kept for small work, which thus never waits behind large.
 */
public final class MemoryBudget {
  private static final long MEGABYTE = 1 << 20;
  // Each tenant does only a few things at once, so these fit in what the budget leaves of the heap.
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

  /** Refuses what it can never give. {@code what} starts the message. */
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

  /** Does work with some bytes reserved. What asks for more than there is runs alone. */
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

  /** The number of pieces of work that wait for memory. */
  public int waiting() {
    return small.getQueueLength() + large.getQueueLength();
  }
}
