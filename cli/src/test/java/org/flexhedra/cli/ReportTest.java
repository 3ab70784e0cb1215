package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.flexhedra.testing.Chromium;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final String PIXELS_OF_A_COLOUR =
      """
      (canvas, [red, green, blue]) => {
        const data = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
        let count = 0;
        for (let i = 0; i < data.length; i += 4) {
          count += data[i] === red && data[i + 1] === green && data[i + 2] === blue;
        }
        return count;
      }\
      """;

  @TempDir Path out;

  @Test
  void chartsAreDrawnInLocalTimeAndTextStaysText() {
    Path sessions =
        Cli.write(
            out.resolve("<i>log.csv"),
            """
            id,arrival,departure,energy_kwh,max_power_kw
            <b>van</b>,2026-01-15T18:00,2026-01-16T06:00,20,11
            '></div><script>alert(1)</script>,2026-01-15T18:00,2026-01-15T19:00,50,11
            007,2026-01-15T20:00,2026-01-16T06:00,9,7
            """);
    Cli.run(
            "plan",
            sessions,
            "--prices",
            Cli.ROOT.resolve("examples/prices.csv"),
            "--limit 15 --zone Europe/Berlin --out",
            out)
        .exits(0);
    try (Chromium browser = new Chromium()) {
      var page = browser.page;
      page.navigate(out.resolve("report.html").toUri().toString());
      assertThat(
              (int)
                  page.locator("canvas").first().evaluate(PIXELS_OF_A_COLOUR, List.of(0, 114, 178)))
          .isGreaterThan(500);
      assertThat(
              (int)
                  page.locator("canvas").last().evaluate(PIXELS_OF_A_COLOUR, List.of(0, 158, 115)))
          .isGreaterThan(500);
      page.locator(".u-over").first().hover(new Locator.HoverOptions().setPosition(2, 50));
      assertThat(page.locator(".u-legend").first().innerText())
          .contains("15 Jan 18:00", "11 kW", "15 kW");
      assertThat(page.locator(".car:not(.ticks) > span").allTextContents())
          .containsExactly("<b>van</b>", "'></div><script>alert(1)</script>", "007");
      assertThat(page.locator("main").innerText())
          .contains("<script>alert(1)</script>\tadjusted", "<i>log.csv");
      assertThat(page.locator("script").count()).isEqualTo(1);
      page.setViewportSize(360, 700);
      page.waitForFunction("() => document.documentElement.scrollWidth <= 360");
      assertThat(browser.complaints).isEmpty();
    }
  }

  @Test
  void reportStaysSmallForManyCarsProblemsAndSteps() throws IOException {
    String log = Cli.run("generate --count 3000").out();
    Cli.runWithInput(
            log, "plan - --step 1m --whole-steps --end 2026-01-26T12:00 --method flow --out", out)
        .exits(0);
    assertThat(Files.size(out.resolve("report.html"))).isLessThan(400_000);
    assertThat(Cli.read(out.resolve("report.html")))
        .contains("A sample of 60 of the 3,000 cars", "extreme of 11 steps");
  }
}
