package org.flexhedra.ocpp;

import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.flexhedra.ocpp.protocol.Workers;

/**
 * The threads on which chargers' messages wait for the store. They are apart from those of the API.
 */
@Singleton
class ChargerThreads implements Workers {
  // Fewer than the database has connections, so that chargers leave some to the API and the plans.
  private static final int FOR_MESSAGES = 8;
  private static final int FOR_SIGNING_IN = 3;

  private final Clock clock;
  private final ScheduledThreadPoolExecutor messages =
      new ScheduledThreadPoolExecutor(FOR_MESSAGES, named("chargers"));
  private final ExecutorService signingIn =
      Executors.newFixedThreadPool(FOR_SIGNING_IN, named("chargers-signing-in"));

  ChargerThreads(Clock clock) {
    this.clock = clock;
    messages.setRemoveOnCancelPolicy(true);
  }

  private static ThreadFactory named(String name) {
    return work -> {
      Thread thread = new Thread(work, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  /** Anyone can ask to sign in, so that work cannot take the threads of connected chargers. */
  Executor signingIn() {
    return signingIn;
  }

  @Override
  public void execute(Runnable task) {
    messages.execute(task);
  }

  @Override
  public Runnable after(Duration delay, Runnable task) {
    Future<?> timer = messages.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
    return () -> timer.cancel(false);
  }

  @Override
  public Instant now() {
    return clock.instant();
  }
}
