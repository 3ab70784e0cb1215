package org.flexhedra.web;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.configuration.MemorySize;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.flexhedra.documents.DispatchFormats;
import org.flexhedra.documents.FleetFormats;
import org.flexhedra.documents.OfferFormats;
import org.flexhedra.documents.PlanFormats;
import org.flexhedra.documents.ReplayFormats;
import org.flexhedra.documents.RequestFormats;
import org.flexhedra.domain.solver.Solver;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.service.Transactions;
import org.flexhedra.service.accounts.ApiKeyStore;
import org.flexhedra.service.accounts.AuditStore;
import org.flexhedra.service.accounts.Callers;
import org.flexhedra.service.accounts.IdempotencyStore;
import org.flexhedra.service.accounts.IdempotentRequests;
import org.flexhedra.service.accounts.TenantStore;
import org.flexhedra.service.accounts.Tenants;
import org.flexhedra.service.accounts.WelcomeLink;
import org.flexhedra.service.capacity.BudgetedSolver;
import org.flexhedra.service.capacity.HeavyWork;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.fleets.FleetDocuments;
import org.flexhedra.service.fleets.FleetQueries;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.UnusedCircuits;
import org.flexhedra.service.live.DispatchedShares;
import org.flexhedra.service.live.LivePolicies;
import org.flexhedra.service.live.LiveSessions;
import org.flexhedra.service.live.SoldOffers;
import org.flexhedra.service.plans.DispatchDocuments;
import org.flexhedra.service.plans.DispatchWork;
import org.flexhedra.service.plans.Dispatches;
import org.flexhedra.service.plans.JobKind;
import org.flexhedra.service.plans.JobRunner;
import org.flexhedra.service.plans.JobWork;
import org.flexhedra.service.plans.OfferDocuments;
import org.flexhedra.service.plans.OfferResults;
import org.flexhedra.service.plans.OfferWork;
import org.flexhedra.service.plans.Offers;
import org.flexhedra.service.plans.PlanDocuments;
import org.flexhedra.service.plans.PlanFileStore;
import org.flexhedra.service.plans.PlanQueue;
import org.flexhedra.service.plans.PlanResults;
import org.flexhedra.service.plans.PlanStore;
import org.flexhedra.service.plans.PlanWork;
import org.flexhedra.service.plans.PlanWorkers;
import org.flexhedra.service.plans.Plans;
import org.flexhedra.service.plans.ReplayDocuments;
import org.flexhedra.service.plans.ReplayJobs;
import org.flexhedra.service.plans.ReplayWork;
import org.flexhedra.service.prices.FeedPrices;
import org.flexhedra.service.prices.PriceFeed;
import org.flexhedra.service.prices.PriceStore;
import org.flexhedra.service.requests.RequestDocuments;
import org.flexhedra.web.jobs.PlanLog;

/** Makes the use cases, which know no framework, from the adapters that Quarkus finds. */
class Wiring {
  @Produces
  @Singleton
  Clock clock() {
    return Clock.systemUTC();
  }

  @Produces
  @Singleton
  Solvers solvers(Settings settings) throws IOException {
    long machineBytes =
        ((com.sun.management.OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
            .getTotalMemorySize();
    MemoryBudget outsideHeap =
        new MemoryBudget(
            settings
                .solverMemory()
                .map(MemorySize::asLongValue)
                .orElse(BudgetedSolver.leftBeside(Runtime.getRuntime().maxMemory(), machineBytes)));
    return Solvers.of(
        installed(settings).all().stream()
            .map(solver -> new BudgetedSolver(solver, outsideHeap))
            .toList());
  }

  private static Solvers installed(Settings settings) throws IOException {
    if (settings.plugins().isEmpty()) {
      return Solvers.installed();
    }
    List<URL> jars = new ArrayList<>();
    try (var files = Files.newDirectoryStream(settings.plugins().get(), "*.jar")) {
      for (Path jar : files) {
        jars.add(jar.toUri().toURL());
      }
    }
    return Solvers.of(
        ServiceLoader.load(
                Solver.class,
                new URLClassLoader(jars.toArray(URL[]::new), Solver.class.getClassLoader()))
            .stream()
            .map(ServiceLoader.Provider::get)
            .toList());
  }

  @Produces
  @Singleton
  Callers callers(TenantStore tenants, ApiKeyStore keys, Settings settings, Clock clock) {
    return new Callers(tenants, keys, settings.adminKey(), clock);
  }

  @Produces
  @Singleton
  WelcomeLink welcomeLink() {
    return new WelcomeLink();
  }

  @Produces
  @Singleton
  Tenants tenants(
      TenantStore tenants,
      ApiKeyStore keys,
      AuditStore audit,
      Transactions transactions,
      Solvers solvers,
      Clock clock) {
    return new Tenants(tenants, keys, audit, transactions, solvers, clock);
  }

  @Produces
  @Singleton
  IdempotentRequests repeats(IdempotencyStore store) {
    return new IdempotentRequests(store);
  }

  @Produces
  @Singleton
  MemoryBudget memory(MeterRegistry meters) {
    MemoryBudget memory = MemoryBudget.ofHeap(Runtime.getRuntime().maxMemory());
    meters.gauge("flexhedra.memory.reserved.bytes", memory, MemoryBudget::reservedBytes);
    meters.gauge("flexhedra.memory.waiting", memory, MemoryBudget::waiting);
    return memory;
  }

  @Produces
  @Singleton
  HeavyWork heavyWork() {
    return new HeavyWork();
  }

  @Produces
  @Singleton
  RequestDocuments requestDocuments() {
    return new RequestFormats();
  }

  @Produces
  @Singleton
  FleetDocuments fleetDocuments() {
    return new FleetFormats();
  }

  @Produces
  @Singleton
  PlanDocuments planDocuments() {
    return new PlanFormats();
  }

  @Produces
  @Singleton
  Fleets fleets(
      FleetStore store,
      LiveSessions live,
      MemoryBudget memory,
      FleetDocuments documents,
      Clock clock) {
    return new Fleets(store, live, memory, documents, clock);
  }

  @Produces
  @Singleton
  UnusedCircuits unusedCircuits(
      Fleets fleets,
      MemoryBudget memory,
      RequestDocuments requests,
      FleetDocuments documents,
      Clock clock) {
    return new UnusedCircuits(fleets, memory, requests, documents, clock);
  }

  @Produces
  @Singleton
  FleetQueries questions(
      Fleets fleets, MemoryBudget memory, RequestDocuments requests, FleetDocuments documents) {
    return new FleetQueries(fleets, memory, requests, documents);
  }

  @Produces
  @Singleton
  FeedPrices prices(Instance<PriceFeed> vendors, PriceStore store, Settings settings, Clock clock) {
    return new FeedPrices(vendors.stream().toList(), store, settings.refreshPrices(), clock);
  }

  @Produces
  @Singleton
  Plans plans(
      PlanStore store, Fleets fleets, FeedPrices prices, RequestDocuments requests, Clock clock) {
    return new Plans(store, fleets, prices, requests, clock);
  }

  @Produces
  @Singleton
  PlanResults results(
      Plans plans,
      PlanFileStore files,
      MemoryBudget memory,
      RequestDocuments requests,
      PlanDocuments documents) {
    return new PlanResults(plans, files, memory, requests, documents);
  }

  @Produces
  @Singleton
  OfferDocuments offerDocuments() {
    return new OfferFormats();
  }

  @Produces
  @Singleton
  Offers offers(
      PlanStore store, Fleets fleets, FeedPrices prices, RequestDocuments requests, Clock clock) {
    return new Offers(store, fleets, prices, requests, clock);
  }

  @Produces
  @Singleton
  OfferResults offerResults(
      Offers offers,
      PlanFileStore files,
      RequestDocuments requests,
      OfferDocuments documents,
      Clock clock) {
    return new OfferResults(offers, files, requests, documents, clock);
  }

  @Produces
  @Singleton
  SoldOffers soldOffers(Offers offers, OfferResults results, LivePolicies policies) {
    return new SoldOffers(offers, results, policies);
  }

  @Produces
  @Singleton
  JobWork planWork(
      FleetStore fleets,
      LiveSessions live,
      PlanStore plans,
      PlanFileStore files,
      RequestDocuments requests,
      PlanDocuments documents) {
    return new PlanWork(fleets, live, plans, files, requests, documents);
  }

  @Produces
  @Singleton
  JobWork offerWork(
      FleetStore fleets, RequestDocuments requests, OfferDocuments documents, Clock clock) {
    return new OfferWork(fleets, requests, documents, clock);
  }

  @Produces
  @Singleton
  ReplayDocuments replayDocuments() {
    return new ReplayFormats();
  }

  @Produces
  @Singleton
  ReplayJobs replayJobs(
      PlanStore store,
      PlanFileStore files,
      Fleets fleets,
      FeedPrices prices,
      RequestDocuments requests,
      ReplayDocuments documents,
      Clock clock) {
    return ReplayJobs.of(store, files, fleets, prices, requests, documents, clock);
  }

  @Produces
  @Singleton
  JobWork replayWork(
      FleetStore fleets,
      MemoryBudget memory,
      RequestDocuments requests,
      ReplayDocuments documents,
      Clock clock) {
    return new ReplayWork(JobKind.REPLAY, fleets, memory, requests, documents, clock);
  }

  @Produces
  @Singleton
  JobWork sizingWork(
      FleetStore fleets,
      MemoryBudget memory,
      RequestDocuments requests,
      ReplayDocuments documents,
      Clock clock) {
    return new ReplayWork(JobKind.SIZING, fleets, memory, requests, documents, clock);
  }

  @Produces
  @Singleton
  DispatchDocuments dispatchDocuments() {
    return new DispatchFormats();
  }

  @Produces
  @Singleton
  Dispatches dispatches(
      PlanStore store,
      PlanFileStore files,
      Fleets fleets,
      FeedPrices prices,
      MemoryBudget memory,
      RequestDocuments requests,
      DispatchDocuments documents,
      Clock clock) {
    return new Dispatches(store, files, fleets, prices, memory, requests, documents, clock);
  }

  @Produces
  @Singleton
  JobWork dispatchWork(
      TenantStore tenants,
      Fleets fleets,
      MemoryBudget memory,
      RequestDocuments requests,
      DispatchDocuments documents,
      Clock clock) {
    return new DispatchWork(tenants, fleets, memory, requests, documents, clock);
  }

  @Produces
  @Singleton
  DispatchedShares dispatchedShares(
      Dispatches dispatches,
      DispatchDocuments documents,
      FleetStore fleets,
      LivePolicies policies,
      Clock clock) {
    return new DispatchedShares(dispatches, documents, fleets, policies, clock);
  }

  @Produces
  @Singleton
  JobRunner runner(
      TenantStore tenants,
      PlanFileStore files,
      FeedPrices prices,
      Solvers solvers,
      MemoryBudget memory,
      Instance<JobWork> kinds) {
    return new JobRunner(tenants, files, prices, solvers, memory, kinds.stream().toList());
  }

  @Produces
  @Singleton
  PlanWorkers workers(PlanQueue queue, JobRunner runner, Settings settings, MeterRegistry meters) {
    return new PlanWorkers(queue, runner, settings.workers(), new PlanLog(meters));
  }
}
