package org.flexhedra.service.contracts;

/** What every implementation of the storage ports must pass. */
public interface StorageContract
    extends TenantStoreContract,
        ApiKeyStoreContract,
        KeyRacesContract,
        IdempotencyStoreContract,
        FleetStoreContract,
        PlanStoreContract,
        PlanFileStoreContract,
        PlanQueueContract,
        PriceStoreContract,
        AuditStoreContract,
        LiveStoreContract,
        StationStoreContract {}
