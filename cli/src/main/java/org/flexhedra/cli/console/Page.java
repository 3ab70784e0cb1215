package org.flexhedra.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.flexhedra.formats.write.Content;
import org.jspecify.annotations.Nullable;

/** A result as a person reads it: a headline, labelled lines and small tables. */
public final class Page implements Content {
  private final StringBuilder text = new StringBuilder();

  /** Starts a page. */
  public Page(String headline) {
    line(headline);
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

  /** Adds the line that says where the output went. */
  public Page file(@Nullable Path out) {
    return fact("Written", out == null ? "nothing: add --out" : "to " + out);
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
