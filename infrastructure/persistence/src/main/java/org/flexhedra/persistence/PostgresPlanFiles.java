package org.flexhedra.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.UUID;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.service.plans.PlanFileStore;
import org.flexhedra.service.plans.PlanJob;

/** Plans' files in compressed parts. */
@ApplicationScoped
@StorageErrors
class PostgresPlanFiles implements PlanFileStore {
  private static final int PART_BYTES = 1 << 20;

  @Override
  public OutputStream create(PlanJob plan, String name) {
    return new OutputStream() {
      private final ByteArrayOutputStream open = new ByteArrayOutputStream();
      private int part;

      @Override
      public void write(int value) {
        open.write(value);
      }

      @Override
      public void write(byte[] bytes, int from, int length) {
        open.write(bytes, from, length);
        if (open.size() >= PART_BYTES) {
          close();
        }
      }

      @Override
      public void close() {
        put(plan.id(), plan.attempt(), name, part++, open.toByteArray());
        open.reset();
      }
    };
  }

  @Transactional
  void put(UUID planId, int attempt, String name, int part, byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream gzip =
        new GZIPOutputStream(packed, 1 << 16) {
          {
            def.setLevel(1);
          }
        }) {
      gzip.write(bytes);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    Sql.update(
        "insert into plan_file values (?1, ?2, ?3, ?4, ?5)",
        planId,
        attempt,
        name,
        part,
        packed.toByteArray());
  }

  @Override
  public Optional<InputStream> open(PlanJob plan, String name) {
    int attempt = name.equals(REQUEST) ? 0 : plan.attempt();
    int parts = count(plan.id(), attempt, name);
    return parts == 0
        ? Optional.empty()
        : Optional.of(
            new PartsStream(
                part ->
                    part < parts ? Optional.of(get(plan, attempt, name, part)) : Optional.empty()));
  }

  @Transactional
  int count(UUID planId, int attempt, String name) {
    return Sql.list(
            Object.class,
            "select part from plan_file where plan_id = ?1 and attempt = ?2 and name = ?3",
            planId,
            attempt,
            name)
        .size();
  }

  @Transactional
  InputStream get(PlanJob plan, int attempt, String name, int part) {
    byte[] packed =
        Sql.first(
                byte[].class,
                "select gzipped from plan_file where plan_id = ?1 and attempt = ?2 and name = ?3"
                    + " and part = ?4",
                plan.id(),
                attempt,
                name,
                part)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "The "
                            + plan.kind().noun()
                            + " was deleted while it was being read. Make it again."));
    try {
      return new GZIPInputStream(new ByteArrayInputStream(packed), 1 << 16);
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }
}
