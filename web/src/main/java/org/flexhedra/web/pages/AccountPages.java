package org.flexhedra.web.pages;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.persistence.Keys;
import org.flexhedra.persistence.TenantRow;
import org.flexhedra.persistence.Tenants;
import org.flexhedra.web.core.Accounts;
import org.flexhedra.web.core.Caller;
import org.flexhedra.web.core.Fields;
import org.flexhedra.web.core.Refusal;
import org.flexhedra.web.core.Secrets;
import org.flexhedra.web.core.Views;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/** Signing in and out, and the admin's page. */
@Path("/")
@Consumes(MediaType.MULTIPART_FORM_DATA)
public class AccountPages {
  private static final String[] TENANT_FIELDS = {
    "name", "solver", "max_sessions", "max_running_plans", "max_queued_plans", "max_seconds"
  };
  private static final int PAGE = 50;

  private final Visit visit;
  private final Accounts accounts;
  private final Tenants tenants;
  private final Keys keys;

  AccountPages(Visit visit, Accounts accounts, Tenants tenants, Keys keys) {
    this.visit = visit;
    this.accounts = accounts;
    this.tenants = tenants;
    this.keys = keys;
  }

  @GET
  @Path("sign-in")
  public Response signInPage() {
    return visit.signInPage(200, "");
  }

  @POST
  @Path("sign-in")
  public Response signIn(MultipartFormDataInput input) {
    Form form = new Form(input);
    return visit.signIn(form.proof(), form.text("key"));
  }

  @POST
  @Path("sign-out")
  public Response signOut(MultipartFormDataInput input) {
    return visit.signOut(new Form(input).proof());
  }

  @GET
  @Path("admin")
  public Response admin() {
    return adminPage(visit.caller(), "");
  }

  @POST
  @Path("admin")
  public Response act(MultipartFormDataInput input) {
    Form form = new Form(input);
    Caller caller = visit.sender(form.proof());
    caller.requireAdmin();
    String key = Secrets.random();
    if (form.text("action").equals("create")) {
      accounts.create(form.fields(TENANT_FIELDS), key);
      return adminPage(caller, key);
    }
    TenantRow tenant = accounts.managedBy(caller, form.text("tenant"));
    if (form.text("action").equals("key")) {
      accounts.addKey(tenant, key);
      return adminPage(caller, key);
    }
    switch (form.text("action")) {
      case "save" -> accounts.change(caller, tenant.id.toString(), form.fields(TENANT_FIELDS));
      case "revoke" -> Refusal.uuid(form.text("key")).ifPresent(id -> keys.revoke(tenant.id, id));
      case "delete" -> tenants.remove(tenant.id);
      default -> throw new InvalidInputException("The form names no action. Load its page again.");
    }
    return Screens.redirect("/admin").build();
  }

  private Response adminPage(Caller caller, String newKey) {
    caller.requireAdmin();
    int offset = visit.query().whole("offset", 0, 1_000_000_000).orElse(0);
    ObjectNode data = Fields.JSON.createObjectNode().put("newKey", newKey);
    ArrayNode list = data.putArray("tenants");
    for (TenantRow tenant : tenants.page(offset, PAGE)) {
      ObjectNode view = Views.of(tenant);
      view.putArray("apiKeys").addAll(keys.of(tenant.id).stream().map(Views::of).toList());
      list.add(view);
    }
    ArrayNode solvers = data.putArray("solvers");
    accounts.solvers().all().stream()
        .filter(solver -> solver.unavailableReason().isEmpty())
        .forEach(solver -> solvers.add(solver.name()));
    return visit.show("admin", caller, data.put("more", list.size() == PAGE ? offset + PAGE : 0));
  }
}
