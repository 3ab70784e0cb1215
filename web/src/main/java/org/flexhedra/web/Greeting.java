package org.flexhedra.web;

import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import org.eclipse.microprofile.config.ConfigProvider;
import org.flexhedra.service.accounts.Callers;

/**
 * What the operator sees at the start. It does not go through the log, which is often shipped
 * elsewhere.
 */
class Greeting {
  void greet(@Observes StartupEvent start, Callers callers) {
    callers
        .firstAdminKey()
        .ifPresent(key -> System.out.println("The admin key, shown only this once: " + key));
    var config = ConfigProvider.getConfig();
    System.out.println(
        "Flexhedra is at http://"
            + config.getValue("quarkus.http.host", String.class)
            + ":"
            + config.getValue("quarkus.http.port", String.class));
  }
}
