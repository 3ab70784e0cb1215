package org.flexhedra.web.pages.accounts;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.quarkus.security.spi.runtime.BlockingSecurityExecutor;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.ZoneId;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.accounts.Callers;
import org.flexhedra.service.accounts.WelcomeLink;
import org.flexhedra.service.live.Demonstration;
import org.flexhedra.web.http.RequestIds;
import org.flexhedra.web.pages.Confirmation;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.security.Loopback;
import org.flexhedra.web.security.Provider;
import org.flexhedra.web.security.ProviderSignIn;
import org.flexhedra.web.security.SignInCookie;
import org.flexhedra.web.security.WantedPage;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/** The ways in and out: a key, the identity provider, and the link to the demonstration. */
@Path("/")
@Consumes(MediaType.MULTIPART_FORM_DATA)
public class SignInPages {
  private final Callers callers;
  private final ProviderSignIn providerSignIn;
  private final Provider provider;
  private final BlockingSecurityExecutor blocking;
  private final WelcomeLink link;
  private final Demonstration demonstration;

  SignInPages(
      Callers callers,
      ProviderSignIn providerSignIn,
      Provider provider,
      BlockingSecurityExecutor blocking,
      WelcomeLink link,
      Demonstration demonstration) {
    this.callers = callers;
    this.providerSignIn = providerSignIn;
    this.provider = provider;
    this.blocking = blocking;
    this.link = link;
    this.demonstration = demonstration;
  }

  @CheckedTemplate(basePath = "accounts", defaultName = CheckedTemplate.HYPHENATED_ELEMENT_NAME)
  static final class Templates {
    private Templates() {}

    static native TemplateInstance signIn(
        Viewer viewer, String message, String requestId, boolean hasProvider);
  }

  @GET
  @Path("sign-in")
  public Response signInPage() {
    return page(200, "");
  }

  private Response page(int status, String message) {
    return page(status, message, "");
  }

  private Response page(int status, String message, String requestId) {
    return Screens.page(
            Templates.signIn(Viewer.UNKNOWN, message, requestId, providerSignIn.isOffered()))
        .status(status)
        .build();
  }

  @POST
  @Path("sign-in")
  public Response signIn(MultipartFormDataInput input, RoutingContext http) {
    return callers
        .signIn(new Form(input).text("key"))
        .map(token -> signedIn(token, http))
        .orElseGet(() -> page(401, "That key is wrong or revoked."));
  }

  private Response signedIn(String token, RoutingContext http) {
    boolean isTenant = callers.withToken(token).filter(caller -> !caller.isAdmin()).isPresent();
    return Screens.redirect(WantedPage.of(http).filter(path -> isTenant).orElse("/"))
        .cookie(SignInCookie.of(token, http), WantedPage.forgotten())
        .build();
  }

  /**
   * Sends the browser to the provider, and lets it in when it is back. No thread waits meanwhile.
   */
  @GET
  @Path(ProviderSignIn.PATH)
  public Uni<Response> withProvider(RoutingContext http) {
    if (!providerSignIn.isOffered()) {
      return Uni.createFrom()
          .item(page(404, "This service has no identity provider to sign in at. Use a key."));
    }
    return provider
        .signIn(http)
        .chain(step -> blocking.executeBlocking(() -> answerTo(step, http)))
        .onFailure(
            failure ->
                failure instanceof InvalidInputException refused
                    && refused.kind() == ErrorKind.UNAVAILABLE)
        .recoverWithItem(
            failure ->
                page(503, String.valueOf(failure.getMessage()), RequestIds.of(http.request())));
  }

  private Response answerTo(Provider.Step step, RoutingContext http) {
    if (step instanceof Provider.Step.Onward onward) {
      return Response.status(302).header("Location", onward.address()).build();
    }
    if (step instanceof Provider.Step.Known known) {
      return known.caller() != null
          ? signedIn(callers.signIn(known.caller()), http)
          : page(
              403,
              "Your account belongs to no tenant here. Ask your admin to give it a tenant's"
                  + " id in the claim flexhedra_tenant, or the role flexhedra-admin.");
    }
    return page(
        401,
        "This sign-in is too old, or was begun in another browser. Try again, with cookies"
            + " allowed.");
  }

  @GET
  @Path(ProviderSignIn.REFUSED_PATH)
  public Response refusedByProvider() {
    return page(401, "The identity provider did not sign you in. Try again, or use a key.");
  }

  @GET
  @Path("welcome")
  public Response welcome(@RestQuery @DefaultValue("") String secret, RoutingContext http) {
    if (!Loopback.isSenderOf(http.request())) {
      return page(
          403,
          "This link works only in a browser on the service's own machine, with no proxy between.");
    }
    // A program that only looks at the link must not use it up.
    if (!http.request().method().name().equals("GET")) {
      return Response.noContent().build();
    }
    Response.ResponseBuilder toTheSite =
        Screens.redirect("/fleets/" + Demonstration.FLEET + "/live");
    return link.redeem(
            secret,
            () -> callers.signIn(demonstration.open("the welcome link", ZoneId.systemDefault())))
        .map(token -> toTheSite.cookie(SignInCookie.of(token, http)).build())
        .orElseGet(
            () ->
                callers
                        .withToken(SignInCookie.tokenOf(http))
                        .filter(Demonstration::isOpenTo)
                        .isPresent()
                    ? toTheSite.build()
                    : page(
                        401,
                        "This link has been used, or is from an earlier start. Start the service"
                            + " again for a new one, or sign in."));
  }

  @POST
  @Path("sign-out")
  public Response signOut(RoutingContext http) {
    callers.signOut(SignInCookie.tokenOf(http));
    return Screens.redirect("/sign-in").cookie(Confirmation.of("You have signed out.")).build();
  }
}
