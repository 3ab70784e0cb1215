package org.flexhedra.cli.console;

import java.io.PrintWriter;
import java.time.Duration;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarConsumer;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on one line. It stays away from short runs, and leaves nothing behind. */
final class ProgressLine {
  private static final int WIDTH = 72;
  private static final int TICKS = 100;

  private final PrintWriter terminal;
  private final Duration quietStart;
  private final long startNanos = System.nanoTime();
  private @Nullable ProgressBar bar;
  private @Nullable Painter painter;
  private String task = "";

  ProgressLine(PrintWriter terminal, Duration quietStart) {
    this.quietStart = quietStart;
    this.terminal = terminal;
  }

  synchronized void show(String newTask, double share) {
    if (bar == null || !newTask.equals(task)) {
      erase();
      task = newTask;
      painter = new Painter();
      bar =
          new ProgressBarBuilder()
              .setTaskName("%-12s".formatted(task))
              .setInitialMax(TICKS)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .continuousUpdate()
              .hideEta()
              .setConsumer(painter)
              .build();
    }
    bar.stepTo((long) (share * TICKS));
  }

  synchronized void erase() {
    if (bar != null && painter != null) {
      bar.close();
      painter.close();
      bar = null;
    }
  }

  /** Called on the library's own thread. */
  private final class Painter implements ProgressBarConsumer {
    private boolean painted;
    private boolean closed;

    @Override
    public int getMaxRenderedLength() {
      return WIDTH;
    }

    @Override
    public synchronized void accept(String line) {
      if (!closed && System.nanoTime() - startNanos > quietStart.toNanos()) {
        terminal.print("\r" + line);
        terminal.flush();
        painted = true;
      }
    }

    @Override
    public synchronized void close() {
      if (painted && !closed) {
        terminal.print("\r" + " ".repeat(WIDTH) + "\r");
        terminal.flush();
      }
      closed = true;
    }
  }
}
