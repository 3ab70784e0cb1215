package org.flexhedra.testing;

import com.deque.html.axecore.playwright.AxeBuilder;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A real browser that keeps whatever a page complains of. It is skipped where there is none, unless
 * the build requires it.
 */
public final class Chromium implements AutoCloseable {
  public final List<String> complaints = new ArrayList<>();
  public final Page page;
  private final Playwright playwright;
  private final Browser browser;

  public Chromium() {
    Path program = Installed.program("chromium", "chromium-browser", "google-chrome");
    playwright =
        Playwright.create(
            new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
    browser =
        playwright.chromium().launch(new BrowserType.LaunchOptions().setExecutablePath(program));
    page = newPage(new Browser.NewPageOptions());
  }

  /** A page that shares no cookie with any other. */
  public Page newPage(Browser.NewPageOptions options) {
    Page page = browser.newPage(options);
    page.onConsoleMessage(message -> complaints.add(message.text()));
    page.onPageError(complaints::add);
    page.onRequestFailed(request -> complaints.add(request.url()));
    return page;
  }

  /** What axe finds that is serious or critical. */
  public static List<?> barriersOn(Page page) throws IOException {
    // Axe's own driver opens a second page for each run, which takes several times as long.
    if (!Objects.equals(page.evaluate("'axe' in window"), true)) {
      try (InputStream axe =
          Objects.requireNonNull(AxeBuilder.class.getResourceAsStream("/axe.min.js"))) {
        page.evaluate(new String(axe.readAllBytes(), StandardCharsets.UTF_8) + ";0");
      }
    }
    return (List<?>)
        Objects.requireNonNull(
            page.evaluate(
"""
async () => (await axe.run({ resultTypes: ['violations'] })).violations
  .filter(rule => ['serious', 'critical'].includes(rule.impact))
  .map(rule => `${rule.id}: ${rule.nodes[0].html} ${rule.nodes[0].failureSummary}`)\
"""));
  }

  @Override
  public void close() {
    playwright.close();
  }
}
