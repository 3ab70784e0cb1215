package org.flexhedra.service.plans;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.service.ListPage;
import org.jspecify.annotations.Nullable;

/**
 * Storage for the records of requested plans, with the operations that users need: add, look up,
 * list, cancel and delete. The workers reach the same plans through {@link PlanQueue}. The module
 * {@code persistence} implements this interface.
 */
public interface PlanStore {
  /**
   * Queues a plan with its request, unless its tenant already has this many waiting. Says whether
   * it did.
   */
  boolean add(PlanJob plan, byte[] request, int mostQueued);

  Optional<PlanJob> get(UUID tenantId, UUID id);

  /** A tenant's jobs of one kind, or one fleet's, the newest first. */
  List<PlanJob> list(JobKind kind, UUID tenantId, @Nullable UUID fleetId, ListPage slice);

  /** Cancels a plan, unless it has ended. Its worker notices when it next renews its lease. */
  void cancel(UUID id);

  /** Deletes a plan with its files. */
  void remove(UUID id);
}
