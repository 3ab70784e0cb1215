package org.flexhedra.benchmarks.service;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.DoubleStream;
import org.flexhedra.benchmarks.report.MarkdownTable;

/**
 * How soon a site's chargers have new schedules when its meter, which is read each second, shows a
 * jump of other load.
 */
public final class MeterJumps {
  private static final int SECONDS_BETWEEN_JUMPS = 7;
  private static final int SETTLING_SECONDS = 10;
  private static final int STEP_SECONDS = 900;

  private final MeteredSite site;

  private MeterJumps(MeteredSite site) {
    this.site = site;
  }

  public static String run(boolean smallest, Path out) throws IOException {
    MarkdownTable table =
        new MarkdownTable(
            1,
            "chargers",
            "jumps",
            "within 1 s",
            "median, s",
            "95%, s",
            "slowest, s",
            "revisions for a jump",
            "revisions in a quiet minute");
    try (RunningService service = new RunningService(out, MeteredSite.HEAP)) {
      for (boolean chargersReport : List.of(false, true)) {
        try (MeteredSite site = new MeteredSite(service, chargersReport)) {
          new MeterJumps(site)
              .measure(
                  table,
                  chargersReport
                      ? "Also confirm them, and send their power"
                      : "Follow their profiles",
                  smallest ? 0 : 8,
                  smallest ? 8 : 60);
        }
      }
    }
    return "With `-Xmx" + MeteredSite.HEAP + "`.\n\n" + table;
  }

  private void measure(MarkdownTable table, String name, int warmUpJumps, int jumps) {
    site.readFor(SETTLING_SECONDS);
    for (int jump = 0; jump < warmUpJumps; jump++) {
      secondsToAnswerAJump();
    }
    long before = site.revision();
    double[] rising =
        DoubleStream.generate(this::secondsToAnswerAJump).limit(jumps).sorted().toArray();
    double revisionsForAJump = (double) (site.revision() - before) / jumps;
    table.row(
        name,
        "" + jumps,
        "" + Arrays.stream(rising).filter(seconds -> seconds <= 1).count(),
        shown(rising[jumps / 2]),
        shown(rising[(int) (0.95 * jumps)]),
        shown(rising[jumps - 1]),
        MarkdownTable.figure(revisionsForAJump),
        "" + revisionsInAQuietMinute());
  }

  private static String shown(double seconds) {
    return Double.isInfinite(seconds)
        ? "over " + SECONDS_BETWEEN_JUMPS
        : MarkdownTable.figure(seconds);
  }

  /**
   * A rise is answered once the cars' schedules keep the limit again, and a drop once they use half
   * of the power that it frees.
   */
  private double secondsToAnswerAJump() {
    double carsKw = site.carsKw();
    double oldKw = site.otherKw();
    site.jump();
    double newKw = site.otherKw();
    long due = site.nextReadingNanos();
    CompletableFuture<Double> answered = new CompletableFuture<>();
    site.onRevision(
        () -> {
          if (newKw > oldKw
              ? site.carsKw() + newKw <= MeteredSite.LIMIT_KW
              : site.carsKw() - carsKw >= (oldKw - newKw) / 2) {
            answered.complete((System.nanoTime() - due) / 1e9);
          }
        });
    site.readFor(SECONDS_BETWEEN_JUMPS);
    return answered.getNow(Double.POSITIVE_INFINITY);
  }

  /** Each new step is planned anyway, so the minute lies within one step. */
  private long revisionsInAQuietMinute() {
    site.readFor(SETTLING_SECONDS);
    while (Instant.now().getEpochSecond() % STEP_SECONDS < SETTLING_SECONDS
        || Instant.now().getEpochSecond() % STEP_SECONDS > STEP_SECONDS - 60 - SETTLING_SECONDS) {
      site.readFor(1);
    }
    long before = site.revision();
    site.readFor(60);
    return site.revision() - before;
  }
}
