package org.flexhedra.web.core;

import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;

/** A request that is refused with a status other than 400. The message is for the caller. */
public final class Refusal extends RuntimeException {
  /** The HTTP status. */
  public final int status;

  /** Refuses with a status. */
  public Refusal(int status, String message) {
    super(message);
    this.status = status;
  }

  /** The same answer for what does not exist, and for what is another tenant's. */
  public static Refusal notFound(String what) {
    return new Refusal(404, "There is no such " + what + ". Check the id.");
  }

  /** Looks something up by the id in an address. */
  public static <T> T find(String what, String id, Function<UUID, Optional<T>> lookUp) {
    return uuid(id).flatMap(lookUp).orElseThrow(() -> notFound(what));
  }

  /** The id in a text, if it is one. */
  public static Optional<UUID> uuid(String id) {
    return Optional.of(id)
        .filter(text -> text.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}"))
        .map(UUID::fromString);
  }

  /** A message that names options as requests do, not as the command line does. */
  public static String inRequestTerms(String message) {
    return Pattern.compile("(?<![\\w\"-])--([a-z]+(?:-[a-z]+)*)")
        .matcher(message)
        .replaceAll(option -> "`" + option.group(1).replace('-', '_') + "`");
  }
}
