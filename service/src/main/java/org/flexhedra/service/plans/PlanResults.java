package org.flexhedra.service.plans;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.service.Ids;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.capacity.Spool;
import org.flexhedra.service.fleets.ListedSession;
import org.flexhedra.service.requests.RequestDocuments;
import org.jspecify.annotations.Nullable;

/**
 * Gives the API and the web pages the results of a customer's finished plans: single files, a zip
 * of all, rows of tables, the report, and OCPP payloads for the chargers. It reads them from the
 * files that were stored when the plan was made.
 */
public final class PlanResults {
  public static final List<Option> OF_PAYLOADS = Option.OF_PAYLOADS;
  private final Plans plans;
  private final PlanFileStore files;
  private final MemoryBudget memory;
  private final RequestDocuments requests;
  private final PlanDocuments documents;

  public PlanResults(
      Plans plans,
      PlanFileStore files,
      MemoryBudget memory,
      RequestDocuments requests,
      PlanDocuments documents) {
    this.requests = requests;
    this.documents = documents;
    this.plans = plans;
    this.files = files;
    this.memory = memory;
  }

  /** One of a plan's files. */
  public InputStream open(Tenant tenant, String id, String name) {
    PlanJob found = plans.find(tenant, id);
    PlanJob plan = name.equals(PlanFileStore.REQUEST) ? found : done(found);
    return Optional.of(name)
        .filter(plain -> plain.matches("[a-z.-]+"))
        .flatMap(plain -> files.open(plan, plain))
        .orElseThrow(() -> Ids.notFound("file"));
  }

  /** The files of a plan's folder, as a zip. */
  public InputStream folder(Tenant tenant, String id) {
    PlanJob plan = done(plans.find(tenant, id));

    return Spool.of(
        out -> {
          ZipOutputStream zip = new ZipOutputStream(out);
          zip.setLevel(Deflater.BEST_SPEED);
          for (String name : documents.folderNames()) {
            try (InputStream file = files.open(plan, name).orElse(null)) {
              if (file != null) {
                zip.putNextEntry(new ZipEntry(name));
                file.transferTo(zip);
              }
            }
          }
          zip.finish();
        });
  }

  private static PlanJob done(PlanJob plan) {
    if (plan.state() != PlanState.DONE) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT,
          "The plan is "
              + Names.ofState(plan.state())
              + ", and has no results. Ask when it is done.");
    }
    return plan;
  }

  /** Some rows of a table, or of one car's rows in it. A cell is a text, a number or null. */
  public List<Map<String, @Nullable Object>> rows(
      Tenant tenant, String id, String name, Optional<String> car, ListPage slice) {
    return documents.rows(open(tenant, id, name), car, slice);
  }

  /**
   * One page of a plan's sessions whose id, station or circuit contains a text, with their runs.
   */
  public List<ListedSession> search(Tenant tenant, String id, String text, ListPage slice) {
    return documents.search(filesOf(tenant, id), text, slice);
  }

  /** A plan's report, as HTML. */
  public String report(Tenant tenant, String id) {
    return documents.report(filesOf(tenant, id));
  }

  /** The options that a plan was asked for with. */
  public OptionValues request(Tenant tenant, String id) {
    return requests.planOptions(readAll(open(tenant, id, PlanFileStore.REQUEST)));
  }

  /**
   * A plan's OCPP payloads. They are made a car at a time, unless a hard limit ties the cars
   * together.
   */
  public Payloads payloads(Tenant tenant, String id, OptionValues options) {
    return withMemoryForPayloads(filesOf(tenant, id), plan -> documents.payloads(plan, options));
  }

  /** What a plan's payloads would be in each version of OCPP. None of them is written. */
  public PayloadOffer offer(Tenant tenant, String id, OptionValues options) {
    return withMemoryForPayloads(filesOf(tenant, id), plan -> documents.offer(plan, options));
  }

  private <T> T withMemoryForPayloads(
      PlanDocuments.Folder plan, Function<PlanDocuments.Folder, T> work) {
    PlanDocuments.Size size = documents.size(plan);
    return memory.with(
        MemoryNeeds.ofPayloads(size.cars(), size.hasHardLimit()), () -> work.apply(plan));
  }

  private PlanDocuments.Folder filesOf(Tenant tenant, String id) {
    return name -> open(tenant, id, name);
  }

  static byte[] readAll(InputStream file) {
    try (file) {
      return file.readAllBytes();
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }
}
