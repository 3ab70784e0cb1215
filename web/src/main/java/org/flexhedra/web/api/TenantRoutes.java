package org.flexhedra.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.service.accounts.Secrets;
import org.flexhedra.service.accounts.Tenants;
import org.flexhedra.web.http.Page;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.AuditView;
import org.flexhedra.web.views.KeyBody;
import org.flexhedra.web.views.KeyView;
import org.flexhedra.web.views.SolverView;
import org.flexhedra.web.views.TenantBody;
import org.flexhedra.web.views.TenantView;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Tenants and their keys. */
@Path(Api.ROOT)
@Tag(name = "tenants")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed({CurrentCaller.ADMIN, CurrentCaller.TENANT})
public class TenantRoutes {
  private final CurrentCaller caller;
  private final Query query;
  private final Idempotency idempotency;
  private final Tenants tenants;
  private final Solvers solvers;

  TenantRoutes(
      CurrentCaller caller,
      Query query,
      Idempotency idempotency,
      Tenants tenants,
      Solvers solvers) {
    this.caller = caller;
    this.query = query;
    this.idempotency = idempotency;
    this.tenants = tenants;
    this.solvers = solvers;
  }

  @POST
  @Path("tenants")
  @RolesAllowed(CurrentCaller.ADMIN)
  @Operation(operationId = "createTenant", summary = "Make a tenant and its first key (admin)")
  @APIResponse(
      responseCode = "201",
      description = "Made. Location has its address.",
      content = @Content(schema = @Schema(implementation = TenantView.class)))
  public RestResponse<TenantView> create(
      @RestHeader(Idempotency.HEADER) @Nullable String repeatKey, @Valid TenantBody body) {
    String key = Secrets.random();
    String id =
        idempotency.once(repeatKey, () -> tenants.create(caller.get(), body.toChange(), key));
    return Api.made(
        RestResponse.Status.CREATED,
        "/tenants/" + id,
        TenantView.of(tenants.find(caller.get(), id), ifMade(id, key)));
  }

  /** A repeated request made no key, and the first one's cannot be shown again. */
  private @Nullable String ifMade(String tenantId, String key) {
    return tenants.keys(caller.get(), tenantId).stream().anyMatch(stored -> stored.matches(key))
        ? key
        : null;
  }

  @GET
  @Path("tenants")
  @RolesAllowed(CurrentCaller.ADMIN)
  @Operation(operationId = "listTenants", summary = "List the tenants (admin)")
  public Page<TenantView> list() {
    return query.page(slice -> tenants.list(caller.get(), slice)).map(TenantView::of);
  }

  @GET
  @Path("tenant")
  @Operation(operationId = "getOwnTenant", summary = "The caller's own tenant")
  public TenantView own() {
    return TenantView.of(caller.tenant());
  }

  @GET
  @Path("tenants/{id}")
  @Operation(operationId = "getTenant", summary = "A tenant")
  public TenantView get(@RestPath String id) {
    return TenantView.of(tenants.find(caller.get(), id));
  }

  @PATCH
  @Path("tenants/{id}")
  @Operation(
      operationId = "changeTenant",
      summary = "Change the solver; the admin can change the name and limits too")
  public TenantView change(@RestPath String id, @Valid TenantBody body) {
    return TenantView.of(tenants.change(caller.get(), id, body.toChange()));
  }

  @DELETE
  @Path("tenants/{id}")
  @Operation(operationId = "deleteTenant", summary = "Delete a tenant with all its data (admin)")
  public void delete(@RestPath String id) {
    tenants.remove(caller.get(), id);
  }

  @GET
  @Path("tenants/{id}/keys")
  @Operation(operationId = "listKeys", summary = "List the keys")
  public Page<KeyView> keys(@RestPath String id) {
    return query
        .page(slice -> slice.of(tenants.keys(caller.get(), id).stream()))
        .map(key -> KeyView.of(key, caller.get(), null));
  }

  @POST
  @Path("tenants/{id}/keys")
  @Operation(operationId = "addKey", summary = "Add a key. To rotate, add one and revoke the old")
  @APIResponse(
      responseCode = "201",
      description = "Made. Location has its address.",
      content = @Content(schema = @Schema(implementation = KeyView.class)))
  public RestResponse<KeyView> addKey(
      @RestPath String id,
      @RestHeader(Idempotency.HEADER) @Nullable String repeatKey,
      @RequestBody(required = false) KeyBody body) {
    UUID tenantId = tenants.find(caller.get(), id).id();
    String key = Secrets.random();
    UUID keyId =
        UUID.fromString(
            idempotency.once(
                repeatKey, () -> tenants.addKey(caller.get(), id, key, body.strippedName())));
    return Api.made(
        RestResponse.Status.CREATED,
        "/tenants/" + tenantId + "/keys",
        tenants.keys(caller.get(), id).stream()
            .filter(stored -> stored.id().equals(keyId))
            .findFirst()
            .map(stored -> KeyView.of(stored, caller.get(), stored.matches(key) ? key : null))
            .orElseGet(() -> KeyView.revoked(keyId)));
  }

  @DELETE
  @Path("tenants/{id}/keys/{key}")
  @Operation(operationId = "revokeKey", summary = "Revoke a key")
  public void revoke(@RestPath String id, @RestPath String key) {
    tenants.revokeKey(caller.get(), id, key);
  }

  @GET
  @Path("solvers")
  @Tag(name = "solvers")
  @Operation(operationId = "listSolvers", summary = "List the backends")
  public Page<SolverView> solvers() {
    return query.page(slice -> slice.of(solvers.all().stream())).map(SolverView::of);
  }

  @GET
  @Path("audit")
  @RolesAllowed(CurrentCaller.ADMIN)
  @Operation(
      operationId = "listAudit",
      summary = "Who changed tenants, keys and limits, newest first (admin)")
  public Page<AuditView> audit() {
    return query.page(slice -> tenants.auditLog(caller.get(), slice)).map(AuditView::of);
  }
}
