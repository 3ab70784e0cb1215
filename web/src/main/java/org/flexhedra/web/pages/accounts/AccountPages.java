package org.flexhedra.web.pages.accounts;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.function.Function;
import org.flexhedra.domain.solver.Solver;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.service.accounts.ApiKey;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.Tenants;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.pages.Listing;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.AuditView;
import org.flexhedra.web.views.KeyView;
import org.flexhedra.web.views.TenantView;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/** The admin's pages, and a tenant's own keys. */
@Path("/")
@Consumes(MediaType.MULTIPART_FORM_DATA)
@RolesAllowed(CurrentCaller.ADMIN)
public class AccountPages {
  private final CurrentCaller caller;
  private final Tenants tenants;
  private final Solvers solvers;
  private final AccountForms forms;
  private final Query query;

  AccountPages(
      CurrentCaller caller, Tenants tenants, Solvers solvers, AccountForms forms, Query query) {
    this.caller = caller;
    this.tenants = tenants;
    this.solvers = solvers;
    this.forms = forms;
    this.query = query;
  }

  /**
   * A tenant with its keys.
   *
   * @param newKey the secret of a key that has just been made, or an empty text
   * @param page the address of the page that lists the keys
   * @param mark for the forms, as {@link AccountForms#newMark}
   */
  public record Account(
      TenantView tenant, List<KeyView> keys, String newKey, String page, String mark) {}

  @CheckedTemplate(basePath = "accounts")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance admin(
        Viewer viewer, Listing<TenantView> tenants, List<String> solvers, String mark);

    static native TemplateInstance tenant(Viewer viewer, Account account, List<String> solvers);

    static native TemplateInstance keys(Viewer viewer, Account account);

    static native TemplateInstance revoke(Viewer viewer, Account account, KeyView key);

    static native TemplateInstance audit(Viewer viewer, Listing<AuditView> entries);
  }

  @GET
  @Path("admin")
  public Response admin() {
    return Screens.page(
            Templates.admin(
                viewer(),
                Listing.of(query, (search, slice) -> tenants.search(caller.get(), search, slice))
                    .map(TenantView::of),
                usableSolvers(),
                AccountForms.newMark()))
        .build();
  }

  @GET
  @Path("admin/{id}")
  public Response tenant(@RestPath String id) {
    return pageOf(
        tenants.find(caller.get(), id),
        account -> Templates.tenant(viewer(), account, usableSolvers()));
  }

  @POST
  @Path("admin")
  public Response act(MultipartFormDataInput input) {
    Form form = new Form(input);
    return forms.act(form, form.text("tenant"));
  }

  @GET
  @Path("keys")
  @RolesAllowed(CurrentCaller.TENANT)
  public Response keys() {
    return pageOf(caller.tenant(), account -> Templates.keys(viewer(), account));
  }

  @POST
  @Path("keys")
  @RolesAllowed(CurrentCaller.TENANT)
  public Response actOnKeys(MultipartFormDataInput input) {
    return forms.act(new Form(input), caller.tenant().id().toString());
  }

  /** A page with a tenant's keys, or with {@code revoke} in the query, the question about one. */
  private Response pageOf(Tenant tenant, Function<Account, TemplateInstance> template) {
    List<ApiKey> keys = tenants.keys(caller.get(), tenant.id().toString());
    Account account =
        new Account(
            TenantView.of(tenant),
            keys.stream().map(this::viewOf).toList(),
            forms.newKeyAmong(keys),
            forms.pageOf(tenant.id()),
            AccountForms.newMark());
    return Screens.page(
            query
                .text("revoke")
                .map(id -> viewOf(Tenants.revocable(caller.get(), keys, id)))
                .map(key -> Templates.revoke(viewer(), account, key))
                .orElseGet(() -> template.apply(account)))
        .cookie(AccountForms.forgettingNewKey(account.page()))
        .build();
  }

  @GET
  @Path("audit")
  public Response audit() {
    return Screens.page(
            Templates.audit(
                viewer(),
                Listing.of(query, (search, slice) -> tenants.auditLog(caller.get(), slice))
                    .map(AuditView::of)))
        .build();
  }

  private Viewer viewer() {
    return Viewer.of(caller.get());
  }

  private KeyView viewOf(ApiKey key) {
    return KeyView.of(key, caller.get(), null);
  }

  private List<String> usableSolvers() {
    return solvers.all().stream()
        .filter(solver -> solver.unavailableReason().isEmpty())
        .map(Solver::name)
        .toList();
  }
}
