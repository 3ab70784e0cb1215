package org.flexhedra.service.fleets;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.List;
import java.util.UUID;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * Stores and opens, for {@link Fleets}, the original files that a fleet's sessions and its history
 * of past sessions were uploaded from. The files are kept compressed, and only the ten newest of
 * each of the two kinds stay.
 */
final class KeptLogs {
  private static final int MOST_KEPT = 10;

  private final FleetStore store;
  private final Clock clock;

  KeptLogs(FleetStore store, Clock clock) {
    this.store = store;
    this.clock = clock;
  }

  /** The logs of a fleet's history, or else of its sessions, the oldest first. */
  List<KeptLog> of(UUID fleetId, boolean isHistory) {
    return store.logs(fleetId).stream().filter(log -> log.isHistory() == isHistory).toList();
  }

  void removeAll(UUID fleetId, boolean isHistory) {
    of(fleetId, isHistory).forEach(log -> store.removeLog(log.id()));
  }

  /** Keeps a log, in place of the oldest if there are too many. */
  void add(UUID fleetId, boolean isHistory, String name, LogFile content, Answers answers) {
    List<KeptLog> older = of(fleetId, isHistory);
    older
        .subList(0, Math.max(0, older.size() + 1 - MOST_KEPT))
        .forEach(log -> store.removeLog(log.id()));
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    long bytes;
    try (InputStream in = content.open();
        OutputStream out = new QuickGzip(packed)) {
      bytes = in.transferTo(out);
    } catch (IOException lost) {
      throw new UncheckedIOException(lost);
    }
    store.addLog(
        fleetId,
        // A log that came as gzip is read decompressed, so its name loses that ending.
        new KeptLog(
            UUID.randomUUID(),
            isHistory,
            name.replaceFirst("(?i)(?<=.)\\.gz$", ""),
            bytes,
            clock.instant().getEpochSecond(),
            answers),
        packed.toByteArray());
  }

  InputStream open(KeptLog log) {
    try {
      return new GZIPInputStream(store.openLog(log.id()));
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }

  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
