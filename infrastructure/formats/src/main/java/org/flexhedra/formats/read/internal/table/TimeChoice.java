package org.flexhedra.formats.read.internal.table;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexhedra.formats.read.internal.names.Choice;
import org.jspecify.annotations.Nullable;

/**
 * The user's choice of a series' times, written {@code COLUMN[:end]} or {@code DATE+TIME[:end]}.
 *
 * @param column the name or its start, which is empty if only the mark is given
 * @param isEnd whether a time ends its interval, or null if that is left to the file
 */
public record TimeChoice(Choice column, @Nullable Boolean isEnd) {
  private static final Pattern MARKED = Pattern.compile("(?is)(.*):\\s*(start|end)");

  /** Reads a choice for a table with these names. A column's whole name has no mark in it. */
  public static TimeChoice parse(String text, List<String> names) {
    Matcher marked = MARKED.matcher(text);
    return marked.matches() && !names.contains(text)
        ? new TimeChoice(
            new Choice(marked.group(1).strip()), marked.group(2).equalsIgnoreCase("end"))
        : new TimeChoice(new Choice(text), null);
  }

  /** The choice for a table. */
  public static TimeChoice of(Table table) {
    return parse(table.hints().time(), table.names());
  }

  /** The name of the one column, or those of the date and the time of day. */
  List<Choice> parts(List<String> names) {
    return column.hasName() ? column.parts(names) : List.of();
  }

  /** The columns that each of the names fits best. */
  public List<List<Integer>> matches(Table table) {
    return parts(table.names()).stream()
        .map(
            part -> part.matches(table.columns(name -> true), at -> List.of(table.name(at).text())))
        .toList();
  }
}
