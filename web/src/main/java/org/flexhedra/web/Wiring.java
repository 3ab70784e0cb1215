package org.flexhedra.web;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.flexhedra.domain.solver.Solver;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.service.accounts.ApiKeyStore;
import org.flexhedra.service.accounts.Callers;
import org.flexhedra.service.accounts.RepeatStore;
import org.flexhedra.service.accounts.Repeats;
import org.flexhedra.service.accounts.TenantStore;
import org.flexhedra.service.accounts.Tenants;
import org.flexhedra.service.fleets.FleetQuestions;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.TenantTurns;
import org.flexhedra.service.plans.PlanFileStore;
import org.flexhedra.service.plans.PlanQueue;
import org.flexhedra.service.plans.PlanResults;
import org.flexhedra.service.plans.PlanRunner;
import org.flexhedra.service.plans.PlanStore;
import org.flexhedra.service.plans.PlanWorkers;
import org.flexhedra.service.plans.Plans;
import org.flexhedra.service.prices.FeedPrices;
import org.flexhedra.service.prices.PriceFeed;
import org.flexhedra.service.prices.PriceStore;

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
  Tenants tenants(TenantStore tenants, ApiKeyStore keys, Solvers solvers, Clock clock) {
    return new Tenants(tenants, keys, solvers, clock);
  }

  @Produces
  @Singleton
  Repeats repeats(RepeatStore store) {
    return new Repeats(store);
  }

  @Produces
  @Singleton
  TenantTurns turns() {
    return new TenantTurns();
  }

  @Produces
  @Singleton
  Fleets fleets(FleetStore store, TenantTurns turns, Clock clock) {
    return new Fleets(store, turns, clock);
  }

  @Produces
  @Singleton
  FleetQuestions questions(Fleets fleets, TenantTurns turns) {
    return new FleetQuestions(fleets, turns);
  }

  @Produces
  @Singleton
  FeedPrices prices(Instance<PriceFeed> vendors, PriceStore store) {
    return new FeedPrices(vendors.stream().toList(), store);
  }

  @Produces
  @Singleton
  Plans plans(PlanStore store, Fleets fleets, FeedPrices prices, Clock clock) {
    return new Plans(store, fleets, prices, clock);
  }

  @Produces
  @Singleton
  PlanResults results(Plans plans, PlanFileStore files, TenantTurns turns) {
    return new PlanResults(plans, files, turns);
  }

  @Produces
  @Singleton
  PlanRunner runner(
      TenantStore tenants,
      FleetStore fleets,
      PlanFileStore files,
      FeedPrices prices,
      Solvers solvers) {
    return new PlanRunner(tenants, fleets, files, prices, solvers);
  }

  @Produces
  @Singleton
  PlanWorkers workers(PlanQueue queue, PlanRunner runner, Settings settings, MeterRegistry meters) {
    return new PlanWorkers(
        queue,
        runner,
        settings.workers(),
        (outcome, time) -> meters.timer("flexhedra.plans", "outcome", outcome).record(time));
  }
}
