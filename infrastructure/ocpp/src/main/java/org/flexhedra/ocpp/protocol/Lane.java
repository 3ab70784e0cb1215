package org.flexhedra.ocpp.protocol;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;

/**
 * Runs one conversation's tasks one after another, so that its state needs no locks. It gives its
 * thread back after each task, so that a busy charger does not hold up the others.
 */
final class Lane implements Executor {
  private static final System.Logger LOG = System.getLogger(Lane.class.getName());

  private final Workers workers;
  // The first is running, or is about to.
  private final Deque<Runnable> tasks = new ArrayDeque<>();
  // Only this lane's own tasks touch the timers.
  private final Set<Timer> timers = new HashSet<>();
  private boolean hasTimers = true;

  /** A task that is to run later. */
  final class Timer {
    private Runnable callOff = () -> {};

    void cancel() {
      timers.remove(this);
      callOff.run();
    }
  }

  Lane(Workers workers) {
    this.workers = workers;
  }

  @Override
  public void execute(Runnable task) {
    synchronized (tasks) {
      tasks.add(task);
      if (tasks.size() > 1) {
        return;
      }
    }
    workers.execute(this::runFirst);
  }

  private void runFirst() {
    Runnable task;
    synchronized (tasks) {
      task = tasks.getFirst();
    }
    try {
      task.run();
    } catch (RuntimeException fault) {
      LOG.log(System.Logger.Level.ERROR, "A task of a charger's connection failed.", fault);
    } finally {
      boolean hasMore;
      synchronized (tasks) {
        tasks.removeFirst();
        hasMore = !tasks.isEmpty();
      }
      if (hasMore) {
        workers.execute(this::runFirst);
      }
    }
  }

  Timer after(Duration delay, Runnable task) {
    Timer timer = new Timer();
    if (hasTimers) {
      timers.add(timer);
      timer.callOff =
          workers.after(
              delay,
              () ->
                  execute(
                      () -> {
                        if (timers.remove(timer)) {
                          task.run();
                        }
                      }));
    }
    return timer;
  }

  /**
   * Cancels all timers, and any that is set later, so that none keeps a closed connection in
   * memory.
   */
  void endTimers() {
    hasTimers = false;
    List.copyOf(timers).forEach(Timer::cancel);
  }

  Instant now() {
    return workers.now();
  }
}
