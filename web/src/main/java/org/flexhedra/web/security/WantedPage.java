package org.flexhedra.web.security;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.NewCookie;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Remembers the page of a fleet or of one of its jobs that a browser was on, while it signs in
 * again.
 */
public final class WantedPage {
  private static final String NAME = "flexhedra-wanted";
  // Nothing else is followed, so no cookie can send a browser to another site.
  private static final Pattern PATH =
      Pattern.compile("/(fleets|plans|offers|what-if/replay|what-if/sizing)/[0-9a-f-]{36}(/live)?");
  private static final int SECONDS = 3600;

  private WantedPage() {}

  /**
   * The cookie that remembers this request's page, or forgets the last if this is of another kind.
   */
  public static NewCookie remembered(RoutingContext http) {
    return PATH.matcher(http.normalizedPath()).matches()
        ? cookie(http.normalizedPath(), SECONDS)
        : forgotten();
  }

  public static NewCookie forgotten() {
    return cookie("", 0);
  }

  public static Optional<String> of(RoutingContext http) {
    return Optional.ofNullable(http.request().getCookie(NAME))
        .map(cookie -> cookie.getValue().replace("\"", ""))
        .filter(PATH.asMatchPredicate());
  }

  private static NewCookie cookie(String path, int seconds) {
    return new NewCookie.Builder(NAME)
        .value(path)
        .path("/sign-in")
        .httpOnly(true)
        .sameSite(NewCookie.SameSite.LAX)
        .maxAge(seconds)
        .build();
  }
}
