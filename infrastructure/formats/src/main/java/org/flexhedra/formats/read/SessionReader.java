package org.flexhedra.formats.read;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.formats.read.internal.sessions.Log;

/**
 * Reads logs of charging sessions from CSV, XLSX or JSON. A row that cannot be a session is skipped
 * and listed. A file that cannot be read in exactly one plausible way is refused with an {@link
 * InvalidInputException} that names the option which settles it.
 */
public final class SessionReader {
  private SessionReader() {}

  /** Reads a log into memory. */
  public static SessionLog read(Input input, SessionOptions options) {
    return withLog(
        input,
        options,
        log -> {
          Fleet fleet = log.toFleet();
          return new SessionLog(
              fleet, skipped(log, options), log.rowsRead(), reading(input, log, options));
        });
  }

  /**
   * Hands each session to {@code sink} once, in the file's order, and keeps none. The whole file is
   * checked first, in about ten bytes a row, so the sink sees nothing of a file that is refused.
   */
  public static StreamedLog stream(Input input, SessionOptions options, Consumer<Session> sink) {
    return streamKnowingSpan(input, options, span -> sink);
  }

  /**
   * Like {@link #stream}, for a sink that must first know the time from the first arrival to the
   * last departure.
   */
  public static StreamedLog streamKnowingSpan(
      Input input, SessionOptions options, Function<Interval, Consumer<Session>> sinkForSpan) {
    return withLog(
        input,
        options,
        log -> {
          log.forEach(sinkForSpan);
          return new StreamedLog(
              skipped(log, options), log.rowsRead(), reading(input, log, options), log.hasIds());
        });
  }

  private static <T> T withLog(Input input, SessionOptions options, Function<Log, T> use) {
    return AdvisedReading.of(
        options.request(),
        () -> use.apply(new Log(input.source(), options.request())),
        tried -> new Log(input.source(), tried).check());
  }

  private static List<Problem> skipped(Log log, SessionOptions options) {
    return log.skipped().stream().map(row -> row.spelt(options.spelling)).toList();
  }

  private static Reading reading(Input input, Log log, SessionOptions options) {
    return new Reading(
        input.name(),
        Spelling.FLAGS.spell(log.description()),
        options.spelling.spell(log.warnings()));
  }
}
