package org.flexhedra.benchmarks.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** A table whose first columns are text, and whose others are figures. */
public final class MarkdownTable {
  private final StringBuilder text = new StringBuilder();

  public MarkdownTable(int textColumns, String... header) {
    row(header);
    text.append("|")
        .append("---|".repeat(textColumns))
        .append("--:|".repeat(header.length - textColumns))
        .append('\n');
  }

  public void row(String... cells) {
    text.append("| ").append(String.join(" | ", cells)).append(" |\n");
  }

  /** Two significant digits, since timings on a shared machine hold no more. */
  public static String figure(double value) {
    return figure(value, 2);
  }

  public static String figure(double value, int digits) {
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(digits));
    return String.format(Locale.ROOT, "%,." + Math.max(0, rounded.scale()) + "f", rounded);
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
