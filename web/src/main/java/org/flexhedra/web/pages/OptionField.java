package org.flexhedra.web.pages;

import java.util.List;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.Choices;

/** A form's field for an option, made from its one declaration. */
@io.quarkus.qute.TemplateData
public record OptionField(
    String name, String label, String help, String type, List<String> choices) {
  static List<OptionField> of(List<Option> options, Option... placedByHand) {
    return options.stream()
        .filter(option -> !List.of(placedByHand).contains(option))
        .map(
            option -> {
              String words = option.key().replace('_', ' ');
              return new OptionField(
                  option.key(),
                  Character.toUpperCase(words.charAt(0)) + words.substring(1),
                  option.help(),
                  option.type().name(),
                  Choices.of(option));
            })
        .toList();
  }
}
