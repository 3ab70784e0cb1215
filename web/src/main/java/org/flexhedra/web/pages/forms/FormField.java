package org.flexhedra.web.pages.forms;

import java.util.List;
import org.flexhedra.web.pages.FileLink;
import org.jspecify.annotations.Nullable;

/**
 * A field of a form, with what was typed and what is wrong with it.
 *
 * @param error empty if there is none
 * @param keeps if it has an earlier value that cannot be typed, such as a file: whether that is to
 *     be kept
 * @param keptFiles the files of that earlier value
 * @param hasFile whether a file was chosen for it, which the browser still holds
 * @param isAsked whether a message names it
 */
public record FormField(
    String name,
    String label,
    String help,
    Kind kind,
    String value,
    List<Choice> choices,
    String error,
    @Nullable Boolean keeps,
    List<FileLink> keptFiles,
    boolean hasFile,
    boolean isAsked) {
  /** What it is shown as. */
  public enum Kind {
    TEXT,
    NUMBER,
    TIME,
    LINES,
    /** Lines that may name files, and those files. */
    LINES_AND_FILES,
    CHECKBOX,
    FILE,
    /** A file, or a number. */
    SERIES,
    LIST,
    /** A list that starts from the browser's zone while it has no value. */
    ZONE,
    /** A text with a drop-down of likely values. */
    PROPOSING
  }

  /** An entry of a list. */
  public record Choice(String value, String label) {}

  public boolean is(String kindName) {
    return kind == Kind.valueOf(kindName);
  }

  /** Whether it should be seen, though it is among the rare ones. */
  public boolean standsOut() {
    return isAsked || !value.isEmpty() || !error.isEmpty() || keeps != null || hasFile;
  }
}
