package org.flexhedra.cli.console;

import java.util.stream.Collectors;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.domain.internal.options.Spelling;

/** Names the options as the Python package's keywords, and writes their values as Python does. */
public final class KeywordSpelling implements Spelling {
  /** The keyword of an option. Python keeps the word "from" for itself. */
  public static String keywordOf(Option option) {
    return option == Option.FROM ? "from_" : option.key();
  }

  @Override
  public String of(Option option) {
    return "`" + keywordOf(option) + (option.type() == Option.Type.FLAG ? "=True`" : "`");
  }

  @Override
  public String spell(Message message) {
    return message.parts().stream()
        .map(part -> part instanceof Part.Setting setting ? typed(setting) : part.usualWords(this))
        .collect(Collectors.joining());
  }

  private String typed(Part.Setting setting) {
    Option option = setting.option();
    String value = setting.value();
    if (value.equals("FILE")) {
      return of(option);
    }
    boolean isText = option.type() == Option.Type.TEXT || option.type() == Option.Type.TEXTS;
    boolean isBare = !isText && (setting.isPlaceholder() || Numbers.isNumber(value));
    String quoted = '"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    return "`" + keywordOf(option) + "=" + (isBare ? value : quoted) + "`";
  }
}
