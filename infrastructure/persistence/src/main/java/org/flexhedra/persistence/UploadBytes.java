package org.flexhedra.persistence;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.formats.read.Reading;
import org.flexhedra.service.fleets.Upload;

/**
 * An upload as it is stored: with every digit, and each session's line.
 *
 * <p>Version 2 starts with the names of the {@link Detail}s that its sessions have, so a new column
 * needs no new version.
 */
final class UploadBytes {
  private static final int VERSION = 2;

  private UploadBytes() {}

  static byte[] write(Upload upload) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(VERSION);
      List<Detail> details = Stream.of(Detail.values()).filter(upload.fleet()::has).toList();
      write(out, details.stream().map(Detail::name).toList());
      out.writeInt(upload.fleet().size());
      for (Session session : upload.fleet()) {
        write(out, session, details);
      }
      out.writeInt(upload.skipped().size());
      for (Problem row : upload.skipped()) {
        out.writeInt(row.line());
        write(out, row.id());
        write(out, row.reason());
      }
      out.writeInt(upload.readings().size());
      for (Reading reading : upload.readings()) {
        write(out, reading.source());
        write(out, reading.description());
        write(out, reading.warnings());
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  private static void write(DataOutputStream out, Session session, List<Detail> details)
      throws IOException {
    write(out, session.id());
    out.writeInt(session.line());
    out.writeLong(session.arrival().getEpochSecond());
    out.writeLong(session.departure().getEpochSecond());
    for (double value :
        new double[] {
          session.energyKwh(),
          session.minEnergyKwh(),
          session.maxPowerKw(),
          session.statedMinPowerKw()
        }) {
      out.writeDouble(value);
    }
    for (Detail detail : details) {
      write(out, session.detail(detail).map(Object::toString).orElse(""));
    }
  }

  private static void write(DataOutputStream out, List<String> texts) throws IOException {
    out.writeInt(texts.size());
    for (String text : texts) {
      write(out, text);
    }
  }

  private static void write(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  static Upload read(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int version = in.getInt();
    if (version > VERSION) {
      throw newer();
    }
    List<Detail> details = version == 1 ? List.of() : list(in, () -> detailNamed(text(in)));
    Fleet.Builder fleet = Fleet.builder();
    for (int left = in.getInt(); left > 0; left--) {
      Session.Builder session =
          Session.builder(text(in))
              .line(in.getInt())
              .arrival(Instant.ofEpochSecond(in.getLong()))
              .departure(Instant.ofEpochSecond(in.getLong()))
              .energyKwh(in.getDouble())
              .minEnergyKwh(in.getDouble())
              .maxPowerKw(in.getDouble());
      if (version == 1) {
        readRestOfVersion1(in, session);
      } else {
        session.statedMinPowerKw(in.getDouble());
      }
      for (Detail detail : details) {
        String value = text(in);
        session.detail(detail, value.isEmpty() ? null : detail.type().parse(value));
      }
      fleet.add(session.build());
    }
    return new Upload(
        fleet.build(),
        list(in, () -> new Problem(in.getInt(), text(in), Problem.Action.SKIPPED, text(in))),
        version == 1
            ? List.of()
            : list(in, () -> new Reading(text(in), text(in), list(in, () -> text(in)))));
  }

  /** There, a minimum power of 0 stands for none stated. */
  private static void readRestOfVersion1(ByteBuffer in, Session.Builder session) {
    Optional.of(in.getDouble()).filter(kw -> kw > 0).ifPresent(session::minPowerKw);
    Optional.of(in.getInt()).filter(connector -> connector >= 0).ifPresent(session::connector);
    Optional.of((int) in.get()).filter(phases -> phases > 0).ifPresent(session::phases);
    Optional.of(text(in))
        .filter(transaction -> !transaction.isEmpty())
        .ifPresent(session::transaction);
  }

  private static Detail detailNamed(String name) {
    return Stream.of(Detail.values())
        .filter(detail -> detail.name().equals(name))
        .findFirst()
        .orElseThrow(UploadBytes::newer);
  }

  private static InvalidInputException newer() {
    return new InvalidInputException(
        "These sessions were stored by a newer Flexhedra. Upgrade this one.");
  }

  private static <T> List<T> list(ByteBuffer in, Supplier<T> item) {
    List<T> items = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      items.add(item.get());
    }
    return items;
  }

  private static String text(ByteBuffer in) {
    byte[] bytes = new byte[in.getInt()];
    in.get(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }
}
