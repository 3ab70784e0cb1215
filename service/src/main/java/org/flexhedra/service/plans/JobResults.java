package org.flexhedra.service.plans;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.Ids;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.Spool;
import org.jspecify.annotations.Nullable;

/**
 * Gives the API and the web pages the stored files of a customer's jobs of one kind: singly, as a
 * zip of all, and as rows of tables.
 */
public abstract class JobResults {
  private final Jobs jobs;
  private final PlanFileStore files;
  private final JobDocuments documents;

  JobResults(Jobs jobs, PlanFileStore files, JobDocuments documents) {
    this.jobs = jobs;
    this.files = files;
    this.documents = documents;
  }

  /** The options that a job was asked for with. */
  public abstract OptionValues request(Tenant tenant, String id);

  /** One of a job's files. */
  public InputStream open(Tenant tenant, String id, String name) {
    return find(tenant, id, name).orElseThrow(() -> Ids.notFound("file"));
  }

  private Optional<InputStream> find(Tenant tenant, String id, String name) {
    PlanJob found = jobs.find(tenant, id);
    PlanJob job = name.equals(PlanFileStore.REQUEST) ? found : done(found);
    return Optional.of(name)
        .filter(plain -> plain.matches("[a-z._-]+"))
        .flatMap(plain -> files.open(job, plain));
  }

  final boolean has(Tenant tenant, String id, String name) {
    try (InputStream file = find(tenant, id, name).orElse(null)) {
      return file != null;
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }

  /** The files of a job's folder, as a zip. */
  public InputStream folder(Tenant tenant, String id) {
    PlanJob job = done(jobs.find(tenant, id));
    return Spool.of(
        out -> {
          ZipOutputStream zip = new ZipOutputStream(out);
          zip.setLevel(Deflater.BEST_SPEED);
          for (String name : documents.folderNames()) {
            try (InputStream file = files.open(job, name).orElse(null)) {
              if (file != null) {
                zip.putNextEntry(new ZipEntry(name));
                file.transferTo(zip);
              }
            }
          }
          zip.finish();
        });
  }

  private static PlanJob done(PlanJob job) {
    if (job.state() != PlanState.DONE) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT,
          "The "
              + job.kind().noun()
              + " is "
              + Names.ofState(job.state())
              + ", and has no results. Ask when it is done.");
    }
    return job;
  }

  /** Some rows of a table, or of one car's rows in it. A cell is a text, a number or null. */
  public List<Map<String, @Nullable Object>> rows(
      Tenant tenant, String id, String name, Optional<String> car, ListPage slice) {
    return documents.rows(open(tenant, id, name), car, slice);
  }

  /** A job's report, as HTML. */
  public String report(Tenant tenant, String id) {
    return documents.report(filesOf(tenant, id));
  }

  final PlanDocuments.Folder filesOf(Tenant tenant, String id) {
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
