package org.flexhedra.service.contracts;

/** What every implementation of the storage ports must pass. */
public interface StorageContract
    extends TenantStoreContract,
        ApiKeyStoreContract,
        KeyRacesContract,
        RepeatStoreContract,
        FleetStoreContract,
        PlanStoreContract,
        PlanFileStoreContract,
        PlanQueueContract,
        PriceStoreContract,
        AuditStoreContract,
        LiveStoreContract {}
