package org.flexhedra.service;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.accounts.ApiKey;
import org.flexhedra.service.accounts.ApiKeyStore;
import org.flexhedra.service.accounts.AuditEntry;
import org.flexhedra.service.accounts.AuditStore;
import org.flexhedra.service.accounts.IdempotencyStore;
import org.flexhedra.service.accounts.SignIn;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantStore;
import org.flexhedra.service.contracts.Storage;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.KeptLog;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.Upload;
import org.flexhedra.service.fleets.UploadFacts;
import org.flexhedra.service.live.LiveFeedStore;
import org.flexhedra.service.live.LiveQueue;
import org.flexhedra.service.live.LiveStore;
import org.flexhedra.service.live.WebhookStore;
import org.flexhedra.service.plans.JobKind;
import org.flexhedra.service.plans.PlanFileStore;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.PlanQueue;
import org.flexhedra.service.plans.PlanState;
import org.flexhedra.service.plans.PlanStore;
import org.flexhedra.service.prices.PriceStore;
import org.flexhedra.service.stations.StationStore;

/** Every storage port in memory. The contracts hold it to what PostgreSQL does. */
final class MemoryStorage {
  private final Map<UUID, Tenant> tenants = new LinkedHashMap<>();
  private final List<ApiKey> keys = new ArrayList<>();
  private final Map<String, Map.Entry<SignIn, Instant>> signIns = new HashMap<>();
  private final Map<String, Map.Entry<String, UUID>> repeats = new HashMap<>();
  private final Map<UUID, StoredFleet> fleets = new HashMap<>();
  private final Map<UUID, FleetStore.Change> histories = new ConcurrentHashMap<>();
  private final Map<UUID, Upload> uploads = new HashMap<>();
  private final Map<UUID, PlanJob> plans = new LinkedHashMap<>();
  private final Map<String, byte[]> files = new ConcurrentHashMap<>();
  private final Map<UUID, Instant> aliveAt = new HashMap<>();
  private final Map<UUID, Integer> crashes = new HashMap<>();
  private final List<UUID> served = new ArrayList<>();
  private final Map<String, NavigableMap<Long, PriceStore.Known>> prices = new HashMap<>();
  private final Deque<AuditEntry> audit = new ArrayDeque<>();

  static Storage empty() {
    MemoryStorage all = new MemoryStorage();
    Function<UUID, Optional<Tenant>> ownerOf =
        id ->
            Optional.ofNullable(all.fleets.get(id)).map(fleet -> all.tenants.get(fleet.tenantId()));
    MemoryStations stations = new MemoryStations(ownerOf);
    MemoryLive live = new MemoryLive(ownerOf, stations);
    return new Storage(
        all.locked(TenantStore.class, all.new TenantPort()),
        all.locked(ApiKeyStore.class, all.new KeyPort()),
        all.locked(IdempotencyStore.class, all::once),
        all.locked(FleetStore.class, all.new FleetPort()),
        all.locked(PlanStore.class, all.new PlanPort()),
        all.new FilePort(),
        all.locked(PlanQueue.class, all.new QueuePort()),
        all.locked(PriceStore.class, all.new PricePort()),
        all.locked(AuditStore.class, all.new AuditPort()),
        all.locked(Transactions.class, all.new TransactionPort()),
        all.locked(LiveStore.class, live.new StorePort()),
        all.locked(LiveQueue.class, live.new LiveQueuePort()),
        all.locked(LiveFeedStore.class, live.new FeedPort()),
        all.locked(WebhookStore.class, live.new WebhookPort()),
        all.locked(StationStore.class, stations));
  }

  /** One lock stands in for transactions. */
  private <T> T locked(Class<T> port, T plain) {
    return port.cast(
        java.lang.reflect.Proxy.newProxyInstance(
            port.getClassLoader(),
            new Class<?>[] {port},
            (proxy, method, arguments) -> {
              synchronized (this) {
                try {
                  return method.invoke(plain, arguments);
                } catch (java.lang.reflect.InvocationTargetException thrown) {
                  throw thrown.getCause();
                }
              }
            }));
  }

  private Optional<UUID> once(String key, String request, Supplier<UUID> make) {
    if (!repeats.containsKey(key)) {
      repeats.put(key, Map.entry(request, make.get()));
    }
    return Optional.of(repeats.get(key))
        .filter(made -> made.getKey().equals(request))
        .map(Map.Entry::getValue);
  }

  private void dropOrphans() {
    keys.removeIf(key -> key.tenantId() != null && !tenants.containsKey(key.tenantId()));
    fleets.values().removeIf(fleet -> !tenants.containsKey(fleet.tenantId()));
    plans
        .values()
        .removeIf(
            plan ->
                !tenants.containsKey(plan.tenantId())
                    || (plan.soleFleetId() != null && !fleets.containsKey(plan.fleetId())));
    uploads
        .keySet()
        .retainAll(
            Stream.concat(
                    fleets.values().stream().map(StoredFleet::uploadId),
                    plans.values().stream().map(PlanJob::uploadId))
                .toList());
  }

  private Stream<PlanJob> plansIn(PlanState state) {
    return plans.values().stream().filter(plan -> plan.state() == state);
  }

  private PlanJob set(PlanJob plan, PlanState state, int attempt, String text) {
    boolean ended = state != PlanState.QUEUED && state != PlanState.RUNNING;
    plans.put(
        plan.id(),
        new PlanJob(
            plan.id(),
            plan.kind(),
            plan.tenantId(),
            plan.soleFleetId(),
            plan.uploadId(),
            plan.solver(),
            plan.small(),
            plan.requestId(),
            state,
            attempt,
            state == PlanState.RUNNING ? text : null,
            state == PlanState.DONE ? text : null,
            state == PlanState.FAILED ? text : null,
            plan.createdAt(),
            ended ? Instant.now() : null));
    aliveAt.put(plan.id(), Instant.now());
    return plans.get(plan.id());
  }

  private static boolean isOver(Instant since, Duration time) {
    return !since.plus(time).isAfter(Instant.now());
  }

  private final class TenantPort implements TenantStore {
    @Override
    public void add(Tenant tenant, ApiKey firstKey) {
      tenants.put(tenant.id(), tenant);
      keys.add(firstKey);
    }

    @Override
    public Optional<Tenant> get(UUID id) {
      return Optional.ofNullable(tenants.get(id));
    }

    @Override
    public List<Tenant> list(ListPage slice) {
      return slice.of(tenants.values().stream());
    }

    @Override
    public Optional<Tenant> change(UUID id, UnaryOperator<Tenant> change) {
      return Optional.ofNullable(tenants.computeIfPresent(id, (same, old) -> change.apply(old)));
    }

    @Override
    public void remove(UUID id) {
      tenants.remove(id);
      dropOrphans();
    }
  }

  private final class KeyPort implements ApiKeyStore {
    @Override
    public void add(ApiKey key) {
      keys.add(key);
    }

    @Override
    public boolean addFirstAdmin(ApiKey key) {
      return of(null).isEmpty() && keys.add(key);
    }

    @Override
    public Optional<ApiKey> withHash(String hash) {
      return keys.stream().filter(key -> key.hash().equals(hash)).findFirst();
    }

    @Override
    public List<ApiKey> of(UUID tenantId) {
      return keys.stream().filter(key -> Objects.equals(key.tenantId(), tenantId)).toList();
    }

    @Override
    public void recordUse(ApiKey key, Instant time) {
      keys.replaceAll(
          stored ->
              stored.equals(key)
                  ? new ApiKey(
                      key.id(),
                      key.tenantId(),
                      key.hash(),
                      key.createdAt(),
                      key.name(),
                      key.lastCharacters(),
                      time)
                  : stored);
    }

    @Override
    public boolean revoke(UUID tenantId, UUID id) {
      return keys.removeIf(key -> key.id().equals(id) && tenantId.equals(key.tenantId()));
    }

    @Override
    public void signIn(String tokenHash, SignIn how, Duration time) {
      signIns.put(tokenHash, Map.entry(how, Instant.now().plus(time)));
    }

    @Override
    public Optional<SignIn> signedIn(String tokenHash) {
      return Optional.ofNullable(signIns.get(tokenHash))
          .filter(entry -> !isOver(entry.getValue(), Duration.ZERO))
          .map(Map.Entry::getKey);
    }

    @Override
    public void signOut(String tokenHash) {
      signIns.remove(tokenHash);
    }
  }

  private final class FleetPort implements FleetStore {
    private record Kept(UUID fleetId, KeptLog log, Supplier<InputStream> content) {}

    private final List<Kept> logs = new CopyOnWriteArrayList<>();

    @Override
    public void addLog(UUID fleetId, KeptLog log, byte[] content) {
      logs.add(new Kept(fleetId, log, () -> new ByteArrayInputStream(content)));
    }

    @Override
    public List<KeptLog> logs(UUID fleetId) {
      return logs.stream()
          .filter(kept -> kept.fleetId.equals(fleetId) && fleets.containsKey(fleetId))
          .map(Kept::log)
          .toList();
    }

    @Override
    public InputStream openLog(UUID logId) {
      return logs.stream()
          .filter(kept -> kept.log.id().equals(logId))
          .findFirst()
          .orElseThrow()
          .content
          .get();
    }

    @Override
    public void removeLog(UUID logId) {
      logs.removeIf(kept -> kept.log.id().equals(logId));
    }

    @Override
    public void setHistory(UUID id, Change history) {
      histories.put(id, history);
    }

    @Override
    public void removeHistory(UUID id) {
      histories.remove(id);
    }

    private Optional<Change> historyOf(UUID id) {
      return Optional.ofNullable(histories.get(id)).filter(history -> fleets.containsKey(id));
    }

    @Override
    public Optional<UploadFacts> historyFacts(UUID id) {
      return historyOf(id).map(Change::facts);
    }

    @Override
    public Optional<Upload> history(UUID id, UnaryOperator<Session> change) {
      return historyOf(id)
          .map(Change::upload)
          .map(
              upload ->
                  new Upload(upload.fleet().with(change), upload.skipped(), upload.readings()));
    }

    @Override
    public void add(StoredFleet fleet) {
      fleets.put(fleet.id(), fleet);
    }

    @Override
    public Optional<StoredFleet> get(UUID tenantId, UUID id) {
      return Optional.ofNullable(fleets.get(id)).filter(fleet -> fleet.tenantId().equals(tenantId));
    }

    @Override
    public List<StoredFleet> list(UUID tenantId, ListPage slice) {
      return slice.of(
          fleets.values().stream()
              .filter(fleet -> fleet.tenantId().equals(tenantId))
              .sorted(Comparator.comparing(StoredFleet::createdAt).reversed()));
    }

    @Override
    public void remove(UUID id) {
      fleets.remove(id);
      dropOrphans();
    }

    @Override
    public Optional<Upload> upload(UUID id, UnaryOperator<Session> change) {
      return Optional.ofNullable(uploads.get(id))
          .map(
              upload ->
                  new Upload(upload.fleet().with(change), upload.skipped(), upload.readings()));
    }

    @Override
    public Iterable<Session> sessions(UUID uploadId) {
      return uploads.get(uploadId).fleet();
    }

    @Override
    public Optional<StoredFleet> lock(UUID id) {
      return Optional.ofNullable(fleets.get(id));
    }

    @Override
    public Optional<StoredFleet> change(UUID id, Function<StoredFleet, Change> change) {
      return Optional.ofNullable(
          fleets.computeIfPresent(
              id,
              (same, old) -> {
                Change next = change.apply(old);
                UUID uploadId = UUID.randomUUID();
                uploads.put(uploadId, next.upload());
                return new StoredFleet(
                    id,
                    old.tenantId(),
                    old.name(),
                    next.upload().fleet().size() == 0 ? null : uploadId,
                    next.facts(),
                    old.createdAt());
              }));
    }
  }

  private final class PlanPort implements PlanStore {
    @Override
    public boolean add(PlanJob plan, byte[] request, int mostQueued) {
      if (plan.soleFleetId() != null && !fleets.containsKey(plan.fleetId())) {
        throw new InvalidInputException(ErrorKind.CONFLICT, "The fleet was deleted.");
      }
      if (plansIn(PlanState.QUEUED)
              .filter(other -> other.tenantId().equals(plan.tenantId()))
              .count()
          >= mostQueued) {
        return false;
      }
      plans.put(plan.id(), plan);
      files.put(FilePort.key(plan, PlanFileStore.REQUEST), request);
      return true;
    }

    @Override
    public Optional<PlanJob> get(UUID tenantId, UUID id) {
      return Optional.ofNullable(plans.get(id)).filter(plan -> plan.tenantId().equals(tenantId));
    }

    @Override
    public List<PlanJob> list(JobKind kind, UUID tenantId, UUID fleetId, ListPage slice) {
      return slice.of(
          plans.values().stream()
              .filter(plan -> plan.kind() == kind)
              .filter(
                  plan ->
                      plan.tenantId().equals(tenantId)
                          && (fleetId == null || fleetId.equals(plan.soleFleetId())))
              .sorted(Comparator.comparing(PlanJob::createdAt).reversed()));
    }

    @Override
    public void cancel(UUID id) {
      Optional.ofNullable(plans.get(id))
          .filter(plan -> plan.finishedAt() == null)
          .ifPresent(plan -> set(plan, PlanState.CANCELLED, plan.attempt(), null));
    }

    @Override
    public void remove(UUID id) {
      plans.remove(id);
    }
  }

  private final class FilePort implements PlanFileStore {
    static String key(PlanJob plan, String name) {
      return plan.id() + "/" + (name.equals(REQUEST) ? 0 : plan.attempt()) + "/" + name;
    }

    @Override
    public OutputStream create(PlanJob plan, String name) {
      return new ByteArrayOutputStream() {
        @Override
        public void close() {
          files.put(key(plan, name), toByteArray());
        }
      };
    }

    @Override
    public Optional<InputStream> open(PlanJob plan, String name) {
      return Optional.ofNullable(files.get(key(plan, name))).map(ByteArrayInputStream::new);
    }
  }

  private final class QueuePort implements PlanQueue {
    @Override
    public Optional<PlanJob> claim() {
      return claim(plan -> true);
    }

    @Override
    public Optional<PlanJob> claimSmall() {
      return claim(
          plan ->
              plan.small()
                  && plansIn(PlanState.RUNNING)
                      .noneMatch(
                          other -> other.small() && other.tenantId().equals(plan.tenantId())));
    }

    private Optional<PlanJob> claim(Predicate<PlanJob> may) {
      Optional<PlanJob> next =
          plansIn(PlanState.QUEUED)
              .filter(may)
              .filter(
                  plan ->
                      plansIn(PlanState.RUNNING)
                              .filter(other -> other.tenantId().equals(plan.tenantId()))
                              .count()
                          < tenants.get(plan.tenantId()).limits().maxRunningPlans())
              .min(Comparator.comparing(plan -> served.lastIndexOf(plan.tenantId())));
      next.ifPresent(plan -> served.add(plan.tenantId()));
      return next.map(plan -> set(plan, PlanState.RUNNING, plan.attempt() + 1, null));
    }

    private boolean ifHeld(PlanJob plan, PlanState state, String text) {
      return plansIn(PlanState.RUNNING)
          .filter(now -> now.id().equals(plan.id()) && now.attempt() == plan.attempt())
          .findFirst()
          .map(now -> set(now, state, now.attempt(), text))
          .isPresent();
    }

    @Override
    public boolean renew(PlanJob plan, String progress) {
      return ifHeld(plan, PlanState.RUNNING, progress);
    }

    @Override
    public boolean finish(PlanJob plan, String summary) {
      return ifHeld(plan, PlanState.DONE, summary);
    }

    @Override
    public boolean fail(PlanJob plan, String error) {
      return ifHeld(plan, PlanState.FAILED, error);
    }

    @Override
    public void release(PlanJob plan) {
      ifHeld(plan, PlanState.QUEUED, null);
    }

    @Override
    public long waiting() {
      return plansIn(PlanState.QUEUED).count();
    }

    @Override
    public void recover(Duration lease) {
      for (PlanJob plan :
          plansIn(PlanState.RUNNING)
              .filter(plan -> isOver(aliveAt.get(plan.id()), lease))
              .toList()) {
        set(
            plan,
            crashes.merge(plan.id(), 1, Integer::sum) < MOST_CRASHES
                ? PlanState.QUEUED
                : PlanState.FAILED,
            plan.attempt(),
            "The service stopped each time it ran this plan.");
      }
    }

    @Override
    public void expire(Duration keep) {
      plans.values().removeIf(plan -> plan.finishedAt() != null && isOver(plan.finishedAt(), keep));
      dropOrphans();
    }
  }

  private final class PricePort implements PriceStore {
    @Override
    public SortedMap<Long, Known> between(String feed, long from, long to) {
      return new TreeMap<>(prices.getOrDefault(feed, new TreeMap<>()).subMap(from, to));
    }

    @Override
    public void put(String feed, SortedMap<Long, Double> fresh, Instant fetchedAt) {
      fresh.forEach(
          (second, price) ->
              prices
                  .computeIfAbsent(feed, name -> new TreeMap<>())
                  .put(second, new Known(price, fetchedAt)));
    }
  }

  private final class AuditPort implements AuditStore {
    @Override
    public void add(AuditEntry entry) {
      audit.push(entry);
    }

    @Override
    public List<AuditEntry> list(ListPage slice) {
      return slice.of(audit.stream());
    }
  }

  /** It takes back only entries of the audit log, which is all that the use cases need here. */
  private final class TransactionPort implements Transactions {
    @Override
    public <T> T atomically(Supplier<T> work) {
      int before = audit.size();
      try {
        return work.get();
      } catch (RuntimeException failure) {
        while (audit.size() > before) {
          audit.pop();
        }
        throw failure;
      }
    }
  }
}
