package org.flexhedra.web;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executors;
import org.flexhedra.documents.LiveFormats;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.service.Transactions;
import org.flexhedra.service.accounts.TenantStore;
import org.flexhedra.service.accounts.Tenants;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.live.BoardReader;
import org.flexhedra.service.live.Demonstration;
import org.flexhedra.service.live.LiveActivations;
import org.flexhedra.service.live.LiveDocuments;
import org.flexhedra.service.live.LiveEvents;
import org.flexhedra.service.live.LiveFeedStore;
import org.flexhedra.service.live.LivePlanner;
import org.flexhedra.service.live.LivePolicies;
import org.flexhedra.service.live.LivePrices;
import org.flexhedra.service.live.LiveQueries;
import org.flexhedra.service.live.LiveQueue;
import org.flexhedra.service.live.LiveSessions;
import org.flexhedra.service.live.LiveStore;
import org.flexhedra.service.live.LiveWorkers;
import org.flexhedra.service.live.LoadQueries;
import org.flexhedra.service.live.PolicyCache;
import org.flexhedra.service.live.RevisionStreams;
import org.flexhedra.service.live.WebhookDeliveries;
import org.flexhedra.service.live.WebhookHosts;
import org.flexhedra.service.live.WebhookStore;
import org.flexhedra.service.live.Webhooks;
import org.flexhedra.service.prices.FeedPrices;
import org.flexhedra.service.requests.RequestDocuments;
import org.flexhedra.web.jobs.LiveChores;
import org.flexhedra.webhooks.HttpWebhookSender;

/** Makes the use cases of live fleets. */
class LiveWiring {
  // Shares of the heap for what is kept between plans. They fit in what the memory budget leaves.
  private static final long BYTES_FOR_CARS = Runtime.getRuntime().maxMemory() / 10;
  private static final long BYTES_FOR_POLICIES = Runtime.getRuntime().maxMemory() / 40;
  private static final long BYTES_FOR_BOARDS = Runtime.getRuntime().maxMemory() / 50;

  @Produces
  @Singleton
  LiveDocuments liveDocuments() {
    return new LiveFormats();
  }

  @Produces
  @Singleton
  PolicyCache policies(LiveStore store, LiveDocuments documents) {
    return new PolicyCache(store, BYTES_FOR_POLICIES, documents);
  }

  @Produces
  @Singleton
  LiveSessions sessions(
      LiveStore store,
      FleetStore fleets,
      PolicyCache policies,
      Transactions transactions,
      MemoryBudget memory,
      Clock clock) {
    return new LiveSessions(store, fleets, policies, transactions, memory, clock);
  }

  @Produces
  @Singleton
  LivePrices prices(FeedPrices prices, LiveFeedStore store, Clock clock) {
    return new LivePrices(prices, store, clock);
  }

  @Produces
  @Singleton
  LivePlanner planner(
      LiveStore store,
      LiveQueue queue,
      PolicyCache policies,
      LivePrices prices,
      TenantStore tenants,
      FleetStore fleets,
      Solvers solvers,
      MemoryBudget memory,
      LiveDocuments documents,
      Clock clock) {
    return new LivePlanner(
        store,
        queue,
        policies,
        prices,
        tenants,
        fleets,
        solvers,
        memory,
        BYTES_FOR_CARS,
        documents,
        clock);
  }

  @Produces
  @Singleton
  LiveWorkers workers(LiveQueue queue, LivePlanner planner, Clock clock) {
    return new LiveWorkers(
        queue, planner, Executors.newCachedThreadPool(LiveChores.named("live-plans")), clock);
  }

  @Produces
  @Singleton
  LivePolicies livePolicies(
      Fleets fleets,
      FleetStore fleetStore,
      LiveStore store,
      PolicyCache policies,
      LiveSessions sessions,
      LivePrices prices,
      LivePlanner planner,
      Transactions transactions,
      RequestDocuments requests,
      LiveDocuments documents,
      Clock clock) {
    return new LivePolicies(
        fleets,
        fleetStore,
        store,
        policies,
        sessions,
        prices,
        planner,
        transactions,
        requests,
        documents,
        clock);
  }

  @Produces
  @Singleton
  LiveEvents events(Fleets fleets, LiveStore store, PolicyCache policies, Clock clock) {
    return new LiveEvents(fleets, store, policies, clock);
  }

  @Produces
  @Singleton
  LiveQueries questions(
      Fleets fleets, LiveStore store, PolicyCache policies, LiveDocuments documents, Clock clock) {
    return new LiveQueries(fleets, store, policies, documents, clock);
  }

  @Produces
  @Singleton
  LoadQueries loads(Fleets fleets, LiveStore store, PolicyCache policies, Clock clock) {
    return new LoadQueries(fleets, store, policies, clock);
  }

  @Produces
  @Singleton
  LiveActivations activations(Fleets fleets, LiveStore store, Clock clock) {
    return new LiveActivations(fleets, store, clock);
  }

  @Produces
  @Singleton
  BoardReader boards(
      Fleets fleets,
      LiveStore store,
      PolicyCache policies,
      LivePrices prices,
      MemoryBudget memory,
      Clock clock) {
    return new BoardReader(fleets, store, policies, prices, memory, BYTES_FOR_BOARDS, clock);
  }

  @Produces
  @Singleton
  Demonstration demonstration(
      Tenants tenants,
      TenantStore tenantStore,
      FleetStore fleets,
      LivePolicies policies,
      LiveStore store,
      LivePlanner planner,
      Transactions transactions,
      Clock clock) {
    return new Demonstration(
        tenants, tenantStore, fleets, policies, store, planner, transactions, clock);
  }

  @Produces
  @Singleton
  RevisionStreams streams(Fleets fleets, LiveStore store, LiveQueries questions) {
    return new RevisionStreams(fleets, store, questions);
  }

  @Produces
  @Singleton
  WebhookHosts hosts(Settings settings) {
    return new WebhookHosts(settings.webhookHosts().orElse(List.of()));
  }

  @Produces
  @Singleton
  Webhooks webhooks(Fleets fleets, WebhookStore store, WebhookHosts hosts, Clock clock) {
    return new Webhooks(fleets, store, hosts, clock);
  }

  @Produces
  @Singleton
  WebhookDeliveries deliveries(
      WebhookStore store,
      LiveStore live,
      LiveQueries questions,
      PolicyCache policies,
      WebhookHosts hosts,
      LiveDocuments documents,
      Clock clock) {
    return new WebhookDeliveries(
        store,
        live,
        questions,
        policies,
        new HttpWebhookSender(),
        hosts,
        Executors.newFixedThreadPool(3, LiveChores.named("webhooks")),
        new Random(),
        documents,
        clock);
  }
}
