package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.solver.Solver;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantLimits;
import org.flexhedra.service.capacity.BudgetedSolver;
import org.flexhedra.service.capacity.HeavyWork;
import org.flexhedra.service.capacity.RequestRates;
import org.flexhedra.service.plans.PlanState;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CapacityTest extends InMemory {
  private static final long MB = 1 << 20;
  private final CompletableFuture<Void> gate = new CompletableFuture<>();

  private String submit(Tenant tenant, String log, String request) {
    return plans.submit(tenant, fleet(tenant, log), options(request), "").toString();
  }

  private CompletableFuture<Boolean> work() {
    return aside(
        () -> {
          workers.work();
          return true;
        });
  }

  private static String cars(int count) {
    return HEADER
        + IntStream.range(0, count)
            .mapToObj(car -> car + ",2026-01-15T00:00,2026-01-16T00:00,10,10\n")
            .collect(Collectors.joining());
  }

  @AfterEach
  void open() {
    gate.complete(null);
  }

  @Test
  void largePlanWaitsForMemoryWhileASmallOnePassesIt() {
    Tenant large = tenant(TenantLimits.USUAL);
    Tenant small = tenant(TenantLimits.USUAL);
    String waiting = submit(large, cars(15_000), "{'step': '15m'}");
    String passing = submit(small, cars(200), "{'step': '15m'}");
    CompletableFuture<Void> holder = aside(() -> memory.with(85 * MB, gate::join));
    await(() -> memory.reservedBytes() > 0);
    CompletableFuture<Boolean> worker = work();
    await(() -> memory.waiting() == 1);
    workers.work();
    assertThat(List.of(plans.find(large, waiting).state(), plans.find(small, passing).state()))
        .containsExactly(PlanState.RUNNING, PlanState.DONE);
    gate.complete(null);
    CompletableFuture.allOf(holder, worker).join();
    assertThat(plans.find(large, waiting).state()).isEqualTo(PlanState.DONE);
    assertThat(memory.reservedBytes()).isZero();
  }

  @Test
  void planThatCanNeverFitFailsWithTheFigures() {
    Tenant tenant = tenant(TenantLimits.USUAL);
    String plan = submit(tenant, cars(10_000), "{'step': '1m'}");
    workers.work();
    assertThat(plans.find(tenant, plan).error())
        .matches("This plan would take about \\d+ MB, and the service can give it 90 MB.*");
  }

  @Test
  void memoryOutsideTheHeapIsReservedOrRefused() {
    Solver hungry =
        new Solver() {
          @Override
          public String name() {
            return "hungry";
          }

          @Override
          public String description() {
            return "";
          }

          @Override
          public long bytesOutsideHeap(Program.Size size) {
            return (size.variables() + 60) * MB;
          }

          @Override
          public Answer solve(Program program, Duration timeLimit) {
            gate.join();
            return Answer.of(Answer.Status.INFEASIBLE);
          }
        };
    Solver budgeted = new BudgetedSolver(hungry, memory);
    assertThat(
            List.of(
                budgeted.canTake(new Program.Size(1, 1, 1, false)),
                budgeted.canTake(new Program.Size(50, 1, 1, false))))
        .containsExactly(true, false);
    List<CompletableFuture<Answer>> both =
        Stream.generate(
                () -> aside(() -> budgeted.solve(Program.builder().build(), Duration.ofHours(1))))
            .limit(2)
            .toList();
    await(() -> memory.waiting() == 1);
    gate.complete(null);
    assertThat(both).allMatch(answer -> answer.join().status() == Answer.Status.INFEASIBLE);
  }

  @Test
  void heavyWorkOfOneTenantWaitsOnlyForItsOwn() {
    HeavyWork heavy = new HeavyWork();
    UUID busy = UUID.randomUUID();
    AtomicInteger started = new AtomicInteger();
    List<CompletableFuture<Void>> many =
        Stream.generate(
                () ->
                    heavy
                        .run(
                            busy,
                            () -> {
                              started.incrementAndGet();
                              return gate.join();
                            })
                        .toCompletableFuture())
            .limit(67)
            .toList();
    await(() -> started.get() == 2);
    assertThat(heavy.run(UUID.randomUUID(), started::get).toCompletableFuture().join())
        .isEqualTo(2);
    assertThatThrownBy(many.get(66)::join).hasMessageContaining("Send fewer at once");
    gate.complete(null);
    many.subList(0, 66).forEach(CompletableFuture::join);
    assertThat(started).hasValue(66);
  }

  @Test
  void rateAllowsASecondsWorthAndRefillsEvenly() {
    AtomicLong nanos = new AtomicLong(-5);
    RequestRates rates = new RequestRates(nanos::get);
    Tenant limited = tenant(new TenantLimits(1, 1, 1, 1, 4));
    IntStream.range(0, 4).forEach(again -> rates.admit(limited));
    assertRefused(ErrorKind.RATE_LIMITED, "is 4", () -> rates.admit(limited));
    nanos.addAndGet(250_000_000);
    rates.admit(limited);
    assertRefused(ErrorKind.RATE_LIMITED, "is 4", () -> rates.admit(limited));
  }
}
