package org.flexhedra.domain.internal.methods.interior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.flexhedra.domain.internal.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CholeskyTest {
  private static final double ROUNDING = 1e-11;

  // Stands below the diagonal, where it would spoil the answer if it were read.
  private static final double UNREAD = Double.NaN;

  @Test
  void solvesASmallSystemFromItsUpperTriangle() {
    double[][] matrix = {{4, 2, 2}, {UNREAD, 5, 3}, {UNREAD, UNREAD, 6}};
    double[] rightSide = {4 - 4 + 6, 2 - 10 + 9, 2 - 6 + 18};

    new Cholesky(matrix).solve(rightSide);

    assertThat(rightSide).containsExactly(1, -2, 3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0x1p-52, -0x1p-52})
  void rowThatRepeatsAnotherUpToRoundingIsDropped(double rounding) {
    double[][] matrix = {{1, 1, 0}, {UNREAD, 1 + rounding, 0}, {UNREAD, UNREAD, 2}};
    double[] rightSide = {3, 3 + 1e-12, 4};

    new Cholesky(matrix).solve(rightSide);

    assertThat(rightSide).containsExactly(new double[] {3, 0, 2}, within(ROUNDING));
  }

  @Test
  void smallPivotIsKeptInARowThatIsSmallThroughout() {
    double[] rightSide = {1e20, 2e-20};

    new Cholesky(new double[][] {{1e20, 0}, {UNREAD, 1e-20}}).solve(rightSide);

    assertThat(rightSide).containsExactly(new double[] {1, 2}, within(ROUNDING));
  }

  @Test
  void solvingForTheIdentityGivesTheLowerTriangleOfTheInverse() {
    double[][] secondDifferences = {{2, -1, 0}, {UNREAD, 2, -1}, {UNREAD, UNREAD, 2}};
    double[][] sides = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

    new Cholesky(secondDifferences).solveLower(sides);

    assertLowerTriangle(sides, new double[][] {{0.75}, {0.5, 1}, {0.25, 0.5, 0.75}});
  }

  /**
   * The sizes and bands reach both the elimination of four rows at once and that of single rows.
   */
  @ParameterizedTest
  @CsvSource({"1,1", "5,5", "12,2", "23,7", "23,23", "40,13"})
  void recoversTheSolutionsThatRandomSystemsWereMadeFrom(int size, int widestBand) {
    Random random = new Random(size + widestBand);
    double[][] matrix = randomPositiveDefinite(size, widestBand, random);
    double[][] solutions = new double[size][];
    Arrays.setAll(solutions, row -> random.doubles(size, -1, 1).toArray());
    double[][] sides = new double[size][size];
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        Vectors.addScaled(sides[row], matrix[row][column], solutions[column]);
      }
      Arrays.fill(matrix[row], 0, row, UNREAD);
    }
    double[] firstSide = firstColumn(sides);

    Cholesky factor = new Cholesky(matrix);
    factor.solve(firstSide);
    factor.solveLower(sides);

    assertThat(firstSide).containsExactly(firstColumn(solutions), within(ROUNDING));
    assertLowerTriangle(sides, solutions);
  }

  /** The identity plus outer products of uneven width, like those that cars' stays add. */
  private static double[][] randomPositiveDefinite(int size, int widestBand, Random random) {
    double[][] matrix = new double[size][size];
    for (int first = 0; first < size; first++) {
      matrix[first][first] += 1;
      double[] stay =
          random.doubles(Math.min(size - first, 1 + random.nextInt(widestBand)), -1, 1).toArray();
      for (int row = 0; row < stay.length; row++) {
        for (int column = 0; column < stay.length; column++) {
          matrix[first + row][first + column] += stay[row] * stay[column];
        }
      }
    }
    return matrix;
  }

  private static double[] firstColumn(double[][] matrix) {
    return Arrays.stream(matrix).mapToDouble(row -> row[0]).toArray();
  }

  private static void assertLowerTriangle(double[][] actual, double[][] expected) {
    for (int row = 0; row < expected.length; row++) {
      assertThat(Arrays.copyOf(actual[row], row + 1))
          .containsExactly(Arrays.copyOf(expected[row], row + 1), within(ROUNDING));
    }
  }
}
