package org.flexhedra.ocpp;

import io.quarkus.runtime.annotations.RegisterForReflection;
import io.quarkus.vertx.http.runtime.filters.QuarkusRequestWrapper;
import io.vertx.core.http.HttpServerRequest;
import java.lang.reflect.Method;

/**
 * Quarkus waits for open requests before it stops, and never counts one that became a WebSocket as
 * done. So once a charger had connected, every stop would take the whole time that is allowed.
 */
@RegisterForReflection(targets = QuarkusRequestWrapper.class)
final class UpgradedRequests {
  private UpgradedRequests() {}

  static void countAsDone(HttpServerRequest request) {
    // A request has no wrapper where the operator has turned the wait off.
    if (request.getCookie(QuarkusRequestWrapper.FAKE_COOKIE_NAME)
        instanceof QuarkusRequestWrapper.QuarkusCookie cookie) {
      try {
        Method done = QuarkusRequestWrapper.class.getDeclaredMethod("done");
        done.setAccessible(true);
        done.invoke(cookie.getRequestWrapper());
      } catch (ReflectiveOperationException changed) {
        throw new LinkageError("This Quarkus counts its requests in another way.", changed);
      }
    }
  }
}
