package org.flexhedra.web;

import io.quarkus.runtime.ImageMode;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;
import io.quarkus.runtime.util.ExceptionUtil;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.persistence.EmbeddedDatabase;

/**
 * Reads the options, starts a database of its own unless one is set, and runs until it is stopped.
 */
@QuarkusMain
public final class Main {
  private static final String USAGE =
      """
      Usage: flexhedra-server [--port 8080] [--host 127.0.0.1] [--data DIR]
             or, in a checkout, ./flexhedra serve with the same options
      Starts the service: a REST API under /api/v1, and pages for a browser.
        --port N     Default: 8080.
        --host NAME  The address to listen on. Default: loopback.
        --data DIR   Where its own PostgreSQL lives, unless FLEXHEDRA_DB_URL names another. Default: flexhedra-data.\
      """;

  private Main() {}

  /** Starts the program. */
  public static void main(String[] args) {
    Deque<String> words =
        Arrays.stream(args)
            .flatMap(
                word -> word.startsWith("--") ? Stream.of(word.split("=", 2)) : Stream.of(word))
            .collect(Collectors.toCollection(ArrayDeque::new));
    if (words.contains("--help") || words.contains("-h")) {
      System.out.println(USAGE);
      return;
    }
    if (ImageMode.current().isNativeImage() && System.getenv("FLEXHEDRA_PLUGINS") != null) {
      refuse(
          "The native service cannot load jars. Unset FLEXHEDRA_PLUGINS, or run the JVM package.");
    }
    // Quarkus would refuse a bad address with no reason. FrontDoor checks it instead.
    System.setProperty("vertx.disableURIValidation", "true");
    Path data = Path.of("flexhedra-data");
    while (!words.isEmpty()) {
      String option = words.pop();
      String value = words.isEmpty() ? "" : words.pop();
      if (option.equals("--port")
          && value.matches("\\d{1,5}")
          && Integer.parseInt(value) < 65_536) {
        System.setProperty("quarkus.http.port", value);
      } else if (option.equals("--host") && !value.isEmpty()) {
        System.setProperty("quarkus.http.host", value);
      } else if (option.equals("--data") && !value.isEmpty()) {
        data = Path.of(value);
      } else {
        refuse("Cannot use " + (option + " " + value).strip() + ".\n" + USAGE);
      }
    }
    if (System.getenv("FLEXHEDRA_DB_URL") != null
        || System.getenv("QUARKUS_DATASOURCE_JDBC_URL") != null) {
      Quarkus.run();
    } else if (ImageMode.current().isNativeImage()) {
      refuse("The native service has no database of its own. Set FLEXHEDRA_DB_URL.");
    } else {
      runWithOwnDatabase(data);
    }
  }

  private static void runWithOwnDatabase(Path data) {
    CountDownLatch stopped = new CountDownLatch(1);
    int[] status = {0};
    try (EmbeddedDatabase database = new EmbeddedDatabase(data)) {
      // Java ends when its hooks do, so this one keeps it until the database has stopped after the
      // service.
      Runtime.getRuntime().addShutdownHook(new Thread(() -> await(stopped)));
      System.setProperty("quarkus.datasource.jdbc.url", database.url());
      System.setProperty("quarkus.datasource.username", EmbeddedDatabase.USER);
      System.setProperty("quarkus.datasource.password", database.password());
      Quarkus.run(
          null,
          (code, failure) -> {
            status[0] = code;
            // Quarkus leaves it to this handler to say why a start failed.
            if (failure != null) {
              System.err.println(
                  "Error: The service did not start. " + ExceptionUtil.getRootCause(failure));
            }
          });
    } catch (IOException failure) {
      stopped.countDown();
      refuse(
          "Cannot keep a database in "
              + data
              + ": "
              + failure.getMessage()
              + ". Choose another --data, or set FLEXHEDRA_DB_URL.");
    } finally {
      stopped.countDown();
    }
    System.exit(status[0]);
  }

  private static void await(CountDownLatch stopped) {
    try {
      stopped.await(2, TimeUnit.MINUTES);
    } catch (InterruptedException cutShort) {
      Thread.currentThread().interrupt();
    }
  }

  private static void refuse(String message) {
    System.err.println("Error: " + message);
    System.exit(2);
  }
}
