package org.flexhedra.ocpp.protocol;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executor;

/** The threads and the clock that all conversations share. A task may wait for the store. */
public interface Workers extends Executor {
  /** Runs a task later, and returns the action that calls it off. */
  Runnable after(Duration delay, Runnable task);

  Instant now();
}
