package org.flexhedra.persistence;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.service.accounts.ApiKey;
import org.flexhedra.service.accounts.ApiKeyStore;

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
                Jdbc.id(row, "id"), Jdbc.id(row, "tenant_id"), hash, Jdbc.time(row, "created_at")),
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
  public boolean revoke(UUID tenantId, UUID id) {
    return delete("tenantId = ?1 and id = ?2", tenantId, id) > 0;
  }

  @Override
  public void signIn(String tokenHash, String keyHash, Duration time) {
    Sql.update(
        "insert into sign_in values (?1, ?2, now() + make_interval(secs => ?3))",
        tokenHash,
        keyHash,
        time.toSeconds());
  }

  @Override
  public Optional<String> signedIn(String tokenHash) {
    return Sql.first(
        String.class,
        "select key_hash from sign_in where hash = ?1 and expires_at > now()",
        tokenHash);
  }

  @Override
  public void signOut(String tokenHash) {
    Sql.update("delete from sign_in where hash = ?1", tokenHash);
  }
}
