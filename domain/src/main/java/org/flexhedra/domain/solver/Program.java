package org.flexhedra.domain.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.internal.Vectors;

/**
 * A sparse linear or convex quadratic program: minimise the costs and products of bounded
 * variables, while each row's weighted sum stays within its bounds. Any bound may be infinite. A
 * program never changes.
 */
public final class Program {
  private final double[] costs;
  private final double[] lower;
  private final double[] upper;
  private final List<Product> products;
  private final List<Row> rows;

  private Program(Builder builder) {
    costs = Arrays.copyOf(builder.costs, builder.variables);
    lower = Arrays.copyOf(builder.lower, builder.variables);
    upper = Arrays.copyOf(builder.upper, builder.variables);
    products = List.copyOf(builder.products);
    rows = List.copyOf(builder.rows);
  }

  /** Starts an empty program. */
  public static Builder builder() {
    return new Builder();
  }

  /** The number of variables, which count from 0. */
  public int variables() {
    return costs.length;
  }

  /** A variable's linear cost. */
  public double cost(int variable) {
    return costs[variable];
  }

  /** A variable's lower bound. */
  public double lower(int variable) {
    return lower[variable];
  }

  /** A variable's upper bound. */
  public double upper(int variable) {
    return upper[variable];
  }

  /** The objective's quadratic terms, which together are convex. A linear program has none. */
  public List<Product> products() {
    return products;
  }

  /** The constraints. */
  public List<Row> rows() {
    return rows;
  }

  /** How large the program is. */
  public Size size() {
    return new Size(
        variables(), rows.size(), rows.stream().mapToLong(Row::terms).sum(), !products.isEmpty());
  }

  /** The objective at these values. */
  public double objective(double[] values) {
    double sum = Vectors.dot(costs, values);
    for (Product product : products) {
      sum += product.factor * values[product.first] * values[product.second];
    }
    return sum;
  }

  /**
   * The most by which these values break a bound, as a share of that bound's terms if they are
   * above 1.
   */
  public double violation(double[] values) {
    double worst = 0;
    for (int variable = 0; variable < variables(); variable++) {
      double value = values[variable];
      worst =
          Math.max(
              worst,
              Math.max(lower[variable] - value, value - upper[variable])
                  / Math.max(1, Math.abs(value)));
    }
    for (Row row : rows) {
      double sum = row.sum(values);
      double size = 1;
      for (int term = 0; term < row.terms(); term++) {
        size = Math.max(size, Math.abs(row.factors[term] * values[row.variables[term]]));
      }
      worst = Math.max(worst, Math.max(row.lower - sum, sum - row.upper) / size);
    }
    return worst;
  }

  /**
   * A term of the objective: a factor times two variables, which may be the same one.
   *
   * @param first the lesser variable
   * @param second the greater variable
   * @param factor what their product is multiplied by
   */
  public record Product(int first, int second, double factor) {}

  /**
   * The measures by which a solver judges whether it can take a program.
   *
   * @param variables the number of variables
   * @param rows the number of constraints
   * @param terms the number of terms in all rows
   * @param quadratic whether the objective has products
   */
  public record Size(long variables, long rows, long terms, boolean quadratic) {}

  /** A constraint: a weighted sum of distinct variables, between two bounds. */
  public static final class Row {
    private final double lower;
    private final double upper;
    private final int[] variables;
    private final double[] factors;

    private Row(double lower, double upper, int[] variables, double[] factors) {
      this.lower = lower;
      this.upper = upper;
      this.variables = variables.clone();
      this.factors = factors.clone();
    }

    /** The least that the sum may be. */
    public double lower() {
      return lower;
    }

    /** The most that the sum may be. */
    public double upper() {
      return upper;
    }

    /** The number of terms, which count from 0. */
    public int terms() {
      return variables.length;
    }

    /** A term's variable. */
    public int variable(int term) {
      return variables[term];
    }

    /** A term's factor. */
    public double factor(int term) {
      return factors[term];
    }

    /** The size of the largest factor, or 1 if there is none: what to divide the row by. */
    public double scale() {
      double largest = Vectors.maxAbs(factors);
      return largest > 0 ? largest : 1;
    }

    /** The sum at these values of all variables. */
    public double sum(double[] values) {
      double sum = 0;
      for (int term = 0; term < variables.length; term++) {
        sum += factors[term] * values[variables[term]];
      }
      return sum;
    }
  }

  /**
   * Collects a program. It throws {@link IllegalArgumentException} for what cannot be part of one.
   */
  public static final class Builder {
    private double[] costs = {};
    private double[] lower = {};
    private double[] upper = {};
    private int variables;
    private final List<Product> products = new ArrayList<>();
    private final List<Row> rows = new ArrayList<>();

    private Builder() {}

    /** Adds a variable, and returns its number. */
    public int variable(double lowerBound, double upperBound, double cost) {
      requireBounds(lowerBound, upperBound);
      if (variables == costs.length) {
        costs = Arrays.copyOf(costs, 2 * variables + 16);
        lower = Arrays.copyOf(lower, costs.length);
        upper = Arrays.copyOf(upper, costs.length);
      }
      costs[variables] = finite(cost);
      lower[variables] = lowerBound;
      upper[variables] = upperBound;
      return variables++;
    }

    /** Adds a factor times two variables to the objective. */
    public Builder product(int first, int second, double factor) {
      if (finite(factor) != 0) {
        products.add(
            new Product(known(Math.min(first, second)), known(Math.max(first, second)), factor));
      }
      return this;
    }

    /** Adds a constraint on distinct variables, each with its factor. */
    public Builder row(double lowerBound, double upperBound, int[] terms, double... factors) {
      requireBounds(lowerBound, upperBound);
      if (terms.length != factors.length) {
        throw new IllegalArgumentException(
            "A row has " + terms.length + " variables but " + factors.length + " factors.");
      }
      for (int term = 0; term < terms.length; term++) {
        known(terms[term]);
        finite(factors[term]);
      }
      rows.add(new Row(lowerBound, upperBound, terms, factors));
      return this;
    }

    /** The program as it stands. */
    public Program build() {
      return new Program(this);
    }

    private int known(int variable) {
      if (variable < 0 || variable >= variables) {
        throw new IllegalArgumentException("There is no variable " + variable + ". Add it first.");
      }
      return variable;
    }

    private static double finite(double value) {
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException("A cost or factor is " + value + ". Give a finite one.");
      }
      return value;
    }

    private static void requireBounds(double lower, double upper) {
      if (!(lower <= upper
          && lower < Double.POSITIVE_INFINITY
          && upper > Double.NEGATIVE_INFINITY)) {
        throw new IllegalArgumentException("No number lies from " + lower + " to " + upper + ".");
      }
    }
  }
}
