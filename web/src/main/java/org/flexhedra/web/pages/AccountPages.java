package org.flexhedra.web.pages;

import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Validator;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.CookieParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.NewCookie;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.flexhedra.domain.solver.Solver;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.service.accounts.Callers;
import org.flexhedra.service.accounts.Secrets;
import org.flexhedra.service.accounts.TenantChange;
import org.flexhedra.service.accounts.Tenants;
import org.flexhedra.web.http.Page;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.security.SignInCookie;
import org.flexhedra.web.views.AuditView;
import org.flexhedra.web.views.KeyView;
import org.flexhedra.web.views.TenantBody;
import org.flexhedra.web.views.TenantView;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/** Signing in and out, and the admin's page. */
@Path("/")
@Consumes(MediaType.MULTIPART_FORM_DATA)
public class AccountPages {
  private static final String NEW_KEY = "flexhedra-new-key";

  private final CurrentCaller caller;
  private final Callers callers;
  private final Tenants tenants;
  private final Solvers solvers;
  private final Validator validator;
  private final Query query;

  AccountPages(
      CurrentCaller caller,
      Callers callers,
      Tenants tenants,
      Solvers solvers,
      Validator validator,
      Query query) {
    this.query = query;
    this.caller = caller;
    this.callers = callers;
    this.tenants = tenants;
    this.solvers = solvers;
    this.validator = validator;
  }

  /** A section of the admin's page. */
  public record TenantWithKeys(TenantView tenant, List<KeyView> keys) {}

  @GET
  @Path("sign-in")
  public Response signInPage() {
    return Screens.page(Screens.Templates.signIn("")).build();
  }

  @POST
  @Path("sign-in")
  public Response signIn(MultipartFormDataInput input, RoutingContext http) {
    return callers
        .signIn(new Form(input).text("key"))
        .map(token -> Screens.redirect("/").cookie(SignInCookie.of(token, http)))
        .orElseGet(
            () ->
                Screens.page(Screens.Templates.signIn("That key is wrong or revoked.")).status(401))
        .build();
  }

  @POST
  @Path("sign-out")
  public Response signOut(RoutingContext http) {
    callers.signOut(SignInCookie.tokenOf(http));
    return Screens.redirect("/sign-in").build();
  }

  @GET
  @Path("admin")
  @RolesAllowed(CurrentCaller.ADMIN)
  public Response admin(@CookieParam(NEW_KEY) @DefaultValue("") String newKey) {
    return adminPage(callers.withKey(newKey).isPresent() ? newKey : "")
        .cookie(newKeyCookie("", 0))
        .build();
  }

  @POST
  @Path("admin")
  @RolesAllowed(CurrentCaller.ADMIN)
  public Response act(MultipartFormDataInput input) {
    Form form = new Form(input);
    String id = form.text("tenant");
    String key = Secrets.random();
    switch (form.text("action")) {
      case "create" -> tenants.create(caller.get(), change(form), key);
      case "key" -> tenants.addKey(caller.get(), id, key);
      case "save" -> tenants.change(caller.get(), id, change(form));
      case "revoke" -> tenants.revokeKey(caller.get(), id, form.text("key"));
      case "delete" -> tenants.remove(caller.get(), id);
      default -> throw Form.noAction();
    }
    // After a redirect, a reload repeats nothing.
    Response.ResponseBuilder next = Screens.redirect("/admin");
    return (callers.withKey(key).isPresent() ? next.cookie(newKeyCookie(key, 60)) : next).build();
  }

  /** Carries a new key to the page that shows it once. */
  private static NewCookie newKeyCookie(String key, int seconds) {
    return new NewCookie.Builder(NEW_KEY)
        .value(key)
        .path("/admin")
        .httpOnly(true)
        .sameSite(NewCookie.SameSite.STRICT)
        .maxAge(seconds)
        .build();
  }

  @GET
  @Path("audit")
  @RolesAllowed(CurrentCaller.ADMIN)
  public Response audit() {
    return Screens.page(
            Screens.Templates.audit(
                "Admin",
                query.page(slice -> tenants.auditLog(caller.get(), slice)).map(AuditView::of)))
        .build();
  }

  private TenantChange change(Form form) {
    return form.body(
            TenantBody.class,
            validator,
            "name",
            "solver",
            "max_sessions",
            "max_running_plans",
            "max_queued_plans",
            "max_seconds",
            "max_requests_per_second")
        .toChange();
  }

  private Response.ResponseBuilder adminPage(String newKey) {
    Page<TenantWithKeys> listed =
        query
            .page(slice -> tenants.list(caller.get(), slice))
            .map(
                tenant ->
                    new TenantWithKeys(
                        TenantView.of(tenant),
                        tenants.keys(caller.get(), tenant.id().toString()).stream()
                            .map(KeyView::of)
                            .toList()));
    return Screens.page(
        Screens.Templates.admin(
            "Admin",
            newKey,
            listed,
            solvers.all().stream()
                .filter(solver -> solver.unavailableReason().isEmpty())
                .map(Solver::name)
                .toList()));
  }
}
