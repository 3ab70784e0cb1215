package org.flexhedra.service.live;

import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;

/**
 * The list of hosts to which webhooks may be posted, so that a user cannot make the service call
 * any address at will. Whoever runs the service sets the list, with each host alone or with a port.
 * An empty list turns webhooks off.
 */
public record WebhookHosts(List<String> allowed) {
  private static final int LONGEST_URL = 2000;

  /** The address in a text, if it is one of an allowed host. */
  URI require(String url) {
    if (allowed.isEmpty()) {
      throw new InvalidInputException(
          "This service has no webhooks. Ask its operator to list your host in"
              + " FLEXHEDRA_WEBHOOK_HOSTS.");
    }
    URI address =
        parsed(url)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "url: "
                            + UserText.quote(url)
                            + " cannot be called. Give one like https://example.com/hook, with no"
                            + " user name."));
    int port =
        address.getPort() >= 0 ? address.getPort() : address.getScheme().equals("https") ? 443 : 80;
    if (allowed.stream()
        .map(String::strip)
        .noneMatch(
            host ->
                host.equalsIgnoreCase(address.getHost())
                    || host.equalsIgnoreCase(address.getHost() + ":" + port))) {
      throw new InvalidInputException(
          "url: the host "
              + UserText.quote(address.getAuthority())
              + " is not allowed. Ask the operator to list it in FLEXHEDRA_WEBHOOK_HOSTS.");
    }
    return address;
  }

  private static Optional<URI> parsed(String url) {
    try {
      URI address = URI.create(url);
      boolean isPlain =
          url.length() <= LONGEST_URL
              && address.getHost() != null
              && address.getRawUserInfo() == null
              && address.getPort() <= 65_535;
      return isPlain && Arrays.asList("http", "https").contains(address.getScheme())
          ? Optional.of(address)
          : Optional.empty();
    } catch (IllegalArgumentException malformed) {
      return Optional.empty();
    }
  }
}
