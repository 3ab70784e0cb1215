package org.flexhedra.domain.solver;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.flexhedra.domain.InvalidInputException;

/** The backends that can be chosen by name. */
public final class Solvers {
  /** The name of the backend that runs when none is chosen. */
  public static final String DEFAULT = "ojalgo";

  private final List<Solver> all;

  private Solvers(List<Solver> all) {
    this.all = all;
  }

  /** The backends on the class path, the default first. */
  public static Solvers installed() {
    try {
      return of(
          ServiceLoader.load(Solver.class).stream().map(ServiceLoader.Provider::get).toList());
    } catch (ServiceConfigurationError | LinkageError broken) {
      throw new InvalidInputException(
          "A solver's jar cannot be loaded: "
              + broken.getMessage()
              + (broken.getCause() == null ? "" : " (" + broken.getCause() + ")")
              + ". Mend or remove it.",
          broken);
    }
  }

  /** These backends, which must have distinct names. */
  public static Solvers of(List<? extends Solver> solvers) {
    Map<String, Solver> byName =
        new TreeMap<>(
            Comparator.comparing((String name) -> !name.equals(DEFAULT))
                .thenComparing(name -> name));
    for (Solver solver : solvers) {
      if (byName.put(solver.name(), solver) != null) {
        throw new InvalidInputException(
            "Two solvers are called \"" + solver.name() + "\". Remove the jar of one.");
      }
    }
    return new Solvers(List.copyOf(byName.values()));
  }

  /** Every backend, whether it can run or not. */
  public List<Solver> all() {
    return all;
  }

  /**
   * The backend of this name, in any letter case. No other ever stands in for it.
   *
   * @throws InvalidInputException if there is none, or it cannot run here
   */
  public Solver named(String name) {
    for (Solver solver : all) {
      if (solver.name().equalsIgnoreCase(name)) {
        solver
            .unavailableReason()
            .ifPresent(
                reason -> {
                  throw new InvalidInputException(
                      "The solver " + solver.name() + " is unavailable. " + reason);
                });
        return solver;
      }
    }
    throw new InvalidInputException(
        "Unknown solver \""
            + name
            + "\". "
            + (all.isEmpty()
                ? "None is installed: add flexhedra-solver-ojalgo to the class path."
                : all.stream()
                    .map(Solver::name)
                    .collect(Collectors.joining(", ", "Available: ", "."))));
  }
}
