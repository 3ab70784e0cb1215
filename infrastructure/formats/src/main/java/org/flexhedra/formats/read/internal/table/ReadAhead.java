package org.flexhedra.formats.read.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Scans on a second thread. The caller's thread still gets the rows, the progress and any failure,
 * in the order in which a plain scan would give them.
 */
final class ReadAhead {
  private static final int BATCH_BYTES = 1 << 18;
  private static final int BATCHES_AHEAD = 4;

  private final BlockingQueue<Batch> ready = new ArrayBlockingQueue<>(BATCHES_AHEAD);
  private volatile boolean abandoned;
  private Batch filling = new Batch();

  private static final class Batch {
    final List<Row> rows = new ArrayList<>();
    long bytes;
    double progress;
    boolean isLast;
    @Nullable Throwable failure;
  }

  private ReadAhead() {}

  static void scan(
      BiConsumer<Predicate<Row>, DoubleConsumer> source,
      Consumer<Row> visitor,
      DoubleConsumer progress) {
    ReadAhead ahead = new ReadAhead();
    Thread scanner = new Thread(() -> ahead.produce(source), "flexhedra-read-ahead");
    scanner.setDaemon(true);
    scanner.start();
    boolean interrupted = false;
    Batch batch = new Batch();
    try {
      while (!batch.isLast) {
        batch = ahead.ready.take();
        batch.rows.forEach(visitor);
        progress.accept(batch.progress);
      }
    } catch (InterruptedException stop) {
      interrupted = true;
      throw new CancellationException("Reading was interrupted.");
    } finally {
      // The input may be scanned again, or deleted, as soon as this returns.
      ahead.abandoned = true;
      while (!batch.isLast) {
        try {
          batch = ahead.ready.take();
        } catch (InterruptedException stop) {
          interrupted = true;
        }
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    if (batch.failure instanceof Error error) {
      throw error;
    }
    if (batch.failure instanceof RuntimeException failure) {
      throw failure;
    }
  }

  private void produce(BiConsumer<Predicate<Row>, DoubleConsumer> source) {
    try {
      source.accept(this::add, read -> filling.progress = read);
    } catch (RuntimeException | Error failure) {
      filling.failure = failure;
    }
    filling.isLast = true;
    handOver(filling);
  }

  private boolean add(Row row) {
    filling.rows.add(row);
    filling.bytes += row.bytes();
    if (filling.bytes >= BATCH_BYTES) {
      Batch full = filling;
      filling = new Batch();
      filling.progress = full.progress;
      handOver(full);
    }
    return !abandoned;
  }

  private void handOver(Batch batch) {
    try {
      ready.put(batch);
    } catch (InterruptedException impossible) {
      throw new IllegalStateException("Nothing else knows this thread.", impossible);
    }
  }
}
