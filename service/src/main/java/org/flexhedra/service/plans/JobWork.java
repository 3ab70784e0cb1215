package org.flexhedra.service.plans;

import java.util.Map;
import java.util.function.Supplier;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Progress;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.service.Document;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.requests.PricedQuestion;

/** The part of a job that differs between its kinds. {@link JobRunner} does the rest. */
public interface JobWork {
  /**
   * The files to store, by name, and the summary as JSON. The summary is asked for after the files
   * are stored.
   */
  record Result(Map<String, Document> files, Supplier<String> summary) {}

  /** A job whose request has been read. */
  interface Task {
    PricedQuestion question();

    /** The steps that a feed's prices must cover. */
    Horizon horizon();

    /**
     * Does what must come before {@link #bytes} is known. It reserves its own memory, and keeps
     * little.
     */
    default void prepare(Tenant tenant, Progress progress) {}

    /** The most heap that {@link #run} takes. */
    long bytes();

    /** Loads the sessions and does the work, with the tenant's solver and within its time limit. */
    Result run(Tenant tenant, Planner planner, Progress progress);
  }

  JobKind kind();

  /** Reads a job's stored request. No memory is reserved yet, so it keeps nothing large. */
  Task read(PlanJob job, byte[] request);
}
