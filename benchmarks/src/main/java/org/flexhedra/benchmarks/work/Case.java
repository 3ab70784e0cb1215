package org.flexhedra.benchmarks.work;

import java.util.List;

/** One piece of work, by its sizes. */
public record Case(Task task, Population population, int cars, int steps) {
  /** The case that {@link #arguments} describe. */
  public static Case parse(List<String> arguments) {
    return new Case(
        Task.valueOf(arguments.get(0)),
        Population.valueOf(arguments.get(1)),
        Integer.parseInt(arguments.get(2)),
        Integer.parseInt(arguments.get(3)));
  }

  public List<String> arguments() {
    return List.of(task.name(), population.name(), Integer.toString(cars), Integer.toString(steps));
  }

  /** The same work, on at most these sizes. */
  public Case atMost(int mostCars, int mostSteps) {
    return new Case(task, population, Math.min(cars, mostCars), Math.min(steps, mostSteps));
  }
}
