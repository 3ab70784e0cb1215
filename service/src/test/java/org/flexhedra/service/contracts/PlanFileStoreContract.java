package org.flexhedra.service.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Random;
import org.flexhedra.service.plans.PlanFileStore;
import org.flexhedra.service.plans.PlanJob;
import org.junit.jupiter.api.Test;

public interface PlanFileStoreContract extends HasStorage {
  @Test
  default void eachAttemptHasItsOwnFilesAndAllShareTheRequest() throws IOException {
    storage().plan(storage().tenant(1));
    PlanJob first = storage().queue().claim().orElseThrow();
    byte[] large = new byte[9 << 20];
    new Random(1).nextBytes(large);
    try (OutputStream out = storage().files().create(first, "large.csv")) {
      for (int from = 0; from < large.length; from += 1 << 20) {
        out.write(large, from, 1 << 20);
      }
    }
    assertThat(
            Arrays.mismatch(
                storage().files().open(first, "large.csv").orElseThrow().readAllBytes(), large))
        .isEqualTo(-1);
    storage().queue().release(first);
    PlanJob second = storage().queue().claim().orElseThrow();
    assertThat(storage().files().open(second, "large.csv")).isEmpty();
    assertThat(storage().files().open(second, PlanFileStore.REQUEST).orElseThrow())
        .hasContent("{}");
  }
}
