package org.flexhedra.documents;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.write.Content;
import org.flexhedra.service.Document;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.plans.JobDocuments;
import org.flexhedra.service.plans.JobWork;
import org.flexhedra.service.plans.PlanDocuments;
import org.jspecify.annotations.Nullable;

/** Reads back what the folders of all kinds of jobs have in common. */
abstract class JobFormats implements JobDocuments {
  @Override
  public String report(PlanDocuments.Folder job) {
    return new String(bytesOf(job, PlanFiles.REPORT), StandardCharsets.UTF_8);
  }

  @Override
  public List<Map<String, @Nullable Object>> rows(
      InputStream table, Optional<String> car, ListPage slice) {
    return CsvRows.of(table, car, slice);
  }

  static byte[] bytesOf(PlanDocuments.Folder job, String name) {
    try (InputStream file = job.open(name)) {
      return file.readAllBytes();
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }

  /** Some files as a job's result. One of them is its summary. */
  static JobWork.Result resultOf(Map<String, Content> contents) {
    Map<String, Document> files = new LinkedHashMap<>();
    contents.forEach((name, file) -> files.put(name, file::writeTo));
    return new JobWork.Result(
        files, () -> textOf(Objects.requireNonNull(contents.get(PlanFiles.SUMMARY))));
  }

  static String textOf(Content file) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try {
      file.writeTo(text);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return text.toString(StandardCharsets.UTF_8);
  }
}
