package org.flexhedra.service.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.service.accounts.ApiKey;
import org.flexhedra.service.accounts.ApiKeyStore;
import org.flexhedra.service.accounts.Caller;
import org.flexhedra.service.accounts.Secrets;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.Tenants;
import org.junit.jupiter.api.Test;

/** The bounds on a tenant's keys rest on the storage's locks, so each storage must hold them. */
public interface KeyRacesContract extends HasStorage {
  @Test
  default void twoRevocationsAtOnceLeaveTheLastKey() {
    Tenant tenant = storage().tenant(1);
    storage().keys().add(Storage.keyOf(tenant.id()));
    List<ApiKey> keys = storage().keys().of(tenant.id());
    assertThat(
            refusalsOfTwoAtOnce(
                (tenants, index) ->
                    tenants.revokeKey(
                        new Caller(tenant, "a user"),
                        tenant.id().toString(),
                        keys.get(index).id().toString())))
        .singleElement()
        .asString()
        .contains("last key");
    assertThat(storage().keys().of(tenant.id())).hasSize(1);
    assertThat(storage().audit().list(Storage.ALL)).hasSize(1);
  }

  @Test
  default void twoNewKeysAtOnceStayWithinTwenty() {
    Tenant tenant = storage().tenant(1);
    IntStream.range(1, 19).forEach(more -> storage().keys().add(Storage.keyOf(tenant.id())));
    assertThat(
            refusalsOfTwoAtOnce(
                (tenants, index) ->
                    tenants.addKey(Caller.ADMIN, tenant.id().toString(), Secrets.random(), null)))
        .singleElement()
        .asString()
        .contains("at most 20");
    assertThat(storage().keys().of(tenant.id())).hasSize(20);
  }

  /**
   * Each request, having listed the keys, waits for the other to list them too. Where a lock keeps
   * the other out, the wait runs out instead.
   */
  private List<String> refusalsOfTwoAtOnce(ObjIntConsumer<Tenants> request) {
    Storage storage = storage();
    CountDownLatch listed = new CountDownLatch(2);
    ApiKeyStore meeting =
        (ApiKeyStore)
            Proxy.newProxyInstance(
                ApiKeyStore.class.getClassLoader(),
                new Class<?>[] {ApiKeyStore.class},
                (proxy, method, arguments) -> {
                  Object answer = method.invoke(storage.keys(), arguments);
                  if (method.getName().equals("of")) {
                    listed.countDown();
                    listed.await(500, TimeUnit.MILLISECONDS);
                  }
                  return answer;
                });
    Tenants tenants =
        new Tenants(
            storage.tenants(),
            meeting,
            storage.audit(),
            storage.transactions(),
            Solvers.installed(),
            Clock.systemUTC());
    List<CompletableFuture<String>> outcomes =
        IntStream.range(0, 2)
            .mapToObj(
                index ->
                    CompletableFuture.supplyAsync(
                        () -> {
                          try {
                            request.accept(tenants, index);
                            return "";
                          } catch (InvalidInputException refused) {
                            return refused.getMessage();
                          }
                        },
                        task -> new Thread(task).start()))
            .toList();
    return outcomes.stream().map(CompletableFuture::join).filter(text -> !text.isEmpty()).toList();
  }
}
