package org.flexhedra.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.flexhedra.application.Progress;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.write.Content;
import org.jspecify.annotations.Nullable;

/** The process's surroundings. Results go to standard output, and all else to standard error. */
public sealed class Console implements AutoCloseable permits ClientConsole {
  private final InputStream in;
  private final OutputStream out;
  private final PrintWriter err;
  private final Clock clock;
  private final @Nullable ProgressLine progressLine;

  /** {@code terminal} says whether a person watches standard error. */
  public Console(
      InputStream in, OutputStream out, OutputStream err, boolean terminal, Clock clock) {
    this.in = in;
    this.out = new BufferedOutputStream(out, 1 << 16);
    this.err = writer(err);
    this.clock = clock;
    this.progressLine = terminal ? new ProgressLine(this.err, Duration.ofSeconds(1)) : null;
  }

  private static PrintWriter writer(OutputStream stream) {
    return new PrintWriter(new OutputStreamWriter(stream, UTF_8), true);
  }

  /** Standard input. */
  public InputStream in() {
    return in;
  }

  /** The machine's clock and zone. */
  public Clock clock() {
    return clock;
  }

  /** How messages name the options. */
  public Spelling spelling() {
    return Spelling.FLAGS;
  }

  /** Standard output, for help texts. */
  public PrintWriter outWriter() {
    return writer(out);
  }

  /** Standard error, for help texts and stack traces. */
  public PrintWriter errWriter() {
    return err;
  }

  /** Prints a result. */
  public void print(Content content) {
    endProgress();
    try {
      content.writeTo(out);
      out.flush();
    } catch (IOException failure) {
      throw new OutputClosed(failure);
    }
  }

  /** Tells the user something on one line. */
  public void note(String message) {
    endProgress();
    err.println(printable(spelling().spell(message)));
  }

  /** Tells the user of something that may be wrong. */
  public void warn(String message) {
    note("Warning: " + message);
  }

  /** Warns of something, and lists some cases of it. */
  public void warn(String message, List<String> cases) {
    warn(message);
    cases.forEach(each -> note("  " + each));
  }

  /**
   * Where the user finds all rows with a problem. {@code listed} says whether this run lists them.
   */
  String whereProblemsAre(boolean listed) {
    return listed ? "in problems.csv" : "which plan --out lists";
  }

  /** Tells the user why the run failed. */
  public void error(String message) {
    note("Error: " + message);
  }

  /** Text with its control characters spelled out, as a file's could otherwise steer a terminal. */
  static String printable(String text) {
    StringBuilder safe = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      safe.append(Character.isISOControl(next) ? "\\x%02x".formatted((int) next) : next);
    }
    return safe.toString();
  }

  /** Shows a use case's progress. */
  public Progress progress() {
    return (stage, share) -> showProgress(Names.ofState(stage), share);
  }

  /** Shows that a task has done this share of its work, if the run is long and someone watches. */
  public void showProgress(String task, double share) {
    if (progressLine != null) {
      progressLine.show(task, share);
    }
  }

  private void endProgress() {
    if (progressLine != null) {
      progressLine.erase();
    }
  }

  @Override
  public void close() {
    endProgress();
  }

  /** Standard output took no more. */
  public static final class OutputClosed extends RuntimeException {
    private OutputClosed(IOException cause) {
      super(cause.getMessage(), cause);
    }

    /** Whether the reader just had enough, as {@code head} does. */
    public boolean isBrokenPipe() {
      return String.valueOf(getMessage()).contains("pipe");
    }
  }
}
