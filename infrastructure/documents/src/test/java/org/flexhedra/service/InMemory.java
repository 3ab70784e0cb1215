package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.documents.DispatchFormats;
import org.flexhedra.documents.FleetFormats;
import org.flexhedra.documents.LiveFormats;
import org.flexhedra.documents.OfferFormats;
import org.flexhedra.documents.PlanFormats;
import org.flexhedra.documents.ReplayFormats;
import org.flexhedra.documents.RequestFormats;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.service.accounts.Caller;
import org.flexhedra.service.accounts.Callers;
import org.flexhedra.service.accounts.Secrets;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantChange;
import org.flexhedra.service.accounts.TenantLimits;
import org.flexhedra.service.accounts.Tenants;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.contracts.Storage;
import org.flexhedra.service.fleets.FleetDocuments;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.LogFile;
import org.flexhedra.service.live.LiveDocuments;
import org.flexhedra.service.live.LiveSessions;
import org.flexhedra.service.live.PolicyCache;
import org.flexhedra.service.plans.DispatchDocuments;
import org.flexhedra.service.plans.DispatchWork;
import org.flexhedra.service.plans.Dispatches;
import org.flexhedra.service.plans.JobKind;
import org.flexhedra.service.plans.JobRunner;
import org.flexhedra.service.plans.OfferDocuments;
import org.flexhedra.service.plans.OfferResults;
import org.flexhedra.service.plans.OfferWork;
import org.flexhedra.service.plans.Offers;
import org.flexhedra.service.plans.PlanDocuments;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.PlanResults;
import org.flexhedra.service.plans.PlanWork;
import org.flexhedra.service.plans.PlanWorkers;
import org.flexhedra.service.plans.Plans;
import org.flexhedra.service.plans.ReplayJobs;
import org.flexhedra.service.plans.ReplayWork;
import org.flexhedra.service.prices.Feed;
import org.flexhedra.service.prices.FeedPrices;
import org.flexhedra.service.prices.PriceFeed;
import org.flexhedra.service.requests.RequestDocuments;
import org.junit.jupiter.api.AfterEach;

/** The use cases on storage in memory, with a feed whose price is the hour of the day in cents. */
abstract class InMemory {
  static final String HEADER = "id,arrival,departure,energy_kwh,max_power_kw\n";
  static final String ONE_CAR = HEADER + "van,2026-01-15T18:00,2026-01-15T22:00,10,10\n";
  static final RequestDocuments requests = new RequestFormats();
  static final FleetDocuments fleetDocuments = new FleetFormats();
  static final PlanDocuments planDocuments = new PlanFormats();
  static final OfferDocuments offerDocuments = new OfferFormats();
  static final DispatchDocuments dispatchDocuments = new DispatchFormats();
  static final LiveDocuments liveDocuments = new LiveFormats();

  final Storage storage = MemoryStorage.empty();
  final MovingClock clock = new MovingClock();
  final MemoryBudget memory = new MemoryBudget(100 << 20);
  double priceFactor = 1;
  final List<Interval> fetched = new ArrayList<>();
  Runnable whileFetching = () -> {};
  final FeedPrices prices =
      new FeedPrices(List.of(new HourlyFeed()), storage.prices(), Duration.ofHours(1), clock);
  final Callers callers = new Callers(storage.tenants(), storage.keys(), Optional.empty(), clock);
  final Tenants tenants =
      new Tenants(
          storage.tenants(),
          storage.keys(),
          storage.audit(),
          storage.transactions(),
          Solvers.installed(),
          clock);

  final PolicyCache policies = new PolicyCache(storage.live(), 1 << 20, liveDocuments);
  final LiveSessions liveSessions =
      new LiveSessions(
          storage.live(), storage.fleets(), policies, storage.transactions(), memory, clock);
  final Fleets fleets = new Fleets(storage.fleets(), liveSessions, memory, fleetDocuments, clock);
  final Plans plans = new Plans(storage.plans(), fleets, prices, requests, clock);
  final PlanResults results =
      new PlanResults(plans, storage.files(), memory, requests, planDocuments);
  final Offers offers = new Offers(storage.plans(), fleets, prices, requests, clock);
  final OfferResults offerResults =
      new OfferResults(offers, storage.files(), requests, offerDocuments, clock);
  final ReplayJobs replayJobs =
      ReplayJobs.of(
          storage.plans(), storage.files(), fleets, prices, requests, new ReplayFormats(), clock);
  final Dispatches dispatches =
      new Dispatches(
          storage.plans(),
          storage.files(),
          fleets,
          prices,
          memory,
          requests,
          dispatchDocuments,
          clock);
  final List<String> outcomes = new ArrayList<>();
  final PlanWorkers workers =
      new PlanWorkers(
          storage.queue(),
          new JobRunner(
              storage.tenants(),
              storage.files(),
              prices,
              Solvers.installed(),
              memory,
              List.of(
                  new PlanWork(
                      storage.fleets(),
                      liveSessions,
                      storage.plans(),
                      storage.files(),
                      requests,
                      planDocuments),
                  new OfferWork(storage.fleets(), requests, offerDocuments, clock),
                  dispatchWork(memory),
                  replayWork(JobKind.REPLAY, memory),
                  replayWork(JobKind.SIZING, memory))),
          1,
          new PlanWorkers.Observer() {
            @Override
            public void started(PlanJob plan) {}

            @Override
            public void ended(PlanJob plan, String outcome, Duration time) {
              outcomes.add(outcome);
            }
          });

  private final class HourlyFeed implements PriceFeed {
    @Override
    public String market() {
      return "hourly";
    }

    @Override
    public Map<Feed, String> offered() {
      return Map.of();
    }

    @Override
    public Feed feed(String area, String product) {
      return new Feed(market(), area, "", "EUR");
    }

    @Override
    public SortedMap<Long, Double> fetch(Feed feed, Interval time) {
      fetched.add(time);
      whileFetching.run();
      SortedMap<Long, Double> quarters = new TreeMap<>();
      for (long second = time.start().getEpochSecond();
          second < time.end().getEpochSecond();
          second += QUARTER_SECONDS) {
        quarters.put(second, priceFactor * (second / 3600 % 24) / 100.0);
      }
      return quarters;
    }
  }

  @AfterEach
  void stopWorkers() throws InterruptedException {
    workers.stop();
  }

  Tenant tenant(TenantLimits limits) {
    return tenants.find(
        Caller.ADMIN,
        tenants
            .create(
                Caller.ADMIN,
                new TenantChange(Optional.of("North"), Optional.empty(), old -> limits, true),
                Secrets.random())
            .toString());
  }

  /** Options as JSON, with apostrophes for quotes. */
  static OptionValues options(String json) {
    return JsonTree.options(
        json.replace('\'', '"').getBytes(StandardCharsets.UTF_8), List.of(Option.values()));
  }

  static Supplier<LogFile> file(String text) {
    return () ->
        fleetDocuments.log(
            "The upload", new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
  }

  String fleet(Tenant tenant, String log) {
    return fleets.create(tenant, "Vans", file(log), options("{}")).id().toString();
  }

  static void assertRefused(ErrorKind kind, String words, Runnable request) {
    assertThatThrownBy(request::run)
        .isInstanceOfSatisfying(
            InvalidInputException.class,
            refused -> {
              assertThat(refused.message(Spelling.FIELDS)).contains(words);
              assertThat(refused.kind()).isEqualTo(kind);
            });
  }

  /** Runs work on a thread of its own. */
  static <T> CompletableFuture<T> aside(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, task -> new Thread(task).start());
  }

  static void await(BooleanSupplier condition) {
    org.junit.jupiter.api.Assertions.assertTimeoutPreemptively(
        Duration.ofMinutes(1),
        () -> {
          while (!condition.getAsBoolean()) {
            Thread.sleep(2);
          }
        });
  }

  final ReplayWork replayWork(JobKind kind, MemoryBudget budget) {
    return new ReplayWork(kind, storage.fleets(), budget, requests, new ReplayFormats(), clock);
  }

  final DispatchWork dispatchWork(MemoryBudget budget) {
    return new DispatchWork(storage.tenants(), fleets, budget, requests, dispatchDocuments, clock);
  }
}
