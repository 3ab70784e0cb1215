package org.flexhedra.ocpp.protocol;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.PriorityQueue;

/** Runs tasks on the test's own thread, by a clock that moves only when it is told to. */
final class SteppedWorkers implements Workers {
  static final Instant START = Instant.parse("2026-01-15T18:00:00Z");

  private record Task(Instant due, long number, Runnable work) {}

  private final PriorityQueue<Task> tasks =
      new PriorityQueue<>(Comparator.comparing(Task::due).thenComparingLong(Task::number));
  private Instant now = START;
  private long count;

  @Override
  public void execute(Runnable task) {
    after(Duration.ZERO, task);
  }

  @Override
  public Runnable after(Duration delay, Runnable work) {
    Task task = new Task(now.plus(delay), count++, work);
    tasks.add(task);
    return () -> tasks.remove(task);
  }

  @Override
  public Instant now() {
    return now;
  }

  void pass(Duration span) {
    Instant end = now.plus(span);
    while (!tasks.isEmpty() && !tasks.peek().due.isAfter(end)) {
      Task task = tasks.remove();
      now = task.due;
      task.work.run();
    }
    now = end;
  }

  boolean isIdle() {
    return tasks.isEmpty();
  }
}
