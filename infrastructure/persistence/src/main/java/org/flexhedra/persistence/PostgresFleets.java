package org.flexhedra.persistence;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.flexhedra.service.Slice;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.Upload;

@ApplicationScoped
@Transactional
@StorageErrors
class PostgresFleets implements FleetStore, PanacheRepositoryBase<FleetRow, UUID> {
  @Override
  public void add(StoredFleet fleet) {
    persist(FleetRow.of(fleet));
  }

  @Override
  public Optional<StoredFleet> get(UUID tenantId, UUID id) {
    return find("tenantId = ?1 and id = ?2", tenantId, id)
        .firstResultOptional()
        .map(FleetRow::toRecord);
  }

  @Override
  public List<StoredFleet> list(UUID tenantId, Slice slice) {
    return Sql.slice(
        find("tenantId = ?1 order by createdAt desc, id", tenantId), slice, FleetRow::toRecord);
  }

  @Override
  public void remove(UUID id) {
    delete("id", id);
  }

  @Override
  public Optional<Upload> upload(UUID id) {
    return Sql.first(byte[].class, "select sessions from upload where id = ?1", id)
        .map(UploadBytes::read);
  }

  @Override
  public Optional<StoredFleet> change(UUID id, Function<StoredFleet, Change> change) {
    return findByIdOptional(id, LockModeType.PESSIMISTIC_WRITE)
        .map(
            fleet -> {
              Change next = change.apply(fleet.toRecord());
              UUID uploadId = UUID.randomUUID();
              Sql.update(
                  "insert into upload values (?1, ?2, ?3)",
                  uploadId,
                  fleet.tenantId,
                  UploadBytes.write(next.upload()));
              fleet.uploadId = uploadId;
              fleet.facts = StoredJson.write(next.facts());
              return fleet.toRecord();
            });
  }
}
