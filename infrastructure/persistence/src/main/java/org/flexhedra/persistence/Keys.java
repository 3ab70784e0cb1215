package org.flexhedra.persistence;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The hashes of keys, and of the browsers that signed in with them. */
@ApplicationScoped
@Transactional
public class Keys implements PanacheRepositoryBase<KeyRow, UUID> {
  /** Stores a key, for a tenant or with null for an admin. */
  public UUID add(@Nullable UUID tenantId, String hash) {
    KeyRow key = new KeyRow();
    key.id = UUID.randomUUID();
    key.tenantId = tenantId;
    key.hash = hash;
    key.createdAt = Instant.now();
    persist(key);
    return key.id;
  }

  /** Stores an admin's key unless there is one, and says whether it did. */
  public boolean addFirstAdmin(String hash) {
    Sql.lock("first admin");
    if (count("tenantId is null") > 0) {
      return false;
    }
    add(null, hash);
    return true;
  }

  /** The key with this hash. */
  public Optional<KeyRow> withHash(String hash) {
    return find("hash", hash).firstResultOptional();
  }

  /** A tenant's keys, the oldest first. */
  public List<KeyRow> of(UUID tenantId) {
    return list("tenantId = ?1 order by createdAt", tenantId);
  }

  /** Revokes a key, and says whether the tenant had it. */
  public boolean revoke(UUID tenantId, UUID id) {
    return delete("tenantId = ?1 and id = ?2", tenantId, id) > 0;
  }

  /** Remembers a browser. It is signed in only as long as its key holds. */
  public void signIn(String hash, String keyHash, Duration time) {
    Sql.update(
        "insert into sign_in values (?1, ?2, now() + make_interval(secs => ?3))",
        hash,
        keyHash,
        time.toSeconds());
  }

  /** The hash of the key that a browser signed in with. */
  public Optional<String> signedIn(String hash) {
    return Sql.first(
        String.class, "select key_hash from sign_in where hash = ?1 and expires_at > now()", hash);
  }

  /** Forgets a browser. */
  public void signOut(String hash) {
    Sql.update("delete from sign_in where hash = ?1", hash);
  }
}
