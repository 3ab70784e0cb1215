package org.flexhedra.service.plans;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.fleets.ListedSession;
import org.flexhedra.service.requests.RequestDocuments;
import org.jspecify.annotations.Nullable;

/**
 * Gives the API and the web pages the results of a customer's finished plans: single files, a zip
 * of all, rows of tables, the report, and OCPP payloads for the chargers. It reads them from the
 * files that were stored when the plan was made.
 */
public final class PlanResults extends JobResults {
  public static final List<Option> OF_PAYLOADS = Option.OF_PAYLOADS;
  public static final List<Option> OF_FLEXIBILITY = Option.in(Option.Group.CALLS);
  private final MemoryBudget memory;
  private final RequestDocuments requests;
  private final PlanDocuments documents;

  public PlanResults(
      Plans plans,
      PlanFileStore files,
      MemoryBudget memory,
      RequestDocuments requests,
      PlanDocuments documents) {
    super(plans, files, documents);
    this.requests = requests;
    this.documents = documents;

    this.memory = memory;
  }

  /**
   * One page of a plan's sessions whose id, station or circuit contains a text, with their runs.
   */
  public List<ListedSession> search(Tenant tenant, String id, String text, ListPage slice) {
    return documents.search(filesOf(tenant, id), text, slice);
  }

  @Override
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

  /** The cut and the raise that a fleet which follows a plan can deliver in each block. */
  public PlanDocuments.Table flexibility(Tenant tenant, String id, OptionValues options) {
    PlanDocuments.Folder plan = filesOf(tenant, id);
    long bytes = documents.bytesForFlexibility(plan);
    memory.require(bytes, "This plan's flexibility");
    return memory.with(
        bytes,
        () ->
            documents.flexibility(
                plan, name -> has(tenant, id, name), options, tenant.timeLimit(Optional.empty())));
  }

  /** Some rows of that table. */
  public List<Map<String, @Nullable Object>> rows(PlanDocuments.Table table, ListPage slice) {
    return documents.rows(table.csv(), Optional.empty(), slice);
  }

  private <T> T withMemoryForPayloads(
      PlanDocuments.Folder plan, Function<PlanDocuments.Folder, T> work) {
    PlanDocuments.Size size = documents.size(plan);
    return memory.with(
        MemoryNeeds.ofPayloads(size.cars(), size.hasHardLimit()), () -> work.apply(plan));
  }
}
