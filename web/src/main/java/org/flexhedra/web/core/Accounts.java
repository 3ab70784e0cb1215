package org.flexhedra.web.core;

import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.UUID;
import org.eclipse.microprofile.config.ConfigProvider;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.solver.Solver;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.persistence.Keys;
import org.flexhedra.persistence.TenantRow;
import org.flexhedra.persistence.Tenants;

/** Tenants, their keys and their solvers. */
@Singleton
public class Accounts {
  private static final int MOST_KEYS = 20;

  private final Settings settings;
  private final Tenants tenants;
  private final Keys keys;
  private final Solvers solvers;

  Accounts(Settings settings, Tenants tenants, Keys keys) throws IOException {
    this.settings = settings;
    this.tenants = tenants;
    this.keys = keys;
    this.solvers =
        settings.plugins().isPresent()
            ? withPlugins(settings.plugins().get())
            : Solvers.installed();
  }

  private static Solvers withPlugins(Path folder) throws IOException {
    List<URL> jars = new ArrayList<>();
    try (var files = Files.newDirectoryStream(folder, "*.jar")) {
      for (Path jar : files) {
        jars.add(jar.toUri().toURL());
      }
    }
    return Solvers.of(
        ServiceLoader.load(
                Solver.class,
                new URLClassLoader(jars.toArray(URL[]::new), Solver.class.getClassLoader()))
            .stream()
            .map(ServiceLoader.Provider::get)
            .toList());
  }

  void greet(@Observes StartupEvent start) {
    String key = Secrets.random();
    // Not through the log, which is often shipped elsewhere.
    if (settings.adminKey().isEmpty() && keys.addFirstAdmin(Secrets.hash(key))) {
      System.out.println("The admin key, shown only this once: " + key);
    }
    var config = ConfigProvider.getConfig();
    System.out.println(
        "Flexhedra is at http://"
            + config.getValue("quarkus.http.host", String.class)
            + ":"
            + config.getValue("quarkus.http.port", String.class));
  }

  /** The backends that tenants can have. */
  public Solvers solvers() {
    return solvers;
  }

  /** The owner of a key, by its hash. An admin key in the settings replaces the stored one. */
  public Optional<Caller> ownerOf(String keyHash) {
    if (settings
        .adminKey()
        .filter(admin -> Secrets.same(Secrets.hash(admin), keyHash))
        .isPresent()) {
      return Optional.of(new Caller(null));
    }
    return keys.withHash(keyHash)
        .flatMap(
            key ->
                key.tenantId == null
                    ? Optional.of(new Caller(null)).filter(admin -> settings.adminKey().isEmpty())
                    : tenants.get(key.tenantId).map(Caller::new));
  }

  /** A tenant that the caller may manage: any for the admin, and else its own. */
  public TenantRow managedBy(Caller caller, String id) {
    return Refusal.find(
        "tenant",
        id,
        wanted ->
            tenants
                .get(wanted)
                .filter(tenant -> caller.isAdmin() || caller.tenant().id.equals(wanted)));
  }

  /** Makes a tenant with its first key. */
  @Transactional
  public UUID create(Fields fields, String key) {
    TenantRow tenant = new TenantRow();
    tenant.name =
        fields
            .name()
            .orElseThrow(() -> new InvalidInputException("The tenant has no name. Add one."));
    tenant.solver = Solvers.DEFAULT;
    tenant.maxSessions = 1_000_000;
    tenant.maxRunning = 2;
    tenant.maxQueued = 250;
    tenant.maxSeconds = 300;
    apply(fields, tenant, true);
    keys.add(tenants.add(tenant), Secrets.hash(key));
    return tenant.id;
  }

  /** Changes a tenant. It may change its own solver, and only the admin the rest. */
  public TenantRow change(Caller caller, String id, Fields fields) {
    return tenants
        .change(managedBy(caller, id).id, tenant -> apply(fields, tenant, caller.isAdmin()))
        .orElseThrow(() -> Refusal.notFound("tenant"));
  }

  private void apply(Fields fields, TenantRow tenant, boolean asAdmin) {
    fields.text("solver").ifPresent(name -> tenant.solver = solvers.named(name).name());
    if (asAdmin) {
      fields.name().ifPresent(name -> tenant.name = name);
      tenant.maxSessions = fields.whole("max_sessions", 1, 10_000_000).orElse(tenant.maxSessions);
      tenant.maxRunning = fields.whole("max_running_plans", 1, 1000).orElse(tenant.maxRunning);
      tenant.maxQueued = fields.whole("max_queued_plans", 1, 100_000).orElse(tenant.maxQueued);
      tenant.maxSeconds = fields.whole("max_seconds", 1, 86_400).orElse(tenant.maxSeconds);
    }
    fields.requireNoOthers();
  }

  /** Gives a tenant one more key. */
  public UUID addKey(TenantRow tenant, String key) {
    if (keys.of(tenant.id).size() >= MOST_KEYS) {
      throw new Refusal(409, "A tenant has at most " + MOST_KEYS + " keys. Revoke one.");
    }
    return keys.add(tenant.id, Secrets.hash(key));
  }
}
