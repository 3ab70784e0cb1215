package org.flexhedra.web.pages.accounts;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.ZoneId;
import org.flexhedra.service.accounts.Callers;
import org.flexhedra.service.accounts.WelcomeLink;
import org.flexhedra.service.live.Demonstration;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.security.Loopback;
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
  private final ProviderSignIn provider;
  private final WelcomeLink link;
  private final Demonstration demonstration;

  SignInPages(
      Callers callers, ProviderSignIn provider, WelcomeLink link, Demonstration demonstration) {
    this.callers = callers;
    this.provider = provider;
    this.link = link;
    this.demonstration = demonstration;
  }

  @CheckedTemplate(basePath = "accounts", defaultName = CheckedTemplate.HYPHENATED_ELEMENT_NAME)
  static final class Templates {
    private Templates() {}

    static native TemplateInstance signIn(Viewer viewer, String message, boolean hasProvider);
  }

  @GET
  @Path("sign-in")
  public Response signInPage() {
    return page(200, "");
  }

  private Response page(int status, String message) {
    return Screens.page(Templates.signIn(Viewer.UNKNOWN, message, provider.isOffered()))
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

  /** Quarkus sends the browser to the provider, and lets it in here when it is back. */
  @GET
  @Path(ProviderSignIn.PATH)
  public Response fromProvider(RoutingContext http) {
    if (!provider.isOffered()) {
      return page(404, "This service has no identity provider to sign in at. Use a key.");
    }
    return provider
        .takeCaller(http)
        .map(caller -> signedIn(callers.signIn(caller), http))
        .orElseGet(
            () ->
                page(
                    403,
                    "Your account belongs to no tenant here. Ask your admin to give it a tenant's"
                        + " id in the claim flexhedra_tenant, or the role flexhedra-admin."));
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
    return Screens.redirect("/sign-in").build();
  }
}
