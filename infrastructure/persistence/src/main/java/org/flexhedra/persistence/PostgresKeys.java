package org.flexhedra.persistence;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.service.accounts.ApiKey;
import org.flexhedra.service.accounts.ApiKeyStore;
import org.flexhedra.service.accounts.SignIn;

@ApplicationScoped
@Transactional
@StorageErrors
class PostgresKeys implements ApiKeyStore, PanacheRepositoryBase<KeyRow, UUID> {
  private final Jdbc jdbc;

  PostgresKeys(Jdbc jdbc) {
    this.jdbc = jdbc;
  }

  @Override
  public void add(ApiKey key) {
    persist(KeyRow.of(key));
  }

  @Override
  public boolean addFirstAdmin(ApiKey key) {
    Sql.lock("first admin");
    if (count("tenantId is null") > 0) {
      return false;
    }
    add(key);
    return true;
  }

  @Override
  @Transactional(Transactional.TxType.SUPPORTS)
  public Optional<ApiKey> withHash(String hash) {
    return jdbc.first(
        row ->
            new ApiKey(
                Jdbc.id(row, "id"),
                Jdbc.id(row, "tenant_id"),
                hash,
                Jdbc.time(row, "created_at"),
                row.getString("name"),
                row.getString("last_characters"),
                row.getObject("last_used_at") == null ? null : Jdbc.time(row, "last_used_at")),
        "select * from api_key where hash = ?",
        hash);
  }

  @Override
  public List<ApiKey> of(UUID tenantId) {
    return list("tenantId = ?1 order by createdAt", tenantId).stream()
        .map(KeyRow::toRecord)
        .toList();
  }

  @Override
  @Transactional(Transactional.TxType.SUPPORTS)
  public void recordUse(ApiKey key, Instant time) {
    jdbc.update(
        "update api_key set last_used_at = ? where id = ? and last_used_at is not distinct from"
            + " ?::timestamptz",
        time,
        key.id(),
        key.lastUsedAt());
  }

  @Override
  public boolean revoke(UUID tenantId, UUID id) {
    return delete("tenantId = ?1 and id = ?2", tenantId, id) > 0;
  }

  @Override
  public void signIn(String tokenHash, SignIn how, Duration time) {
    SignIn.AsPerson person = how instanceof SignIn.AsPerson own ? own : null;
    jdbc.update(
        "insert into sign_in (hash, key_hash, tenant_id, person, expires_at) values (?, ?, ?, ?,"
            + " now() + make_interval(secs => ?))",
        tokenHash,
        how instanceof SignIn.WithKey key ? key.keyHash() : null,
        person == null ? null : person.tenantId(),
        person == null ? null : person.name(),
        time.toSeconds());
  }

  @Override
  @Transactional(Transactional.TxType.SUPPORTS)
  public Optional<SignIn> signedIn(String tokenHash) {
    return jdbc.first(
        row ->
            row.getString("person") == null
                ? new SignIn.WithKey(row.getString("key_hash"))
                : new SignIn.AsPerson(Jdbc.id(row, "tenant_id"), row.getString("person")),
        "select * from sign_in where hash = ? and expires_at > now()",
        tokenHash);
  }

  @Override
  public void signOut(String tokenHash) {
    Sql.update("delete from sign_in where hash = ?1", tokenHash);
  }
}
