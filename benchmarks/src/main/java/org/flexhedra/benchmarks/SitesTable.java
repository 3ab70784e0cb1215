package org.flexhedra.benchmarks;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.flexhedra.application.Aggregator;
import org.flexhedra.application.Merger;
import org.flexhedra.application.OptimiseRequest;
import org.flexhedra.application.Optimised;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Status;
import org.flexhedra.benchmarks.race.Median;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.benchmarks.work.Population;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * The optimum of 100 sites from their merged aggregate, as the sites grow. The smallest size is
 * also planned car by car, and must agree.
 */
final class SitesTable {
  private static final int STEPS = 48;
  private static final double SITE_LIMIT = 1.5;
  private static final double TOTAL_LIMIT = 0.9;
  private static final Horizon DAY = Population.horizon(STEPS);

  private SitesTable() {}

  /** Sites' merged aggregate, with each site's limit. */
  @SuppressWarnings("ArrayRecordComponent") // Nothing compares it.
  private record Sites(Aggregate merged, double[] limitsKw) {
    Goal.Builder goal() {
      return Goal.builder()
          .minimiseCost(Series.perStep(Workload.prices(STEPS)))
          .limit(Math.ceil(TOTAL_LIMIT * Vectors.sum(limitsKw)));
    }
  }

  static String run(boolean smallest) {
    int siteCount = smallest ? 3 : 100;
    List<Integer> sizes = smallest ? List.of(10) : List.of(1_000, 10_000, 100_000);
    List<Sites> all = sizes.stream().map(cars -> aggregated(siteCount, cars)).toList();
    List<List<Double>> seconds =
        sizes.stream().<List<Double>>map(cars -> new ArrayList<>()).toList();
    requireOptimumOfOnePlan(all.get(0), sizes.get(0));
    // The sizes take turns, so that a slow minute of the machine hits all of them.
    for (int run = 0; run < (smallest ? 1 : 5); run++) {
      for (int size = 0; size < all.size(); size++) {
        long start = System.nanoTime();
        optimum(all.get(size));
        seconds.get(size).add((System.nanoTime() - start) / 1e9);
      }
    }
    MarkdownTable table =
        new MarkdownTable(0, "sites", "cars", "cars of the equal fleet", "steps", "seconds");
    for (int size = 0; size < all.size(); size++) {
      Aggregate merged = all.get(size).merged;
      table.row(
          Numbers.count(siteCount),
          Numbers.count(merged.cars()),
          Numbers.count(merged.equalFleet().fleet.size()),
          Numbers.count(STEPS),
          MarkdownTable.figure(Median.of(seconds.get(size))));
    }
    return table.toString();
  }

  private static Iterable<Session> logOf(int site, int cars) {
    return FleetProfile.HOME.sessions(
        cars, site, LocalDate.ofInstant(DAY.start(), ZoneOffset.UTC), ZoneOffset.UTC);
  }

  private static Sites aggregated(int siteCount, int cars) {
    Merger merger = new Merger();
    double[] limitsKw = new double[siteCount];
    for (int site = 0; site < siteCount; site++) {
      Fleet log = Fleet.of(logOf(site, cars));
      double lowestPeakKw =
          Planner.standard()
              .optimise(OptimiseRequest.builder(Aggregate.of(log, DAY)).build())
              .load()
              .peakKw();
      limitsKw[site] = Math.ceil((SITE_LIMIT + 0.1 * (site % 5 - 2)) * lowestPeakKw);
      Aggregator aggregator =
          Aggregator.on(DAY, StayRounding.EXACT, Goal.builder().limit(limitsKw[site]).build());
      log.forEach(aggregator);
      merger.add("site " + site, aggregator.aggregate());
    }
    return new Sites(merger.aggregate(), limitsKw);
  }

  private static double optimum(Sites sites) {
    Optimised found =
        Planner.standard()
            .optimise(OptimiseRequest.builder(sites.merged).goal(sites.goal().build()).build());
    if (found.status() != Status.OPTIMAL) {
      throw new IllegalStateException("The sites' plan is " + found.status() + ".");
    }
    return found.objectiveValue();
  }

  private static void requireOptimumOfOnePlan(Sites sites, int cars) {
    Fleet.Builder fleet = Fleet.builder();
    Circuits.Builder wiring = Circuits.builder();
    for (int site = 0; site < sites.limitsKw.length; site++) {
      String name = "site " + site;
      wiring.add(name, null, sites.limitsKw[site]);
      logOf(site, cars)
          .forEach(
              car ->
                  fleet.add(
                      Session.builder(name + car.id())
                          .arrival(car.arrival())
                          .departure(car.departure())
                          .energyKwh(car.energyKwh())
                          .minEnergyKwh(car.minEnergyKwh())
                          .maxPowerKw(car.maxPowerKw())
                          .circuit(name)
                          .build()));
    }
    double planned =
        Planner.standard()
            .plan(
                PlanRequest.builder(fleet.build(), DAY)
                    .goal(sites.goal().circuits(wiring.build()).build())
                    .build())
            .objectiveValue();
    double optimised = optimum(sites);
    if (Math.abs(optimised - planned) > 1e-6 * Math.abs(planned)) {
      throw new IllegalStateException(
          "The aggregates cost " + optimised + ", and one plan " + planned + ".");
    }
  }
}
