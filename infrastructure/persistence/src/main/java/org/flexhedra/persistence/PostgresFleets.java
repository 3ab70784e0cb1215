package org.flexhedra.persistence;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.KeptLog;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.Upload;
import org.flexhedra.service.fleets.UploadFacts;

@ApplicationScoped
@Transactional
@StorageErrors
class PostgresFleets implements FleetStore, PanacheRepositoryBase<FleetRow, UUID> {
  private static final int PART_BYTES = 2 << 20;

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
  public List<StoredFleet> list(UUID tenantId, ListPage slice) {
    return Sql.slice(
        find("tenantId = ?1 order by createdAt desc, id", tenantId), slice, FleetRow::toRecord);
  }

  @Override
  public void remove(UUID id) {
    delete("id", id);
  }

  @Override
  @Transactional(Transactional.TxType.SUPPORTS)
  public Optional<Upload> upload(UUID id, UnaryOperator<Session> change) {
    return part(id, 0).map(first -> UploadBytes.read(open(id), change));
  }

  @Override
  public Iterable<Session> sessions(UUID uploadId) {
    return () -> UploadBytes.sessions(open(uploadId));
  }

  private InputStream open(UUID id) {
    return streamOf(number -> part(id, number));
  }

  private static InputStream streamOf(IntFunction<Optional<byte[]>> parts) {
    return new PartsStream(
        number ->
            Optional.of(
                    parts
                        .apply(number)
                        .orElseThrow(
                            () ->
                                new InvalidInputException(
                                    ErrorKind.CONFLICT,
                                    "The sessions were replaced while they were being read. Try"
                                        + " again.")))
                .filter(bytes -> bytes.length > 0)
                .map(ByteArrayInputStream::new));
  }

  Optional<byte[]> part(UUID id, int number) {
    return Sql.first(
        byte[].class,
        "select substring(sessions from ?2 for ?3) from upload where id = ?1",
        id,
        1 + number * PART_BYTES,
        PART_BYTES);
  }

  @Override
  public Optional<StoredFleet> lock(UUID id) {
    return findByIdOptional(id, LockModeType.PESSIMISTIC_WRITE).map(FleetRow::toRecord);
  }

  @Override
  public Optional<StoredFleet> change(UUID id, Function<StoredFleet, Change> change) {
    return findByIdOptional(id, LockModeType.PESSIMISTIC_WRITE)
        .map(
            fleet -> {
              Change next = change.apply(fleet.toRecord());
              UUID uploadId = next.upload().fleet().size() == 0 ? null : UUID.randomUUID();
              if (uploadId != null) {
                Sql.update(
                    "insert into upload values (?1, ?2, ?3)",
                    uploadId,
                    fleet.tenantId,
                    UploadBytes.write(next.upload()));
              }
              fleet.uploadId = uploadId;
              fleet.facts = StoredJson.write(next.facts());
              return fleet.toRecord();
            });
  }

  @Override
  public void setHistory(UUID id, Change history) {
    Sql.update(
        "insert into fleet_history select id, ?2, ?3 from fleet where id = ?1 for key share on"
            + " conflict (fleet_id) do update set facts = excluded.facts, sessions ="
            + " excluded.sessions",
        id,
        StoredJson.write(history.facts()),
        UploadBytes.write(history.upload()));
  }

  @Override
  public void removeHistory(UUID id) {
    Sql.update("delete from fleet_history where fleet_id = ?1", id);
  }

  @Override
  public Optional<UploadFacts> historyFacts(UUID id) {
    return Sql.first(String.class, "select facts from fleet_history where fleet_id = ?1", id)
        .map(facts -> StoredJson.read(facts, UploadFacts.class));
  }

  @Override
  public Optional<Upload> history(UUID id, UnaryOperator<Session> change) {
    return Sql.first(byte[].class, "select sessions from fleet_history where fleet_id = ?1", id)
        .map(bytes -> UploadBytes.read(new ByteArrayInputStream(bytes), change));
  }

  @Override
  public void addLog(UUID fleetId, KeptLog log, byte[] content) {
    Sql.update(
        "insert into fleet_log select ?2, id, ?3, ?4 from fleet where id = ?1 for key share",
        fleetId,
        log.id(),
        StoredJson.write(log),
        content);
  }

  @Override
  public List<KeptLog> logs(UUID fleetId) {
    return Sql.list(
            String.class,
            "select facts from fleet_log where fleet_id = ?1 order by number",
            fleetId)
        .stream()
        .map(facts -> StoredJson.read(facts, KeptLog.class))
        .toList();
  }

  @Override
  public InputStream openLog(UUID logId) {
    return streamOf(number -> partOfLog(logId, number));
  }

  Optional<byte[]> partOfLog(UUID logId, int number) {
    return Sql.first(
        byte[].class,
        "select substring(content from ?2 for ?3) from fleet_log where id = ?1",
        logId,
        1 + number * PART_BYTES,
        PART_BYTES);
  }

  @Override
  public void removeLog(UUID logId) {
    Sql.update("delete from fleet_log where id = ?1", logId);
  }
}
