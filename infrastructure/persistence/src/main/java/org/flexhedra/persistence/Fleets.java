package org.flexhedra.persistence;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;

/** The fleets and their sessions. Every lookup names the tenant, so none can reach another's. */
@ApplicationScoped
@Transactional
public class Fleets implements PanacheRepositoryBase<FleetRow, UUID> {
  /** New sessions, with what the shell wants to remember of them. */
  public record Change(Upload upload, String facts) {}

  /** Stores a fleet with no sessions. */
  public UUID add(UUID tenantId, String name) {
    FleetRow fleet = new FleetRow();
    fleet.id = UUID.randomUUID();
    fleet.tenantId = tenantId;
    fleet.name = name;
    fleet.createdAt = Instant.now();
    persist(fleet);
    return fleet.id;
  }

  /** One fleet. */
  public Optional<FleetRow> get(UUID tenantId, UUID id) {
    return find("tenantId = ?1 and id = ?2", tenantId, id).firstResultOptional();
  }

  /** A page of a tenant's fleets, the newest first. */
  public List<FleetRow> page(UUID tenantId, int offset, int limit) {
    return find("tenantId = ?1 order by createdAt desc, id", tenantId)
        .range(offset, offset + limit - 1)
        .list();
  }

  /** Deletes a fleet with its plans. */
  public void remove(FleetRow fleet) {
    delete("id", fleet.id);
  }

  /** The sessions of an upload, unless it has been replaced and swept away. */
  public Optional<Upload> upload(UUID id) {
    return Sql.first(byte[].class, "select sessions from upload where id = ?1", id).map(Upload::of);
  }

  /**
   * Gives a fleet new sessions, which may depend on the old ones. If that throws, nothing changes.
   */
  public Optional<FleetRow> change(UUID id, Function<Supplier<Optional<Upload>>, Change> change) {
    Optional<FleetRow> found = findByIdOptional(id, LockModeType.PESSIMISTIC_WRITE);
    found.ifPresent(
        fleet -> {
          Change next =
              change.apply(() -> Optional.ofNullable(fleet.uploadId).flatMap(this::upload));
          UUID uploadId = UUID.randomUUID();
          Sql.update(
              "insert into upload values (?1, ?2, ?3)",
              uploadId,
              fleet.tenantId,
              next.upload.toBytes());
          fleet.uploadId = uploadId;
          fleet.facts = next.facts;
        });
    return found;
  }
}
