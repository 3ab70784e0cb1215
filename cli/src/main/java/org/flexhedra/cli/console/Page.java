package org.flexhedra.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.formats.write.Content;

/** A result as a person reads it: a headline, labelled lines and small tables. */
public final class Page implements Content {
  private final StringBuilder text = new StringBuilder();

  /** Starts a page. */
  public Page(String headline) {
    line(headline);
  }

  /** A count and its noun, as {@code 1 car} or {@code 1,200 cars}. */
  public static String counted(long count, String noun) {
    return Numbers.count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** A number with thousands marks and two decimals. */
  public static String figure(double value) {
    return String.format(Locale.ROOT, "%,.2f", Math.abs(value) < 0.005 ? 0 : value);
  }

  /** Adds a line. */
  public Page line(String line) {
    text.append(Console.printable(line).stripTrailing()).append('\n');
    return this;
  }

  /** Adds a labelled line. */
  public Page fact(String label, String value) {
    return line("  %-11s %s".formatted(label, value));
  }

  /** Adds a table's row, with its cells aligned on the right. */
  public Page row(String label, String... cells) {
    StringBuilder row = new StringBuilder();
    for (String cell : cells) {
      row.append("%15s ".formatted(cell));
    }
    return fact(label, row.toString());
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    out.write(text.toString().getBytes(UTF_8));
  }
}
