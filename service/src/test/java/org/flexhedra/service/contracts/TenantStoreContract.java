package org.flexhedra.service.contracts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.UUID;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantLimits;
import org.flexhedra.service.plans.JobKind;
import org.flexhedra.service.plans.PlanJob;
import org.junit.jupiter.api.Test;

public interface TenantStoreContract extends HasStorage {
  @Test
  default void tenantsAreListedOldestFirst() {
    List<Tenant> made = List.of(storage().tenant(1), storage().tenant(2), storage().tenant(3));
    assertThat(storage().tenants().list(new ListPage(1, 5))).isEqualTo(made.subList(1, 3));
    assertThat(storage().tenants().list(new ListPage(0, 1))).isEqualTo(made.subList(0, 1));
  }

  @Test
  default void tenantChangesWhollyOrNotAtAll() {
    Tenant tenant = storage().tenant(1);
    assertThatThrownBy(
            () ->
                storage()
                    .tenants()
                    .change(
                        tenant.id(),
                        old -> {
                          throw new InvalidInputException("No.");
                        }))
        .hasMessage("No.");
    assertThat(storage().tenants().get(tenant.id())).hasValue(tenant);
    Tenant changed =
        new Tenant(tenant.id(), "South", "clarabel", TenantLimits.USUAL, tenant.createdAt());
    assertThat(storage().tenants().change(tenant.id(), old -> changed)).hasValue(changed);
    assertThat(storage().tenants().get(tenant.id())).hasValue(changed);
    assertThat(storage().tenants().change(UUID.randomUUID(), old -> changed)).isEmpty();
  }

  @Test
  default void removedTenantTakesAllItsOwnAndNothingElse() {
    Tenant tenant = storage().tenant(1);
    PlanJob plan = storage().plan(tenant);
    PlanJob other = storage().plan(storage().tenant(1));
    storage().tenants().remove(tenant.id());
    assertThat(
            List.of(
                storage().keys().of(tenant.id()),
                storage().fleets().list(tenant.id(), Storage.ALL),
                storage().plans().list(JobKind.PLAN, tenant.id(), null, Storage.ALL)))
        .allMatch(List::isEmpty);
    assertThat(storage().fleets().upload(plan.uploadId())).isEmpty();
    assertThat(storage().now(other)).isEqualTo(other);
  }
}
