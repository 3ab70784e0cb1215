package org.flexhedra.formats.report;

import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexhedra.domain.internal.Internal;

/**
 * The content of a plan's report, for a page that has the report's styles and script itself.
 *
 * @param offsets the zone's offsets, which the script takes from an enclosing {@code data-offsets}
 * @param html in which every text is escaped
 */
@Internal
public record ReportBody(String offsets, String html) {
  // Stored reports of every release have this frame.
  private static final Pattern FRAME =
      Pattern.compile("<body data-offsets=\"([^\"]*)\"><main>(.*?)</main>", Pattern.DOTALL);
  // A problem's reason ends its row. The cells before it have ids, which must stay as they are.
  private static final Pattern MESSAGE =
      Pattern.compile("(<p class=\"warning\">|<td>(?=[^<]*</td></tr>))([^<]*)");

  public static ReportBody of(String report) {
    Matcher frame = FRAME.matcher(report);
    if (!frame.find()) {
      throw new IllegalArgumentException("This is no report.");
    }
    return new ReportBody(frame.group(1), frame.group(2));
  }

  /** The same with its warnings and its problems' reasons in other words. */
  public ReportBody reworded(UnaryOperator<String> words) {
    return new ReportBody(
        offsets,
        MESSAGE
            .matcher(html)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(
                        found.group(1)
                            + ReportPage.escape(words.apply(unescaped(found.group(2)))))));
  }

  private static String unescaped(String text) {
    return text.replace("&#39;", "'")
        .replace("&gt;", ">")
        .replace("&lt;", "<")
        .replace("&amp;", "&");
  }
}
