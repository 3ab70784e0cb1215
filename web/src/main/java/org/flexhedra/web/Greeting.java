package org.flexhedra.web;

import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import org.eclipse.microprofile.config.ConfigProvider;
import org.flexhedra.service.accounts.Callers;
import org.flexhedra.service.accounts.WelcomeLink;
import org.flexhedra.web.security.Loopback;
import org.jboss.logging.Logger;

/**
 * What the operator sees at the start. A key does not go through the log, which is often shipped
 * elsewhere.
 */
class Greeting {
  void greet(@Observes StartupEvent start, Callers callers, WelcomeLink link) {
    callers
        .firstAdminKey()
        .ifPresent(key -> System.out.println("The admin key, shown only this once: " + key));
    var config = ConfigProvider.getConfig();
    if (config.getValue("quarkus.oidc.tenant-enabled", Boolean.class)
        && config.getOptionalValue("quarkus.oidc.public-key", String.class).isPresent()
        && config
            .getOptionalValue("quarkus.oidc.token.issuer", String.class)
            .filter(issuer -> !issuer.equals("any"))
            .isEmpty()) {
      Logger.getLogger(Greeting.class)
          .warn(
              "With QUARKUS_OIDC_PUBLIC_KEY, a token's issuer is not checked. Set"
                  + " QUARKUS_OIDC_TOKEN_ISSUER.");
    }
    String host = config.getValue("quarkus.http.host", String.class);
    String address =
        "http://"
            + (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host)
            + ":"
            + config.getValue("quarkus.http.port", String.class);
    System.out.println("Flexhedra is at " + address);
    if (Loopback.isNameOf(host)) {
      System.out.println(
          "To see a live site, open this link. It works once: "
              + address
              + "/welcome?secret="
              + link.secret());
    }
  }
}
