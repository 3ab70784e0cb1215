package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.application.Bill;
import org.flexhedra.application.Plan;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.Profiles;
import org.flexhedra.application.Status;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.formats.internal.proof.FolderAudit;
import org.flexhedra.formats.internal.proof.Verdict;
import org.flexhedra.formats.ocpp.OcppPayloads;
import org.flexhedra.formats.ocpp.StoredPlan;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.RunNotes;
import org.junit.jupiter.api.Test;

/**
 * Combines every option on small awkward sites, and follows each plan through its files to its
 * chargers. Most faults lie between two features, so each new option belongs in {@link AnyPlan}.
 */
class EveryOptionTest {
  // For a longer hunt, run with -Dseeds=10. For one site, with -Dseed=123. For the sites with one
  // option, as with -Dtrait=trips.
  private static final int SEEDS = 500 * Integer.getInteger("seeds", 1);
  private static final Integer ONLY_SEED = Integer.getInteger("seed");
  private static final String ONLY_TRAIT = System.getProperty("trait", "");

  private final Set<String> seen = new TreeSet<>();
  private final List<String> flaws = new ArrayList<>();
  private int hardPlans;
  private int refusedPayloads;

  @Test
  void plansAreVerifiedAndTheirPayloadsKeepEveryHardLimit() throws IOException {
    for (int seed = 0; seed < SEEDS; seed++) {
      AnyPlan site = new AnyPlan(seed, false);
      Plan plan =
          (ONLY_SEED == null || ONLY_SEED == seed) && site.traits.toString().contains(ONLY_TRAIT)
              ? site.plan().orElse(null)
              : null;
      if (plan != null) {
        String name = seed + " " + site.traits + " " + plan.status() + ": ";
        check(site, plan, flaw -> flaws.add(name + flaw + "\n"));
        seen.addAll(site.traits);
        seen.add(plan.status().name());
        seen.add("by " + plan.method());
        seen.add(plan.expected().isPresent() ? "stand-ins" : "");
      }
    }

    assertThat(String.join("", flaws)).isEmpty();
    assertThat(refusedPayloads).isLessThan(hardPlans / 20);
    assertThat(seen)
        .contains("by SPLIT", "by FLOW", "by FACETS", "by INTERIOR", "by DIRECT", "by LIFTED")
        .contains("PARTIAL", "FEASIBLE", "stand-ins", "hedge", "hard limit", "previous")
        .contains("odd seconds", "battery", "export limit", "minimum power")
        .contains(
            "trips and curves",
            "priorities",
            "tariff",
            "firm generation",
            "amperes",
            "position",
            "sold reserve",
            "reserve price");
  }

  /** The multipliers of such plans can be so large that the files' last decimal moves the bound. */
  @Test
  void plansUnderFusesThatAreTooSmallAreVerified() throws IOException {
    int partial = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      AnyPlan site = new AnyPlan(seed, true);
      site.circuitA.replaceAll((circuit, amperes) -> amperes / 3);
      Plan plan =
          site.circuitA.isEmpty()
              ? null
              : site.plan().filter(found -> found.status() == Status.PARTIAL).orElse(null);
      if (plan != null) {
        partial++;
        Map<String, byte[]> bytes = filesOf(plan);
        assertThat(FolderAudit.of(name -> Input.ofBytes(name, bytes.get(name)), bytes::containsKey))
            .as(seed + " " + site.traits)
            .isInstanceOf(Verdict.Holds.class);
      }
    }
    assertThat(partial).isGreaterThan(30);
  }

  @Test
  void plansWhoseTimeHasRunOutAreVerified() throws IOException {
    int inHaste = 0;
    for (int seed = 0; seed < SEEDS; seed += 2) {
      AnyPlan site = new AnyPlan(seed, false);
      Plan plan =
          ONLY_SEED == null || ONLY_SEED == seed
              ? site.plan(request -> request.timeLimit(Duration.ofNanos(1))).orElse(null)
              : null;
      String name = seed + " " + site.traits + ": ";
      if (plan != null) {
        inHaste +=
            plan.warnings().stream()
                    .anyMatch(warning -> warning.contains("as soon as the limits allow"))
                ? 1
                : 0;
        Map<String, byte[]> bytes = filesOf(plan);
        if (FolderAudit.of(file -> Input.ofBytes(file, bytes.get(file)), bytes::containsKey)
            instanceof Verdict.Fails verdict) {
          flaws.add(name + verdict.problem() + "\n");
        }
      } else if (ONLY_SEED == null
          && !site.traits.contains("ramp")
          && new AnyPlan(seed, false).plan().isPresent()) {
        flaws.add(name + "no plan\n");
      }
    }
    assertThat(String.join("", flaws)).isEmpty();
    assertThat(inHaste).isGreaterThan(SEEDS / 10);
  }

  private void check(AnyPlan site, Plan plan, Consumer<String> flaw) throws IOException {
    Map<String, byte[]> bytes = filesOf(plan);
    Function<String, Input> files = name -> Input.ofBytes(name, bytes.get(name));
    if (FolderAudit.of(files, bytes::containsKey) instanceof Verdict.Fails verdict) {
      flaw.accept(verdict.problem());
    }
    plan.load()
        .bill()
        .ifPresent(
            bill -> {
              double billed =
                  bill.items().stream()
                      .filter(
                          item ->
                              item.kind() == Bill.Kind.ENERGY || item.kind() == Bill.Kind.DEMAND)
                      .mapToDouble(Bill.Item::amount)
                      .sum();
              if (Math.abs(billed + plan.load().wearCost() - plan.load().cost().orElseThrow())
                  > 1e-9) {
                flaw.accept("the bill's items do not add up to the cost");
              }
            });
    plan.sessionCosts()
        .filter(costs -> !site.traits.contains("position"))
        .ifPresent(
            costs -> {
              double billed =
                  plan.baseline().bill().orElseThrow().items().stream()
                      .filter(item -> item.kind() == Bill.Kind.ENERGY)
                      .mapToDouble(Bill.Item::amount)
                      .sum();
              if (Math.abs(
                      IntStream.range(0, costs.size()).mapToDouble(costs::baselineCost).sum()
                          - billed)
                  > 1e-6) {
                flaw.accept("the sessions' uncontrolled costs do not add up to the bill's");
              }
            });
    Map<String, List<Run>> stored = StoredPlan.schedules(files);
    int changed =
        site.plan(request -> request.previous(stored)).orElseThrow().changed().orElseThrow();
    if (changed > 0) {
      flaw.accept("planning the same input again changes " + changed + " schedules");
    }
    if (site.traits.contains("hard limit")) {
      hardPlans++;
      checkPayloads(site, plan, files, flaw);
    }
    if (site.traits.contains("previous") && !site.traits.contains("margin")) {
      checkShares(plan, site.plan(request -> request.previous(Map.of())).orElseThrow(), flaw);
    }
  }

  /** Keeping earlier schedules must leave no car much shorter than a fresh plan would. */
  private static void checkShares(Plan plan, Plan fresh, Consumer<String> flaw) {
    for (int car = 0; car < plan.schedules().size(); car++) {
      double dueKwh =
          Math.min(fresh.schedules().cars().leastKwh[car], fresh.schedules().energyKwh(car));
      // A vehicle may take its energy in another of its stays.
      boolean onlyCharges =
          plan.schedules().cars().maxDischargeKw(car) == 0
              && !plan.schedules().cars().isVehicle(car);
      if (onlyCharges && plan.schedules().energyKwh(car) < 0.99 * dueKwh - 0.01) {
        flaw.accept("keeping earlier schedules starves " + plan.schedules().session(car).id());
      }
    }
  }

  private static Map<String, byte[]> filesOf(Plan plan) throws IOException {
    Map<String, byte[]> files = new HashMap<>();
    for (Map.Entry<String, Content> file : PlanFiles.of(plan, new RunNotes()).entrySet()) {
      files.put(
          file.getKey(),
          file.getKey().equals(PlanFiles.REPORT) ? new byte[0] : bytesOf(file.getValue()));
    }
    return files;
  }

  private static byte[] bytesOf(Content content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    content.writeTo(bytes);
    return bytes.toByteArray();
  }

  private void checkPayloads(
      AnyPlan site, Plan plan, Function<String, Input> files, Consumer<String> flaw)
      throws IOException {
    boolean carsDischarge = site.fleet.canDischarge();
    boolean inAmps = !carsDischarge && site.random.nextBoolean();
    int periods = site.random.nextInt(4) == 0 && !carsDischarge ? 2 + site.random.nextInt(5) : 1024;
    Profiles profiles;
    try {
      profiles =
          Profiles.of(
              (site.random.nextBoolean() ? StoredPlan.read(files) : ProfileRequest.builder(plan))
                  .unit(inAmps ? ProfileRequest.Unit.A : ProfileRequest.Unit.W)
                  .maxPeriods(periods)
                  .build());
    } catch (InvalidInputException refusal) {
      // Only a battery, which no payload reaches, can leave chargers no way to keep a limit.
      refusedPayloads++;
      if (!site.traits.contains("battery")
          || (site.minPowerKw == 4.14 && !inAmps && periods == 1024)) {
        flaw.accept("the payloads are refused: " + refusal.getMessage());
      }
      return;
    }
    ObedientChargers chargers = new ObedientChargers(site);
    new String(bytesOf(new OcppPayloads(profiles, "2.1", null, null)), StandardCharsets.UTF_8)
        .lines()
        .forEach(line -> chargers.obey(Cli.json(line)));
    double lostKwh = 0;
    Schedules schedules = plan.schedules();
    for (int device = 0; device < schedules.size(); device++) {
      Session session = schedules.session(device);
      double plannedKwh = 0;
      for (Run run : schedules.runs(device)) {
        long from = run.start().getEpochSecond();
        long to = run.end().getEpochSecond();
        plannedKwh += run.powerKw() * (to - from) / 3600;
        if (session.id().equals("store")) {
          chargers.draw(session, from, to, run.powerKw());
        }
      }
      lostKwh += Math.max(0, plannedKwh - chargers.kwh.getOrDefault(session.id(), 0.0));
    }
    chargers.breach().ifPresent(breach -> flaw.accept("under the payloads, " + breach));
    if (lostKwh > profiles.lostKwh() + 1e-3) {
      flaw.accept("the payloads lose " + lostKwh + " kWh, and admit " + profiles.lostKwh());
    }
  }
}
