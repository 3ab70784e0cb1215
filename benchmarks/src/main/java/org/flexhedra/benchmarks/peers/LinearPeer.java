package org.flexhedra.benchmarks.peers;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPModelRequest;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverResponseStatus;
import com.google.ortools.linearsolver.MPVariableProto;
import java.util.Arrays;
import java.util.List;
import org.flexhedra.benchmarks.work.Workload;

/** Prices and a limit as the per-car LP, on the solvers that come with OR-Tools. */
public enum LinearPeer {
  HIGHS(
      MPModelRequest.SolverType.HIGHS_LINEAR_PROGRAMMING,
      "solver=ipm\nrun_crossover=off\noutput_flag=false"),
  HIGHS_SIMPLEX(
      MPModelRequest.SolverType.HIGHS_LINEAR_PROGRAMMING, "solver=simplex\noutput_flag=false"),
  GLOP(MPModelRequest.SolverType.GLOP_LINEAR_PROGRAMMING, ""),
  PDLP(
      MPModelRequest.SolverType.PDLP_LINEAR_PROGRAMMING,
      """
      num_threads: %d
      # Looser criteria leave cars short of their energy.
      termination_criteria {
        optimality_norm: OPTIMALITY_NORM_L_INF_COMPONENTWISE
        simple_optimality_criteria { eps_optimal_relative: 1e-7 eps_optimal_absolute: 1e-7 }
      }
      """
          .formatted(Runtime.getRuntime().availableProcessors()));

  private final MPModelRequest.SolverType type;
  private final String settings;

  LinearPeer(MPModelRequest.SolverType type, String settings) {
    this.type = type;
    this.settings = settings;
  }

  /** The cost of the verified optimum. */
  public double solve(Workload work) {
    if (ProgramPeer.serves(work)) {
      return ProgramPeer.solve(work, this);
    }
    Network network = new Network(work);
    return network.verifiedCost(optimum(model(network))::getVariableValue);
  }

  /** The optimum of any LP. */
  public MPSolutionResponse optimum(MPModelProto.Builder model) {
    Loader.loadNativeLibraries();
    MPSolutionResponse answer =
        MPSolver.solveWithProto(
            MPModelRequest.newBuilder()
                .setModel(model)
                .setSolverType(type)
                .setSolverSpecificParameters(settings)
                .build());
    if (answer.getStatus() != MPSolverResponseStatus.MPSOLVER_OPTIMAL) {
      throw new IllegalStateException(
          this + " ended as " + answer.getStatus() + ". " + answer.getStatusStr());
    }
    return answer;
  }

  private static MPModelProto.Builder model(Network network) {
    MPModelProto.Builder model = MPModelProto.newBuilder();
    List<MPConstraintProto.Builder> limits =
        Arrays.stream(network.limit)
            .mapToObj(
                joules ->
                    MPConstraintProto.newBuilder().setUpperBound(joules / Network.JOULES_PER_KWH))
            .toList();
    for (int car = 0; car < network.cars; car++) {
      double needKwh = network.need[car] / Network.JOULES_PER_KWH;
      MPConstraintProto.Builder energy =
          MPConstraintProto.newBuilder().setLowerBound(needKwh).setUpperBound(needKwh);
      for (int arc = network.arcsBefore[car]; arc < network.arcsBefore[car + 1]; arc++) {
        int step = network.step(car, arc);
        model.addVariable(
            MPVariableProto.newBuilder()
                .setLowerBound(0)
                .setUpperBound(network.capacity[arc] / Network.JOULES_PER_KWH)
                .setObjectiveCoefficient(network.prices[step] + network.riskOf(arc)));
        energy.addVarIndex(arc).addCoefficient(1);
        limits.get(step).addVarIndex(arc).addCoefficient(1);
      }
      model.addConstraint(energy);
    }
    limits.forEach(model::addConstraint);
    return model;
  }
}
