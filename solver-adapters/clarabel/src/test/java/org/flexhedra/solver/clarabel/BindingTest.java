package org.flexhedra.solver.clarabel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BindingTest {
  private final ClarabelSolver solver = new ClarabelSolver();

  @BeforeEach
  void needsTheLibrary() {
    assumeTrue(
        Boolean.getBoolean("clarabel.required") || solver.unavailableReason().isEmpty(),
        "Skipped: Clarabel was not built.");
    assertThat(solver.unavailableReason()).isEmpty();
  }

  private static Entries entry(int row, int column, double value) {
    Entries entries = new Entries();
    entries.add(row, column, value);
    return entries.trimmed();
  }

  private static void assertRefused(Entries constraints, int equalities, int values, String words) {
    assertThatThrownBy(
            () ->
                Binding.solve(
                    new Entries(),
                    new double[1],
                    constraints,
                    new double[1],
                    equalities,
                    1,
                    new double[values],
                    new double[1]))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(words);
  }

  @Test
  void arraysThatDoNotFitAreRefused() {
    assertRefused(entry(1, 0, 1), 0, 1, "index 1");
    assertRefused(entry(0, -1, 1), 0, 1, "index -1");
    assertRefused(entry(0, 0, Double.NaN), 0, 1, "NaN");
    assertRefused(entry(0, 0, 1), 2, 1, "index 2");
    assertRefused(entry(0, 0, 1), 0, 3, "3 entries");
    assertRefused(null, 0, 1, "Null");
    Entries ragged = entry(0, 0, 1);
    ragged.rows = new int[2];
    assertRefused(ragged, 0, 1, "2 rows");
  }

  @Test
  void missingLibraryNamesTheSetting(@TempDir Path folder) {
    assertThat(NativeLibrary.loadFrom(folder.resolve("none.so")))
        .contains("none.so", "FLEXHEDRA_CLARABEL_LIBRARY");
  }

  @Test
  void manySolvesLeaveMemoryFlat() throws IOException {
    Path status = Path.of("/proc/self/status");
    assumeTrue(Files.exists(status), "Skipped: this system does not show a process's memory.");
    Program.Builder builder = Program.builder();
    builder
        .product(builder.variable(0, 5, -4), 0, 1)
        .row(1, 3, new int[] {0, builder.variable(0, 1, 1)}, 1, 1);
    long[] residentKb = new long[2];
    for (int phase = 0; phase < 2; phase++) {
      for (int solve = 0; solve < (phase == 0 ? 20_000 : 100_000); solve++) {
        assertThat(solver.solve(builder.build(), Duration.ofHours(1)).status())
            .isEqualTo(Answer.Status.OPTIMAL);
      }
      residentKb[phase] =
          Files.readAllLines(status).stream()
              .filter(line -> line.startsWith("VmRSS"))
              .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
              .sum();
    }
    System.out.println("RSS " + Arrays.toString(residentKb));
    // Leaking just one solver's vectors each time would take several hundred MB.
    assertThat(residentKb[1] - residentKb[0]).isLessThan(30_000);
  }
}
