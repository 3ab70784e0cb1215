package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.ColorScheme;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.flexhedra.testing.Chromium;

/**
 * Somebody at a browser in Berlin. All tests share one browser, and each visitor has its own
 * cookies.
 */
final class Visitor implements AutoCloseable {
  private static Chromium chromium;

  final Page page;
  private final String address;
  private final List<String> faults = new CopyOnWriteArrayList<>();

  private static Chromium chromium() {
    if (chromium == null) {
      chromium = new Chromium();
      Runtime.getRuntime().addShutdownHook(new Thread(chromium::close));
    }
    return chromium;
  }

  Visitor() {
    this(URI.create(Running.service.address));
  }

  /** A visitor who knows the service by another address, such as a proxy's. */
  Visitor(URI address) {
    this(address, Running.provider.baseUrl().toString());
  }

  /** A visitor of a service that has another identity provider. */
  Visitor(URI address, String provider) {
    this.address = address.toString();
    page =
        chromium()
            .newPage(
                new Browser.NewPageOptions()
                    // The proxy of the tests signs its own certificate.
                    .setIgnoreHTTPSErrors(true)
                    .setTimezoneId("Europe/Berlin")
                    .setViewportSize(1360, 900));
    page.setDefaultTimeout(60_000);
    page.onPageError(faults::add);
    page.onDialog(
        dialog -> {
          faults.add("A script ran: " + dialog.message());
          dialog.dismiss();
        });
    page.onConsoleMessage(
        message -> {
          if (message.text().contains("Content Security Policy")) {
            faults.add(message.text());
          }
        });
    page.onRequest(
        request -> {
          if (!request.url().startsWith(this.address) && !request.url().startsWith(provider)) {
            faults.add("It asked " + request.url());
          }
        });
  }

  Visitor(String key) {
    this();
    go("sign-in");
    signIn(key);
  }

  void signIn(String key) {
    page.fill("[name=key]", key);
    page.press("[name=key]", "Enter");
    page.waitForSelector("button:text-is('Sign out')");
  }

  com.microsoft.playwright.Response go(String path) {
    return page.navigate(address + "/" + path);
  }

  void press(String button) {
    page.click("button:text-is('" + button + "')");
  }

  String text(String selector) {
    return page.locator(selector).first().innerText();
  }

  /** Presses the tab key until an element has the focus, and then Enter. */
  void reachAndEnter(String selector) {
    Locator wanted = page.locator(selector).first();
    for (int presses = 0;
        !(boolean) wanted.evaluate("element => element === document.activeElement");
        presses++) {
      assertThat(presses).as("Tabs to " + selector).isLessThan(100);
      page.keyboard().press("Tab");
    }
    page.keyboard().press("Enter");
  }

  /** Drags a file onto the page. */
  void drop(String name, byte[] content) {
    page.waitForLoadState();
    page.dispatchEvent(
        ".drop",
        "drop",
        Map.of(
            "dataTransfer",
            page.evaluateHandle(
                "([name, bytes]) => { const files = new DataTransfer(); files.items.add(new"
                    + " File([Uint8Array.from(atob(bytes), letter => letter.charCodeAt(0))],"
                    + " name)); return files; }",
                List.of(name, Base64.getEncoder().encodeToString(content)))));
  }

  /**
   * Holds the page to what every page must keep, on a light desk and on a dark phone. With
   * -Dscreenshots, it keeps a picture of each.
   */
  void check(String name) {
    page.waitForLoadState();
    Service.requireWorded(page.content());
    for (boolean isPhone : List.of(true, false)) {
      page.setViewportSize(isPhone ? 375 : 1360, 900);
      page.emulateMedia(
          new Page.EmulateMediaOptions()
              .setColorScheme(isPhone ? ColorScheme.DARK : ColorScheme.LIGHT));
      // Charts take their new width a frame later.
      page.evaluate(
          "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
      if (Boolean.getBoolean("screenshots")) {
        page.screenshot(
            new Page.ScreenshotOptions()
                .setFullPage(true)
                .setPath(
                    Service.ROOT.resolve(
                        "web/target/screenshots/" + name + (isPhone ? "-phone" : "") + ".png")));
      }
      assertThat((int) page.evaluate("document.documentElement.scrollWidth"))
          .as(name + " scrolls sideways")
          .isLessThanOrEqualTo(page.viewportSize().width);
      assertThat(Service.unchecked(() -> Chromium.barriersOn(page))).as(name).isEmpty();
    }
    assertThat(page.locator("script:not([src]), main i:not(.car i), main img").count())
        .as(name + " has markup that is not ours")
        .isZero();
    assertThat(text("main"))
        .as(name + " speaks in flags or fields")
        .doesNotContainPattern("`[a-z_.]+`| --[a-z]")
        .doesNotContain("a fault in Flexhedra");
  }

  @Override
  public void close() {
    page.context().close();
    assertThat(faults).isEmpty();
  }
}
