package org.flexhedra.web.pages;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexhedra.web.core.Fields;
import org.jboss.resteasy.reactive.server.multipart.FormValue;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;
import org.jspecify.annotations.Nullable;

/** A posted form's texts and files. */
final class Form {
  private final Map<String, Collection<FormValue>> values;

  Form(@Nullable MultipartFormDataInput input) {
    values = input == null ? Map.of() : input.getValues();
  }

  private Stream<FormValue> all(String name) {
    return values.getOrDefault(name, List.of()).stream();
  }

  String text(String name) {
    return all(name)
        .filter(value -> !value.isFileItem())
        .map(FormValue::getValue)
        .findFirst()
        .orElse("")
        .strip();
  }

  String proof() {
    return text("proof");
  }

  /** These fields, where they are filled in. A text with several lines is a list. */
  Fields fields(String... names) {
    return Fields.of(
        Stream.of(names)
            .flatMap(name -> text(name).lines().map(line -> Map.entry(name, line)))
            .toList());
  }

  /** A file's content, if one was chosen. */
  Optional<InputStream> file(String name) {
    return all(name)
        .filter(
            value ->
                value.isFileItem() && value.getFileName() != null && !value.getFileName().isEmpty())
        .findFirst()
        .map(
            value -> {
              try {
                return value.getFileItem().getInputStream();
              } catch (IOException lost) {
                throw new UncheckedIOException(lost);
              }
            });
  }
}
