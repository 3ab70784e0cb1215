package org.flexhedra.web.pages.forms;

import jakarta.validation.Validator;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.web.http.Bodies;
import org.flexhedra.web.http.Body;
import org.flexhedra.web.http.Query;
import org.jboss.resteasy.reactive.server.multipart.FormValue;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;
import org.jspecify.annotations.Nullable;

/** A posted form's texts and files. */
public final class Form {
  // In 1,250 the comma may mark thousands, so that is left to be refused.
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("(?![+-]?[1-9]\\d{0,2},\\d{3}$)[+-]?\\d*,\\d+");

  // Quarkus holds a form's texts in memory before it knows the sender, so it allows each only 2 KB.
  // site.js sends a longer one as a file, with this before its name.
  private static final String LONG = "long_";
  private static final int MOST_BYTES_OF_A_TEXT = 1 << 20;

  private final Map<String, Collection<FormValue>> values;
  private final Map<String, String> defaults;

  public Form(@Nullable MultipartFormDataInput input) {
    this(input == null ? Map.of() : input.getValues(), Map.of());
  }

  private Form(Map<String, Collection<FormValue>> values, Map<String, String> defaults) {
    this.values = values;
    this.defaults = defaults;
  }

  /** This form, with texts for fields that it was posted without. */
  public Form withDefaults(Map<String, String> texts) {
    return new Form(values, texts);
  }

  private Stream<FormValue> all(String name) {
    return values.getOrDefault(name, List.of()).stream();
  }

  public String text(String name) {
    return all(name)
        .filter(value -> !value.isFileItem())
        .map(FormValue::getValue)
        .findFirst()
        .or(() -> files(LONG + name).findFirst().map(Form::textOf))
        .orElse(defaults.getOrDefault(name, ""))
        .strip();
  }

  /** A typed number with a point for its decimal comma, which is all that many phones offer. */
  public static String withDecimalPoint(String text) {
    return DECIMAL_COMMA.matcher(text).matches() ? text.replace(',', '.') : text;
  }

  /** The same for every number among the options that somebody typed. */
  public static OptionValues withDecimalPoints(OptionValues typed) {
    OptionValues options = typed;
    for (Option option : Option.values()) {
      if ((option.type() == Option.Type.NUMBER
              || option.type() == Option.Type.NAMED_NUMBERS
              || option.type() == Option.Type.SERIES)
          && typed.raw(option).orElse(null) instanceof String text) {
        options = options.with(option, withDecimalPoint(text));
      }
    }
    return options;
  }

  /** Every text as it was typed, to show it again. */
  public Map<String, String> texts() {
    return Stream.concat(
            values.keySet().stream().map(name -> name.replaceFirst("^" + LONG, "")),
            defaults.keySet().stream())
        .distinct()
        .collect(Collectors.toMap(name -> name, this::text));
  }

  /** The name of a chosen file, or an empty text. */
  public String fileName(String name) {
    return files(name).map(Form::nameOf).findFirst().orElse("");
  }

  /** The fields of these names that are filled in. A text with several lines is a list. */
  private Map<String, Object> fields(Stream<String> names) {
    return Query.fieldsOf(
        names.flatMap(name -> text(name).lines().map(line -> Map.entry(name, line))).toList());
  }

  /** The options that are filled in, as a request to the API would have them. */
  public OptionValues options(List<Option> options) {
    Map<String, Object> fields = fields(options.stream().map(Option::key));
    for (Option option : options) {
      if (option.type() != Option.Type.NAMED_SERIES) {
        enclosed(option.key()).values().stream()
            .findFirst()
            .ifPresent(file -> fields.put(option.key(), file));
      }
    }
    return withDecimalPoints(OptionValues.of(fields, options));
  }

  /** These fields as one of the API's bodies, under its rules. */
  public <T extends Body> T body(Class<T> type, Validator validator, String... names) {
    return Bodies.valid(fields(Stream.of(names)), type, validator);
  }

  public static InvalidInputException noAction() {
    return new InvalidInputException("The form names no action. Load its page again.");
  }

  /** A field's chosen files by their names, as a request to the API would enclose them. */
  Map<String, Object> enclosed(String name) {
    Map<String, Object> files = new LinkedHashMap<>();
    for (FormValue file : files(name).toList()) {
      try (InputStream content = contentOf(file)) {
        files.put(
            nameOf(file),
            new TreeMap<>(
                Map.of(
                    "name",
                    nameOf(file),
                    "base64",
                    Base64.getEncoder().encodeToString(Bodies.bytesOf(content)))));
      } catch (IOException lost) {
        throw new UncheckedIOException(lost);
      }
    }
    return files;
  }

  /** A file's content, if one was chosen. */
  public Optional<InputStream> file(String name) {
    return files(name).findFirst().map(Form::contentOf);
  }

  private Stream<FormValue> files(String name) {
    return all(name)
        .filter(
            value ->
                value.isFileItem()
                    && value.getFileName() != null
                    && !value.getFileName().isEmpty());
  }

  private static String nameOf(FormValue file) {
    return UserText.shown(file.getFileName(), 200);
  }

  private static InputStream contentOf(FormValue file) {
    try {
      return file.getFileItem().getInputStream();
    } catch (IOException lost) {
      throw new UncheckedIOException(lost);
    }
  }

  private static String textOf(FormValue file) {
    try (InputStream content = contentOf(file)) {
      byte[] bytes = content.readNBytes(MOST_BYTES_OF_A_TEXT + 1);
      if (bytes.length > MOST_BYTES_OF_A_TEXT) {
        throw new InvalidInputException(
            ErrorKind.TOO_LARGE, "A field has more than 1 MB of text. Give less.");
      }
      return new String(bytes, StandardCharsets.UTF_8);
    } catch (IOException lost) {
      throw new UncheckedIOException(lost);
    }
  }
}
