package org.flexhedra.formats.read.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.source.Source;
import org.flexhedra.formats.read.internal.source.Text;

/** Tells containers apart by their content. */
public final class Tables {
  private static final int CONTROLS_IN_BINARY_PER_MILLE = 30;

  private Tables() {}

  /**
   * The table of sessions in a source.
   *
   * @param chosen the columns that the user names, which help to find the header
   */
  public static Table openLog(Source source, Hints hints, List<Choice> chosen) {
    return open(
        source,
        hints,
        new HeaderFinder(chosen, "id,arrival,departure,energy_kwh,max_power_kw", false));
  }

  /**
   * The table of a series in a source.
   *
   * @param plainName the column of values to suggest if there is no header
   */
  public static Table openSeries(Source source, Hints hints, Choice chosen, String plainName) {
    List<Choice> named = new ArrayList<>(List.of(chosen));
    named.addAll(chosen.parts(List.of()));
    named.addAll(TimeChoice.parse(hints.time(), List.of()).parts(List.of()));
    return open(source, hints, new HeaderFinder(named, "time," + plainName, true));
  }

  /**
   * The table in a source that has no times, and whose header has at least two of its own names.
   */
  public static Table openList(
      Source source, Hints hints, Predicate<String> isOwnName, String plainHeader) {
    return new Table(source, hints, find(source, hints, new HeaderFinder(isOwnName, plainHeader)));
  }

  /** The names of a workbook's sheets. Other files have none. */
  public static List<String> sheetsOf(Source source) {
    return isWorkbook(source.head(8)) ? Workbook.sheetsOf(source) : List.of();
  }

  private static boolean isWorkbook(byte[] start) {
    return Text.startsWith(start, 'P', 'K', 3, 4);
  }

  private static Table open(Source source, Hints hints, HeaderFinder finder) {
    return WholeHours.spelledOut(new Table(source, hints, find(source, hints, finder)));
  }

  private static Found find(Source source, Hints hints, HeaderFinder finder) {
    byte[] start = source.head(8);
    if (isWorkbook(start)) {
      return Workbook.find(source, hints.sheet(), finder);
    }
    refuseOtherBinaries(source, start);
    Text text = new Text(source, hints.encoding());
    String head = Cells.trim(text.head());
    if (head.isEmpty() && text.isAllInHead()) {
      throw source.empty();
    }
    if (isBinary(text.head())) {
      throw source.refusal(
          "is not text, or not in UTF-8. Give CSV, XLSX or JSON, or set " + Option.ENCODING + ".");
    }
    if (isJson(head)) {
      return JsonGrid.find(text, finder);
    }
    String opening = head.substring(0, Math.min(head.length(), 300)).toLowerCase(Locale.ROOT);
    if (opening.startsWith("<")
        && (opening.contains("<html") || opening.contains("<!doctype html"))) {
      throw source.refusal("is a web page, perhaps a login or an error. Download the data again.");
    }
    if (opening.startsWith("<?xml")
        || opening.startsWith("<!")
        || (opening.startsWith("<") && opening.contains("document"))) {
      return EntsoeGrid.find(text);
    }
    return CsvTables.find(text, finder);
  }

  private static void refuseOtherBinaries(Source source, byte[] start) {
    if (Text.startsWith(start, 0xd0, 0xcf, 0x11, 0xe0)) {
      throw source.refusal(
          "is an old (.xls) or password-protected workbook. Save it as a plain XLSX or CSV file.");
    }
    if (Text.startsWith(start, '%', 'P', 'D', 'F')) {
      throw source.refusal("is a PDF. Export the data as CSV, XLSX or JSON.");
    }
    if (Text.startsWith(start, 'P', 'A', 'R', '1')) {
      throw source.refusal("is a Parquet file. Export the data as CSV, XLSX or JSON.");
    }
    if (Text.startsWith(start, 0x1f, 0x8b)) {
      throw source.refusal("is compressed twice. Unpack it once.");
    }
  }

  private static boolean isBinary(String head) {
    int controls = 0;
    for (int index = 0; index < head.length(); index++) {
      char symbol = head.charAt(index);
      controls += symbol < ' ' && "\t\n\r\u001b".indexOf(symbol) < 0 ? 1 : 0;
    }
    return controls > 4 && 1000L * controls > (long) CONTROLS_IN_BINARY_PER_MILLE * head.length();
  }

  // A CSV file may open with a title or a column name in brackets.
  private static boolean isJson(String head) {
    if (head.startsWith("[")) {
      String rest = Cells.trim(head.substring(1));
      return rest.isEmpty() || "{[]\"/".indexOf(rest.charAt(0)) >= 0;
    }
    if (head.startsWith("//") || head.startsWith("/*")) {
      return head.contains("{") && head.contains("\":");
    }
    return head.startsWith("{");
  }
}
