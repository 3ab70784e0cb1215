package org.flexhedra.web.pages.live;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import org.flexhedra.domain.InvalidInputException;

/**
 * Writes the id of a car, a limit or a charger in letters that any address, form and attribute
 * keeps as they are.
 */
public final class IdTokens {
  private IdTokens() {}

  public static String of(String id) {
    return Base64.getUrlEncoder()
        .withoutPadding()
        .encodeToString(id.getBytes(StandardCharsets.UTF_8));
  }

  /** The id in a token. A refusal calls its owner {@code what}. */
  public static String read(String token, String what) {
    try {
      return new String(Base64.getUrlDecoder().decode(token), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException damaged) {
      throw new InvalidInputException(
          "The link names no " + what + ". Load the page again.", damaged);
    }
  }
}
