package org.flexhedra.solver.clarabel;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;

/** A program as Clarabel takes it: equalities first, and then one row for each finite bound. */
final class ConicForm {
  private final Program program;
  private final double farBound;
  private final double valueUnit;
  private final Entries constraints = new Entries();
  // For each conic row that came from a program's row: that row, and the factor between them.
  private final Entries origins = new Entries();
  private final DoubleStream.Builder bounds = DoubleStream.builder();
  private final int equalities;
  private int rows;

  /**
   * Leaves out inequalities that are slacker than {@code farBound} at 0, and counts values in
   * {@code valueUnit}.
   */
  ConicForm(Program program, double farBound, double valueUnit) {
    this.program = program;
    this.farBound = farBound;
    this.valueUnit = valueUnit;
    addAll(true);
    equalities = rows;
    addAll(false);
  }

  private void addAll(boolean equal) {
    for (int index = 0; index < program.rows().size(); index++) {
      Program.Row row = program.rows().get(index);
      if ((row.lower() == row.upper()) == equal) {
        addRow(index, 1, row.upper(), equal);
        if (!equal) {
          addRow(index, -1, row.lower(), false);
        }
      }
    }
    for (int variable = 0; variable < program.variables(); variable++) {
      if ((program.lower(variable) == program.upper(variable)) == equal) {
        addBound(variable, 1, program.upper(variable), equal);
        if (!equal) {
          addBound(variable, -1, program.lower(variable), false);
        }
      }
    }
  }

  private void addRow(int index, int sign, double bound, boolean equal) {
    Program.Row row = program.rows().get(index);
    double scale = sign / row.scale();
    if (equal || scale * bound < farBound) {
      for (int term = 0; term < row.terms(); term++) {
        constraints.add(rows, row.variable(term), scale * row.factor(term));
      }
      origins.add(rows++, index, scale);
      bounds.add(scale * bound / valueUnit);
    }
  }

  private void addBound(int variable, int sign, double bound, boolean equal) {
    if (equal || sign * bound < farBound) {
      constraints.add(rows++, variable, sign);
      bounds.add(sign * bound / valueUnit);
    }
  }

  /** Solves the form, which can be done once, and gives the answer in the program's terms. */
  Answer solve(double seconds) {
    double[] costs = new double[program.variables()];
    Arrays.setAll(costs, program::cost);
    double largest = Vectors.maxAbs(costs);
    for (Program.Product product : program.products()) {
      largest = Math.max(largest, Math.abs(product.factor()) * valueUnit);
    }
    double costUnit = largest > 0 ? largest : 1;
    Entries quadratic = new Entries();
    for (Program.Product product : program.products()) {
      int times = product.first() == product.second() ? 2 : 1;
      quadratic.add(
          product.first(), product.second(), times * product.factor() * valueUnit / costUnit);
    }
    double[] values = new double[costs.length];
    double[] conicDuals = new double[rows];
    int outcome =
        Binding.solve(
            quadratic.trimmed(),
            Vectors.scaled(costs, 1 / costUnit),
            constraints.trimmed(),
            bounds.build().toArray(),
            equalities,
            seconds,
            values,
            conicDuals);
    double[] duals = new double[program.rows().size()];
    origins.trimmed();
    for (int origin = 0; origin < origins.rows.length; origin++) {
      duals[origins.columns[origin]] +=
          origins.values[origin] * conicDuals[origins.rows[origin]] * costUnit;
    }
    return Answer.of(Binding.OUTCOMES.get(outcome), Vectors.scaled(values, valueUnit), duals);
  }
}
