package org.flexhedra.web.pages;

import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.internal.sessions.Field;

/** Words messages for the pages: options as the forms label them, and times as clocks show them. */
final class PageSpelling implements Spelling {
  @Override
  public String of(Option option) {
    return quoted(OptionWords.label(option));
  }

  @Override
  public String spell(Message message) {
    // Offsets are shown only where they differ, as they may then be what is wrong.
    boolean offsetsDiffer =
        message.all(Part.ExactTime.class).stream()
                .map(exact -> exact.time().getOffset())
                .distinct()
                .count()
            > 1;
    StringBuilder text = new StringBuilder();
    Part before = new Part.Words("");
    Part twoBefore = before;
    for (Part part : message.parts()) {
      // A command line lists settings side by side, but a sentence joins them.
      if (namesAField(twoBefore) && before.equals(new Part.Words(" ")) && namesAField(part)) {
        text.append("and ");
      }
      text.append(wordsOf(part, offsetsDiffer));
      twoBefore = before;
      before = part;
    }
    return text.toString();
  }

  private static boolean namesAField(Part part) {
    return part instanceof Option || part instanceof Part.Setting;
  }

  private String wordsOf(Part part, boolean offsetsDiffer) {
    if (part instanceof Part.Setting setting) {
      return wordsOf(setting);
    }
    if (part instanceof Part.ExactTime exact) {
      return wordsOf(exact.time(), offsetsDiffer);
    }
    if (part instanceof Part.WayOut way) {
      return switch (way) {
        case UPLOAD_HISTORY -> "Upload one under Sessions, or give";
        case GIVE_PRICES -> "give prices of your own";
      };
    }
    return part.usualWords(this);
  }

  private String wordsOf(Part.Setting setting) {
    Option option = setting.option();
    Optional<Field> field = Field.chosenBy(setting);
    if (field.isPresent()) {
      return quoted(
          OptionWords.label(field.get()) + (setting.isPlaceholder() ? "" : columnOf(setting)));
    }
    if (setting.isPlaceholder()) {
      return of(option);
    }
    return option == Option.DATE_ORDER || option == Option.DECIMAL
        ? quoted(OptionWords.choice(setting.value()))
        : setting.usualWords(this);
  }

  private static String wordsOf(OffsetDateTime time, boolean offsetsDiffer) {
    ZoneOffset offset = time.getOffset();
    String zone = offset.equals(ZoneOffset.UTC) ? " UTC" : offsetsDiffer ? " UTC" + offset : "";
    return time.toLocalDate() + " " + time.toLocalTime() + zone;
  }

  /** The column and the unit in a value of the form FIELD=NAME[:UNIT]. */
  private static String columnOf(Part.Setting setting) {
    String column = setting.value().substring(setting.value().indexOf('=') + 1);
    int colon = column.lastIndexOf(':');
    return ": "
        + (colon < 0
            ? column
            : (column.substring(0, colon)
                    + " in "
                    + OptionWords.choice(column.substring(colon + 1)))
                .strip());
  }

  private static String quoted(String label) {
    return "“" + label + "”";
  }
}
