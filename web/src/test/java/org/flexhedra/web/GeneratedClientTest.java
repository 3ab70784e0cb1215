package org.flexhedra.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.ONE_CAR;
import static org.flexhedra.web.Running.service;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The API's description, as OpenAPI Generator sees it. */
@ExtendWith(Running.class)
class GeneratedClientTest {
  private static final String JOURNEY =
      """
      import java.io.File;
      import java.util.List;
      import org.openapitools.client.ApiClient;
      import org.openapitools.client.api.*;
      import org.openapitools.client.model.*;

      public class Journey {
        public static void main(String[] given) throws Exception {
          ApiClient client = new ApiClient().setBasePath(given[0]);
          client.setBearerToken(given[1]);
          FleetsApi fleets = new FleetsApi(client);
          PlansApi plans = new PlansApi(client);
          String fleet = fleets.createFleet(new NewFleet().name("Vans")).execute().getId().toString();
          System.out.println(fleets.replaceSessions(fleet, new File(given[2])).zone("UTC").execute().getSessions());
          Plan plan = fleets.createPlan(fleet, new PlanRequest().prices(new Prices(0.25)).step("1h")).execute();
          while (plan.getFinishedAt() == null) {
            Thread.sleep(100);
            plan = plans.getPlan(plan.getId().toString()).execute();
          }
          System.out.println(plan.getSummary().getCost());
          System.out.println(plans.getPlanSchedules(plan.getId().toString()).execute().getItems().get(0).getId());
          System.out.println(fleets.getBounds(fleet).execute().getMaxKwh());
          System.out.println(fleets.checkSignal(fleet, new CheckRequest().signal(new Series(4.0))).execute().getProofs().get(0).getMissKwh());
          fleets.deleteFleet(fleet).execute();
          System.exit(0);
        }
      }
      """;
  @TempDir Path folder;

  @Test
  void descriptionIsValidAndItsClientUploadsALogAndFetchesAPlan() throws IOException {
    Files.writeString(
        folder.resolve("api.json"), service.get(null, "/q/openapi?format=json").text());
    String generator =
        Service.ROOT.resolve("web/target/tools/openapi-generator-cli.jar").toString();
    assertThat(run("java", "-jar", generator, "validate", "-i", "api.json"))
        .contains("No validation issues");
    run(
        "java",
        "-jar",
        generator,
        "generate",
        "-i",
        "api.json",
        "-g",
        "java",
        "-o",
        "client",
        "--global-property",
        "apis,models,supportingFiles,apiTests=false,modelTests=false,apiDocs=false,modelDocs=false",
        "-p",
        "useJakartaEe=true,openApiNullable=false,useSingleRequestParameter=true");
    Files.writeString(folder.resolve("Journey.java"), JOURNEY);
    try (OutputStream log =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("log.csv.gz")))) {
      log.write(ONE_CAR.getBytes(UTF_8));
    }
    String libraries = System.getProperty("java.class.path");
    run(
        "javac",
        "-proc:none",
        "-cp",
        libraries,
        "-sourcepath",
        "client/src/main/java",
        "-d",
        "classes",
        "Journey.java");
    assertThat(
            run(
                    "java",
                    "-cp",
                    "classes" + File.pathSeparator + libraries,
                    "Journey",
                    service.address,
                    service.customer("", ONE_CAR).key(),
                    "log.csv.gz")
                .lines())
        .endsWith("1", "2.5", "=van", "10.0", "6.0");
  }

  private String run(String program, String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getProperty("java.home") + "/bin/" + program,
                (program.equals("javac") ? "-J" : "") + "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.onExit().join().exitValue()).as(printed).isZero();
    return printed;
  }
}
