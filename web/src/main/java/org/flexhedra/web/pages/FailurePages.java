package org.flexhedra.web.pages;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.quarkus.security.spi.runtime.BlockingSecurityExecutor;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.Cookie;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.service.accounts.Callers;
import org.flexhedra.web.http.RequestIds;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.security.SignInCookie;
import org.flexhedra.web.views.ProblemView;

/**
 * The page that says what went wrong, with the viewer's navigation and the request's id. A page
 * that asked in the background stays, and shows only the message.
 */
@Singleton
public class FailurePages {
  private final Callers callers;
  private final BlockingSecurityExecutor blocking;

  FailurePages(Callers callers, BlockingSecurityExecutor blocking) {
    this.callers = callers;
    this.blocking = blocking;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance failure(
        Viewer viewer, String title, String message, String requestId, String proof);
  }

  public Uni<Response> of(RoutingContext http, ProblemView problem) {
    return of(http, problem, Message.of(problem.detail()));
  }

  /** The same where the problem's detail was worded from a message, which a page words anew. */
  public Uni<Response> of(RoutingContext http, ProblemView problem, Message detail) {
    return of(http, problem.status(), forPeople(problem.status(), detail));
  }

  /** A page has no use for words about routes and headers. */
  private static String forPeople(int status, Message detail) {
    return switch (status) {
      case 403 ->
          "This page is not for this account. The admin manages tenants, and a tenant has the"
              + " fleets and plans.";
      case 404, 405, 406 ->
          "There is nothing at this address. It may have been deleted, or belong to another"
              + " tenant.";
      default -> OptionWords.of(detail);
    };
  }

  Uni<Response> of(RoutingContext http, int status, String message) {
    String id = RequestIds.of(http.request());
    // Quarkus hands out a form's token only on a route, and a request can fail before it has one.
    Cookie proof = http.request().getCookie("flexhedra-proof");
    return viewerOf(http, status)
        .map(
            viewer ->
                Screens.page(
                        Templates.failure(
                            viewer,
                            status == 404 ? "Not found" : "That did not work",
                            status >= 500 && Screens.isInBackground(http)
                                ? message + " This request's id is " + id + "."
                                : message,
                            id,
                            proof == null ? "" : proof.getValue()))
                    .status(status)
                    .header("HX-Reswap", "none")
                    .build());
  }

  /** A request can also fail before anybody has asked whose it is. */
  private Uni<Viewer> viewerOf(RoutingContext http, int status) {
    Viewer known = CurrentCaller.in(http).map(Viewer::of).orElse(Viewer.UNKNOWN);
    String token = SignInCookie.tokenOf(http);
    // A database that is down would only have the answer wait a second time.
    if (!known.equals(Viewer.UNKNOWN) || token.isEmpty() || status == 503) {
      return Uni.createFrom().item(known);
    }
    return blocking
        .executeBlocking(() -> callers.withToken(token).map(Viewer::of).orElse(Viewer.UNKNOWN))
        .onFailure()
        .recoverWithItem(Viewer.UNKNOWN);
  }
}
