package org.flexhedra.web.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.util.UUID;
import org.flexhedra.persistence.Keys;
import org.flexhedra.persistence.TenantRow;
import org.flexhedra.persistence.Tenants;
import org.flexhedra.web.core.Accounts;
import org.flexhedra.web.core.Caller;
import org.flexhedra.web.core.Fields;
import org.flexhedra.web.core.Refusal;
import org.flexhedra.web.core.Secrets;
import org.flexhedra.web.core.Views;

/** Tenants and their keys. */
@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
public class TenantRoutes {
  private final Call call;
  private final Accounts accounts;
  private final Tenants tenants;
  private final Keys keys;

  TenantRoutes(Call call, Accounts accounts, Tenants tenants, Keys keys) {
    this.call = call;
    this.accounts = accounts;
    this.tenants = tenants;
    this.keys = keys;
  }

  @POST
  @Path("tenants")
  public Response create(InputStream body) {
    Caller caller = call.caller();
    caller.requireAdmin();
    byte[] bytes = Fields.bytesOf(body);
    String key = Secrets.random();
    UUID id = call.once(caller, bytes, () -> accounts.create(Fields.of(bytes), key));
    return Call.made(
        201, "tenants/" + id, withKey(Views.of(accounts.managedBy(caller, id.toString())), key));
  }

  /** A repeated request made no key, and the first one's cannot be shown again. */
  private ObjectNode withKey(ObjectNode view, String key) {
    return keys.withHash(Secrets.hash(key)).isPresent() ? view.put("api_key", key) : view;
  }

  @GET
  @Path("tenants")
  public ObjectNode list() {
    call.caller().requireAdmin();
    return call.page(
        call.query(),
        (offset, limit) -> tenants.page(offset, limit).stream().map(Views::of).toList());
  }

  @GET
  @Path("tenant")
  public ObjectNode own() {
    return Views.of(call.tenant());
  }

  @GET
  @Path("tenants/{id}")
  public ObjectNode get(@PathParam("id") String id) {
    return Views.of(accounts.managedBy(call.caller(), id));
  }

  @PATCH
  @Path("tenants/{id}")
  public ObjectNode change(@PathParam("id") String id, InputStream body) {
    return Views.of(accounts.change(call.caller(), id, Fields.of(Fields.bytesOf(body))));
  }

  @DELETE
  @Path("tenants/{id}")
  public void delete(@PathParam("id") String id) {
    Caller caller = call.caller();
    TenantRow tenant = accounts.managedBy(caller, id);
    caller.requireAdmin();
    tenants.remove(tenant.id);
  }

  @GET
  @Path("tenants/{id}/keys")
  public ObjectNode keys(@PathParam("id") String id) {
    TenantRow tenant = accounts.managedBy(call.caller(), id);
    return call.page(
        call.query(),
        (offset, limit) ->
            keys.of(tenant.id).stream().skip(offset).limit(limit).map(Views::of).toList());
  }

  @POST
  @Path("tenants/{id}/keys")
  public Response addKey(@PathParam("id") String id) {
    Caller caller = call.caller();
    TenantRow tenant = accounts.managedBy(caller, id);
    String key = Secrets.random();
    UUID keyId = call.once(caller, new byte[0], () -> accounts.addKey(tenant, key));
    return Call.made(
        201,
        "tenants/" + tenant.id + "/keys",
        withKey(Fields.JSON.createObjectNode().put("id", keyId.toString()), key));
  }

  @DELETE
  @Path("tenants/{id}/keys/{key}")
  public void revoke(@PathParam("id") String id, @PathParam("key") String key) {
    Caller caller = call.caller();
    TenantRow tenant = accounts.managedBy(caller, id);
    if (!caller.isAdmin()
        && keys.of(tenant.id).stream().allMatch(own -> own.id.toString().equalsIgnoreCase(key))) {
      throw new Refusal(409, "This is the tenant's last key. Add another first, or ask the admin.");
    }
    if (Refusal.uuid(key).filter(keyId -> keys.revoke(tenant.id, keyId)).isEmpty()) {
      throw Refusal.notFound("key");
    }
  }

  @GET
  @Path("solvers")
  public ObjectNode solvers() {
    call.caller();
    return call.page(
        call.query(),
        (offset, limit) ->
            accounts.solvers().all().stream()
                .skip(offset)
                .limit(limit)
                .map(
                    solver ->
                        Fields.JSON
                            .createObjectNode()
                            .put("name", solver.name())
                            .put("description", solver.description())
                            .put("unavailable", solver.unavailableReason().orElse(null)))
                .toList());
  }
}
