package org.flexhedra.service.accounts;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.flexhedra.service.ListPage;

/**
 * Storage for tenants, which are the customers' accounts. The module {@code persistence} implements
 * this interface.
 */
public interface TenantStore {
  /** Stores a tenant and its first key together. */
  void add(Tenant tenant, ApiKey firstKey);

  Optional<Tenant> get(UUID id);

  /** The oldest first. */
  List<Tenant> list(ListPage slice);

  /** Changes a tenant while nobody else does. If the change throws, nothing changes. */
  Optional<Tenant> change(UUID id, UnaryOperator<Tenant> change);

  /** Deletes a tenant with all that it has. */
  void remove(UUID id);
}
