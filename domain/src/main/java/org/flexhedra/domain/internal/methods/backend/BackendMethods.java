package org.flexhedra.domain.internal.methods.backend;

import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.optimise.BoundedLoad;
import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.internal.methods.optimise.SeparableSolver;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Certificate;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.Tracking;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.jspecify.annotations.Nullable;

/**
 * Finds the fleet's best total energy in each time step with an external solver of linear and
 * quadratic programs, the <em>backend</em>. It is the entry to the three planning methods that work
 * that way: {@code facets}, {@code lifted} and {@code direct}.
 *
 * <p>It runs the method, and adds a certificate that bounds how far the load can be from the
 * optimum. A method gives no load if a limit is too low.
 */
public final class BackendMethods {
  private static final Duration TIME_FOR_THE_PROOF = Duration.ofMillis(400);

  private final TotalLoadProgram totals;
  private final SeparableSolver separable;
  private final Backend backend;

  public BackendMethods(StepGoal goal, Envelope fleet, SeparableSolver separable, Backend backend) {
    Tracking tracking = goal.terms.tracking();
    if (tracking != null && !tracking.fitsAProgram() && goal.goal.rampKw().isPresent()) {
      throw new InvalidInputException(
          Option.NORM
              + " "
              + Numbers.plain(tracking.norm())
              + " cannot be served with a ramp, as it is no linear or quadratic program. Give"
              + " "
              + Option.NORM
              + " 1, 2 or inf, or leave out "
              + Option.RAMP
              + ".");
    }
    this.totals = new TotalLoadProgram(goal, fleet);
    this.separable = separable;
    this.backend = backend;
  }

  public Optional<BoundedLoad> facets(DoubleConsumer progress) {
    if (PeakSearch.suits(totals.goal)) {
      return relaxed()
          .map(
              relaxed ->
                  new PeakSearch(totals.goal, totals.fleet, separable, backend, relaxed.solution())
                      .run(progress, () -> backend.deadline.leavingAtLeast(TIME_FOR_THE_PROOF)));
    }
    FacetsMethod facets = new FacetsMethod(totals, separable, backend);
    return relaxed().map(relaxed -> certify(facets.run(relaxed.solution(), progress), relaxed));
  }

  public Optional<BoundedLoad> direct(Cars cars, Network network) {
    return solve(new Direct(cars, network, totals.unitKwh), cars, "direct")
        .map(load -> requireWithin(network, load));
  }

  private BoundedLoad requireWithin(Network network, BoundedLoad load) {
    if (!network.keeps(
        network.loadKwh(Objects.requireNonNull(load.solution().energies)),
        StepGoal.LOAD_TOLERANCE * totals.unitKwh)) {
      throw backend.noPlan(
          load.solution().timedOut ? Answer.Status.TIME_LIMIT : Answer.Status.NUMERICAL_TROUBLE,
          totals.goal);
    }
    return load;
  }

  public Optional<BoundedLoad> lifted(@Nullable Cars cars) {
    return solve(new Lifted(totals.fleet, cars), cars, "lifted");
  }

  /**
   * The optimum without the demand charge and the ramp. It also shows whether the limit can be met.
   */
  private Optional<BoundedLoad> relaxed() {
    return BoundedLoad.separable(
        totals.goal, totals.fleet, separable, backend.deadline, share -> {});
  }

  private Optional<BoundedLoad> solve(Formulation form, @Nullable Cars cars, String method) {
    Program.Size own = totals.program.size();
    Program.Size added = form.size();
    backend.requireFits(
        new Program.Size(
            own.variables() + added.variables(),
            own.rows() + added.rows() + totals.steps,
            own.terms() + added.terms() + totals.steps,
            own.quadratic()),
        method,
        "Use "
            + Option.METHOD
            + " "
            + (totals.goal.couplesSteps() ? "facets" : "auto")
            + ", which gives the same optimum, or another "
            + Option.SOLVER
            + ".");
    return relaxed().map(relaxed -> solve(form, cars, relaxed));
  }

  private BoundedLoad solve(Formulation form, @Nullable Cars cars, BoundedLoad relaxed) {
    Program.Builder program = totals.start();
    StepSums sums = new StepSums(program, totals.steps, totals.unitKwh);
    form.addTo(program, sums);
    sums.finish();
    Answer answer = backend.solve(program.build());
    double[] values = answer.values();
    FoundLoad load = null;
    boolean hasValues = values.length > 0 && answer.status() != Answer.Status.INFEASIBLE;
    if (hasValues && cars != null) {
      StepEnergies energies = form.energies(cars, values);
      BackendRoundingRepair.all(energies);
      load =
          new FoundLoad(energies.loadKwh(), relaxed.solution().multipliers, false, null, energies);
    } else if (hasValues) {
      // With no cars at hand, the load's projection on the fleet gives its dispatch.
      double[] energyKwh = Vectors.scaled(Arrays.copyOf(values, totals.steps), totals.unitKwh);
      load =
          separable
              .solve(
                  SeparableCost.distanceTo(energyKwh, totals.goal.roomKwh),
                  backend.deadline,
                  share -> {})
              .orElse(null);
    }
    return certify(new BackendResult(answer.status(), load, answer.duals()), relaxed);
  }

  private BoundedLoad certify(BackendResult attempt, BoundedLoad relaxed) {
    StepGoal goal = totals.goal;
    FoundLoad load = attempt.load;
    if (load == null || !goal.allows(load.energyKwh, totals.unitKwh)) {
      throw backend.noPlan(attempt.status, goal);
    }
    Certificate certificate =
        goal.couplesSteps()
            ? totals.certify(
                load.energyKwh,
                attempt.duals,
                separable,
                backend.deadline.leavingAtLeast(TIME_FOR_THE_PROOF))
            : null;
    if (certificate == null || goal.terms.peaks().isEmpty()) {
      Certificate ofRelaxed =
          relaxed
              .certificate()
              .plus(
                  goal.value(load.energyKwh, totals.fleet)
                      - goal.value(relaxed.solution().energyKwh, totals.fleet));
      certificate = certificate == null ? ofRelaxed : certificate.or(ofRelaxed);
    }
    boolean timedOut = attempt.status == Answer.Status.TIME_LIMIT || backend.deadline.passed();
    return new BoundedLoad(
        new FoundLoad(load.energyKwh, load.multipliers, timedOut, load.dispatch, load.energies),
        certificate);
  }
}
