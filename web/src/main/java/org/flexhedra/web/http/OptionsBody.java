package org.flexhedra.web.http;

import java.util.List;
import java.util.Map;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.OptionValues;

/** A body whose fields are options. */
public record OptionsBody(Map<String, Object> fields) implements Body {
  /** Its values. Any but the known options is refused. */
  public OptionValues values(List<Option> known) {
    return OptionValues.of(fields, known);
  }
}
