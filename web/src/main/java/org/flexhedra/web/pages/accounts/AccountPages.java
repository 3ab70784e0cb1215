package org.flexhedra.web.pages.accounts;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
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
import org.flexhedra.service.accounts.ApiKey;
import org.flexhedra.service.accounts.Callers;
import org.flexhedra.service.accounts.Secrets;
import org.flexhedra.service.accounts.TenantChange;
import org.flexhedra.service.accounts.Tenants;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.pages.Listing;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.AuditView;
import org.flexhedra.web.views.TenantBody;
import org.flexhedra.web.views.TenantView;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/** The admin's pages, and a tenant's own keys. */
@Path("/")
@Consumes(MediaType.MULTIPART_FORM_DATA)
@RolesAllowed(CurrentCaller.ADMIN)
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
  public record TenantWithKeys(TenantView tenant, List<ApiKey> keys) {}

  @CheckedTemplate(basePath = "accounts")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance admin(
        Viewer viewer, String newKey, Listing<TenantWithKeys> tenants, List<String> solvers);

    static native TemplateInstance audit(Viewer viewer, Listing<AuditView> entries);

    static native TemplateInstance keys(Viewer viewer, String newKey, List<ApiKey> keys);
  }

  @GET
  @Path("admin")
  public Response admin(@CookieParam(NEW_KEY) @DefaultValue("") String newKey) {
    Listing<TenantWithKeys> listed =
        Listing.of(query, (search, slice) -> tenants.list(caller.get(), slice))
            .map(
                tenant ->
                    new TenantWithKeys(
                        TenantView.of(tenant), tenants.keys(caller.get(), tenant.id().toString())));
    return Screens.page(
            Templates.admin(
                Viewer.of(caller.get()),
                ifItHolds(newKey),
                listed,
                solvers.all().stream()
                    .filter(solver -> solver.unavailableReason().isEmpty())
                    .map(Solver::name)
                    .toList()))
        .cookie(newKeyCookie("/admin", "", 0))
        .build();
  }

  @POST
  @Path("admin")
  public Response act(MultipartFormDataInput input) {
    Form form = new Form(input);
    return act(form, form.text("tenant"), "/admin");
  }

  @GET
  @Path("keys")
  @RolesAllowed(CurrentCaller.TENANT)
  public Response keys(@CookieParam(NEW_KEY) @DefaultValue("") String newKey) {
    return Screens.page(
            Templates.keys(
                Viewer.of(caller.get()),
                ifItHolds(newKey),
                tenants.keys(caller.get(), caller.tenant().id().toString())))
        .cookie(newKeyCookie("/keys", "", 0))
        .build();
  }

  @POST
  @Path("keys")
  @RolesAllowed(CurrentCaller.TENANT)
  public Response actOnKeys(MultipartFormDataInput input) {
    return act(new Form(input), caller.tenant().id().toString(), "/keys");
  }

  /** The use cases refuse what only the admin may do. */
  private Response act(Form form, String id, String page) {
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
    Response.ResponseBuilder next = Screens.redirect(page);
    return (ifItHolds(key).isEmpty() ? next : next.cookie(newKeyCookie(page, key, 60))).build();
  }

  private String ifItHolds(String key) {
    return callers.withKey(key).isPresent() ? key : "";
  }

  /** Carries a new key to the page that shows it once. */
  private static NewCookie newKeyCookie(String page, String key, int seconds) {
    return new NewCookie.Builder(NEW_KEY)
        .value(key)
        .path(page)
        .httpOnly(true)
        .sameSite(NewCookie.SameSite.STRICT)
        .maxAge(seconds)
        .build();
  }

  @GET
  @Path("audit")
  public Response audit() {
    return Screens.page(
            Templates.audit(
                Viewer.of(caller.get()),
                Listing.of(query, (search, slice) -> tenants.auditLog(caller.get(), slice))
                    .map(AuditView::of)))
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
}
