package org.flexhedra.web.pages.forms;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.EnclosedFile;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.web.pages.FileLink;
import org.flexhedra.web.pages.OptionWords;

/**
 * A file among a plan's or a live fleet's options. What a program gave as a list is a file of JSON.
 *
 * @param key what tells it from the options' other files, in an address
 */
public record GivenFile(
    Option option,
    String key,
    String purpose,
    String name,
    long bytes,
    Supplier<InputStream> content) {
  public static List<GivenFile> in(OptionValues options) {
    List<GivenFile> files = new ArrayList<>();
    for (Option option : Option.values()) {
      Object value = options.raw(option).orElse("");
      if (option.type() == Option.Type.NAMED_SERIES && value instanceof Map<?, ?> named) {
        named.forEach(
            (circuit, series) ->
                ofCircuit(option, option.key() + "." + files.size(), circuit.toString(), series)
                    .ifPresent(files::add));
      } else if (isFile(option, value)) {
        files.add(of(option, option.key(), OptionWords.label(option), option.key(), value));
      }
    }
    return files;
  }

  /** The file of one circuit's series, unless that series is a number. */
  static Optional<GivenFile> ofCircuit(Option option, String key, String circuit, Object series) {
    return isFile(option, series)
        ? Optional.of(
            of(
                option,
                key,
                OptionWords.label(option) + " of " + circuit,
                option.key() + "-" + circuit,
                series))
        : Optional.empty();
  }

  private static boolean isFile(Option option, Object value) {
    return EnclosedFile.in(option.key(), value).isPresent()
        || (value instanceof List<?> rows && rows.stream().anyMatch(Map.class::isInstance));
  }

  /** {@code stem} names a file that came with no name. */
  private static GivenFile of(
      Option option, String key, String purpose, String stem, Object value) {
    Optional<EnclosedFile> file = EnclosedFile.in(option.key(), value);
    byte[] bytes =
        file.map(EnclosedFile::bytes).orElseGet(() -> JsonTree.write(Map.of(option.key(), value)));
    return new GivenFile(
        option,
        key,
        purpose,
        file.map(own -> UserText.shown(own.name(), 200))
            .filter(name -> !name.isBlank())
            .orElse(stem + endingOf(bytes)),
        bytes.length,
        () -> new ByteArrayInputStream(bytes));
  }

  /** The ending for a file that came with no name, so that the right program opens it. */
  private static String endingOf(byte[] bytes) {
    String start = new String(bytes, 0, Math.min(bytes.length, 4), StandardCharsets.ISO_8859_1);
    return Map.of("PK\3\4", ".xlsx", "\37\213", ".gz", "{", ".json", "[", ".json", "<", ".xml")
        .entrySet()
        .stream()
        .filter(sign -> start.startsWith(sign.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(".csv");
  }

  /** {@code like} is the id of its plan, or {@link OptionsForms#LIVE}. */
  public FileLink link(StoredFleet fleet, String like) {
    return new FileLink(
        purpose, name, bytes, "/fleets/" + fleet.id() + "/files/" + key + "?like=" + like);
  }
}
