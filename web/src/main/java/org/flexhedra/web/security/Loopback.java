package org.flexhedra.web.security;

import io.vertx.core.http.HttpServerRequest;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells what stays on this machine. */
public final class Loopback {
  private static final Pattern NAME =
      Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[?(::1|0:0:0:0:0:0:0:1)]?");

  private Loopback() {}

  public static boolean isNameOf(String host) {
    return NAME.matcher(host).matches();
  }

  /** Whether a request is from here. One that a proxy on this machine passes on is not. */
  public static boolean isSenderOf(HttpServerRequest request) {
    return isNameOf(request.remoteAddress().hostAddress())
        && request.authority() != null
        && isNameOf(request.authority().host())
        && Stream.of("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP")
            .noneMatch(request.headers()::contains);
  }
}
