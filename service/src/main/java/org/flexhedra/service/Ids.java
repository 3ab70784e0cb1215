package org.flexhedra.service;

import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;

/**
 * Parses and looks up the UUIDs that callers give as text, as in a URL. A malformed id, an unknown
 * id and another customer's id all get the same "not found" error.
 */
public final class Ids {
  private Ids() {}

  /** The id in a text, if it is one. */
  public static Optional<UUID> parse(String id) {
    return Optional.of(id)
        .filter(text -> text.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}"))
        .map(UUID::fromString);
  }

  /**
   * Looks an id up, or refuses it as not found. {@code what} names the kind of thing in the
   * refusal.
   */
  public static <T> T find(String what, String id, Function<UUID, Optional<T>> lookUp) {
    return parse(id).flatMap(lookUp).orElseThrow(() -> notFound(what));
  }

  /**
   * The refusal of an unknown id. Another tenant's id gets the same refusal, so that nothing leaks.
   */
  public static InvalidInputException notFound(String what) {
    return new InvalidInputException(
        ErrorKind.NOT_FOUND, "There is no such " + what + ". Check the id.");
  }
}
