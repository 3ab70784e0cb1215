package org.flexhedra.web.jobs;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.flexhedra.service.live.Demonstration;
import org.flexhedra.service.live.LivePrices;
import org.flexhedra.service.live.LiveQueries;
import org.flexhedra.service.live.LiveSessions;
import org.flexhedra.service.live.LiveWorkers;
import org.flexhedra.service.live.RevisionStreams;
import org.flexhedra.service.live.WebhookDeliveries;
import org.flexhedra.service.stations.StationHub;
import org.flexhedra.web.Settings;
import org.jboss.logging.Logger;

/**
 * Times the work of live fleets. Quarkus' scheduler has no interval below a second, and an event
 * must not wait that long.
 */
@ApplicationScoped
public class LiveChores {
  private static final Logger LOG = Logger.getLogger(LiveChores.class);

  // A thread for each chore, so that a slow market holds up no other.
  private final ScheduledExecutorService timer =
      Executors.newScheduledThreadPool(10, named("live-chores"));
  private final LiveWorkers workers;
  private final StationHub stations;

  LiveChores(LiveWorkers workers, StationHub stations) {
    this.stations = stations;
    this.workers = workers;
  }

  /** Threads that do not keep the service from stopping. */
  public static ThreadFactory named(String name) {
    return work -> {
      Thread thread = new Thread(work, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  void start(
      @Observes StartupEvent start,
      Settings settings,
      RevisionStreams streams,
      WebhookDeliveries webhooks,
      LivePrices prices,
      LiveSessions sessions,
      Demonstration demonstration,
      LiveQueries questions,
      MeterRegistry meters) {
    every(100, "Streaming revisions", streams::tick);
    every(100, "Sending chargers their profiles", stations::deliver);
    every(1000, "Watching chargers' connections", stations::watch);
    every(1000, "Holding chargers' connections", stations::keepAlive);
    every(5000, "Counting alerts", new AlertGauges(questions, meters)::refresh);
    if (settings.workers() > 0) {
      every(100, "Planning live fleets", workers::tick);
      every(100, "Posting webhooks", webhooks::tick);
      every(2000, "Fetching live prices", prices::refresh);
      every(30_000, "Settling live fleets", sessions::settleOld);
      every(10_000, "Moving the demonstration's cars", demonstration::moveCars);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Each run handles its own failure.
  private void every(long milliseconds, String what, Runnable chore) {
    boolean[] isFailing = {false};
    timer.scheduleWithFixedDelay(
        () -> {
          try {
            chore.run();
            isFailing[0] = false;
          } catch (RuntimeException | OutOfMemoryError failure) {
            // While the database is down, once is enough.
            if (!isFailing[0] && !timer.isShutdown()) {
              LOG.warn(what + " failed, and will be tried again.", failure);
            }
            isFailing[0] = true;
          }
        },
        milliseconds,
        milliseconds,
        TimeUnit.MILLISECONDS);
  }

  void stop(@Observes ShutdownEvent shutdown) {
    timer.shutdownNow();
    stations.stop();
    workers.stop();
  }
}
