package org.flexhedra.web.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.security.AuthenticationFailedException;
import io.quarkus.security.identity.CurrentIdentityAssociation;
import io.quarkus.security.identity.SecurityIdentity;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.eclipse.microprofile.jwt.JsonWebToken;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.formats.write.Content;
import org.flexhedra.persistence.Repeats;
import org.flexhedra.persistence.TenantRow;
import org.flexhedra.persistence.Tenants;
import org.flexhedra.web.core.Accounts;
import org.flexhedra.web.core.Caller;
import org.flexhedra.web.core.Fields;
import org.flexhedra.web.core.Refusal;
import org.flexhedra.web.core.Secrets;

/** The request in hand: who makes it, and the parts that all routes treat alike. */
@RequestScoped
public class Call {
  private static final int USUAL_PAGE = 100;
  private static final int LARGEST_PAGE = 10_000;

  private final RoutingContext http;
  private final Accounts accounts;
  private final Tenants tenants;
  private final Repeats repeats;
  private final CurrentIdentityAssociation identity;

  Call(
      RoutingContext http,
      Accounts accounts,
      Tenants tenants,
      Repeats repeats,
      CurrentIdentityAssociation identity) {
    this.http = http;
    this.accounts = accounts;
    this.tenants = tenants;
    this.repeats = repeats;
    this.identity = identity;
  }

  Caller caller() {
    String header = Objects.requireNonNullElse(http.request().getHeader("Authorization"), "");
    String token =
        header.regionMatches(true, 0, "Bearer ", 0, 7) ? header.substring(7).strip() : "";
    return accounts
        .ownerOf(Secrets.hash(token))
        .or(() -> token.contains(".") ? fromProvider() : Optional.empty())
        .orElseThrow(
            () ->
                new Refusal(
                    401,
                    "The key is missing, wrong or revoked. Send it as Authorization: Bearer KEY."));
  }

  private Optional<Caller> fromProvider() {
    SecurityIdentity verified;
    try {
      verified = identity.getDeferredIdentity().await().atMost(Duration.ofSeconds(20));
    } catch (AuthenticationFailedException invalid) {
      return Optional.empty();
    }
    if (!(verified.getPrincipal() instanceof JsonWebToken token)) {
      return Optional.empty();
    }
    if (token.getClaim("flexhedra_tenant") instanceof String id) {
      return Refusal.uuid(id).flatMap(tenants::get).map(Caller::new);
    }
    return verified.hasRole("flexhedra-admin") ? Optional.of(new Caller(null)) : Optional.empty();
  }

  TenantRow tenant() {
    return caller().tenant();
  }

  Fields query() {
    try {
      return Fields.of(http.queryParams());
    } catch (RuntimeException malformed) {
      throw new InvalidInputException("The query cannot be decoded. Escape its values.", malformed);
    }
  }

  boolean wantsCsv() {
    return Objects.requireNonNullElse(http.request().getHeader("Accept"), "").contains("text/csv");
  }

  /** A page of a list. {@code rows} takes an offset and a count. */
  ObjectNode page(Fields query, BiFunction<Integer, Integer, List<ObjectNode>> rows) {
    int offset = query.whole("offset", 0, 1_000_000_000).orElse(0);
    int limit = query.whole("limit", 1, LARGEST_PAGE).orElse(USUAL_PAGE);
    query.requireNoOthers();
    List<ObjectNode> found = rows.apply(offset, limit + 1);
    ObjectNode page = Fields.JSON.createObjectNode();
    page.putArray("items").addAll(found.subList(0, Math.min(limit, found.size())));
    return page.put("next_offset", found.size() > limit ? Integer.valueOf(offset + limit) : null);
  }

  /** Makes something, unless a request with the same Idempotency-Key already has. */
  UUID once(Caller caller, byte[] body, Supplier<UUID> make) {
    String key = http.request().getHeader("Idempotency-Key");
    if (key == null) {
      return make.get();
    }
    String owner = caller.isAdmin() ? "admin" : caller.tenant().id.toString();
    return repeats
        .once(
            Secrets.hash(owner + " " + key),
            Secrets.hash(http.normalizedPath() + Secrets.hash(body)),
            make)
        .orElseThrow(
            () ->
                new Refusal(
                    422,
                    "This Idempotency-Key was used for another request. Give each request its"
                        + " own."));
  }

  static Response made(int status, String path, ObjectNode view) {
    return Response.status(status).header("Location", "/api/v1/" + path).entity(view).build();
  }

  static Response stream(Content content, String type) {
    return Response.ok((StreamingOutput) content::writeTo, type).build();
  }
}
