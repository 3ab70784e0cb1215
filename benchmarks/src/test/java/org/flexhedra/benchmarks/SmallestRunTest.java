package org.flexhedra.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SmallestRunTest {
  @Test
  void everyPartThatNeedsNoLauncherWritesItsResults(@TempDir Path out) throws IOException {
    assertThat(
            Main.run(
                "--smallest",
                "--out",
                out.toString(),
                "peers",
                "discharging",
                "lines",
                "buses",
                "reserve",
                "offer",
                "sites",
                "rivals",
                "own",
                "figure2",
                "figure3",
                "kernels"))
        .isZero();

    assertThat(out.resolve("peers.md"))
        .content()
        .contains("OR-Tools", "HiGHS", "GLOP", "PDLP", "Clarabel")
        .doesNotContain("over ", "refused");
    assertThat(out.resolve("offer.md")).content().contains("| 40 | 20 | 96 |");
    assertThat(out.resolve("sites.md")).content().contains("| 3 | 30 |");
    assertThat(out.resolve("rivals.md"))
        .content()
        .contains("hedge", "too low")
        .doesNotContain("over ", "refused");
    assertThat(out.resolve("own.md")).content().contains("ojAlgo", "Clarabel");
    assertThat(out.resolve("kernels.md")).content().contains("`vertex`", "`write`");
    assertThat(out.resolve("figure3.md")).content().contains("| Signal at 100%: miss | 0.0% |");
    for (String figure : List.of("figure-2.png", "figure-3.png")) {
      assertThat(ImageIO.read(out.resolve(figure).toFile()).getWidth()).isEqualTo(1040);
    }
  }
}
