package org.flexhedra.domain.internal.model.site;

import java.util.Arrays;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.options.Option;

/** Looks up the circuit that feeds each car, and the cars that each circuit feeds. */
public final class CarCircuits {
  public final Circuits tree;

  /** Each car's own circuit. */
  public final int[] circuit;

  private final int[] byCircuit;
  private final int[] carsBefore;

  public CarCircuits(Circuits tree, Cars cars) {
    this.tree = tree;
    circuit = new int[cars.size];
    carsBefore = new int[tree.size() + 1];
    for (int car = 0; car < cars.size; car++) {
      circuit[car] = circuitOf(tree, cars.fleet, cars.session[car]);
      carsBefore[circuit[car] + 1]++;
    }
    Arrays.parallelPrefix(carsBefore, Integer::sum);
    int[] next = carsBefore.clone();
    byCircuit = new int[cars.size];
    for (int car = 0; car < cars.size; car++) {
      byCircuit[next[circuit[car]]++] = car;
    }
  }

  /** A session's circuit. With no circuits, what it names is ignored. */
  public static int circuitOf(Circuits tree, Fleet fleet, int index) {
    if (tree.size() == 1 || !(fleet.detail(index, Detail.CIRCUIT) instanceof String name)) {
      return Circuits.CONNECTION;
    }
    int circuit = tree.numberOf(name);
    return circuit < 0 ? circuitOf(tree, fleet.session(index)) : circuit;
  }

  /** The same for a session on its own. */
  public static int circuitOf(Circuits tree, Session session) {
    String name = tree.size() == 1 ? "" : session.circuit().orElse("");
    int circuit = tree.numberOf(name);
    if (circuit < 0) {
      throw new InvalidInputException(
          "Session "
              + session.id()
              + (session.line() > 0 ? ", on line " + session.line() + "," : "")
              + " has the circuit \""
              + name
              + "\", which is not in "
              + Option.CIRCUITS
              + ". Add it there, or leave the session's circuit empty for the connection.");
    }
    return circuit;
  }

  /** The cars on a circuit itself. */
  public int[] on(int own) {
    return Arrays.copyOfRange(byCircuit, carsBefore[own], carsBefore[own + 1]);
  }

  /** The cars on a circuit and on all below it. */
  public int[] under(int own) {
    return Arrays.copyOfRange(byCircuit, carsBefore[own], carsBefore[tree.end(own)]);
  }
}
