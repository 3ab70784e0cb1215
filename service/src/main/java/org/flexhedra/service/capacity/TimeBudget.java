package org.flexhedra.service.capacity;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;

/**
 * Stops work that has no time limit of its own, as a job is cancelled: by interrupting its thread.
 */
public final class TimeBudget {
  private final Thread worker = Thread.currentThread();
  private boolean isWorking = true;
  private boolean ranOut;

  private TimeBudget() {}

  /**
   * Does some work on this thread, within a tenant's time.
   *
   * @param what the work, as the subject of a sentence
   * @throws InvalidInputException if the time runs out first
   */
  public static <T> T within(int seconds, String what, Supplier<T> work) {
    TimeBudget budget = new TimeBudget();
    CompletableFuture<Boolean> alarm =
        new CompletableFuture<Boolean>().completeOnTimeout(true, seconds, TimeUnit.SECONDS);
    CompletableFuture<Void> unused = alarm.thenRun(budget::interrupt);
    try {
      return work.get();
    } catch (RuntimeException stopped) {
      if (!budget.finish()) {
        throw stopped;
      }
      throw new InvalidInputException(
          ErrorKind.TOO_LARGE,
          what
              + " was not ready after this tenant's "
              + seconds
              + " s. Set a longer "
              + Option.STEP
              + " or an earlier "
              + Option.END
              + ", or ask the admin for more time.");
    } finally {
      alarm.cancel(false);
      budget.finish();
    }
  }

  private synchronized void interrupt() {
    if (isWorking) {
      ranOut = true;
      worker.interrupt();
    }
  }

  /**
   * Tells whether the time ran out. The thread goes on to other work, so its interrupt is cleared.
   */
  private synchronized boolean finish() {
    isWorking = false;
    if (ranOut) {
      Thread.interrupted();
    }
    return ranOut;
  }
}
