package org.flexhedra.persistence;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.service.ReadingNote;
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
      for (ReadingNote reading : upload.readings()) {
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

  static Upload read(InputStream bytes, UnaryOperator<Session> change) {
    Reader in = new Reader(bytes);
    Fleet.Builder fleet = Fleet.builder();
    in.forEachRemaining(session -> fleet.add(change.apply(session)));
    return new Upload(
        fleet.build(),
        in.list(
            () -> new Problem(in.need(4).getInt(), in.text(), Problem.Action.SKIPPED, in.text())),
        in.version == 1
            ? List.of()
            : in.list(() -> new ReadingNote(in.text(), in.text(), in.list(in::text))));
  }

  static Iterator<Session> sessions(InputStream bytes) {
    return new Reader(bytes);
  }

  private static final class Reader implements Iterator<Session> {
    private static final int FIXED_BYTES = 52;
    private final InputStream source;
    private final int version;
    private final List<Detail> details;
    private ByteBuffer buffer = ByteBuffer.allocate(1 << 16).flip();
    private int left;

    Reader(InputStream source) {
      this.source = source;
      version = need(4).getInt();
      if (version > VERSION) {
        throw newer();
      }
      details = version == 1 ? List.of() : list(() -> detailNamed(text()));
      left = need(4).getInt();
    }

    @Override
    public boolean hasNext() {
      return left > 0;
    }

    @Override
    public Session next() {
      left--;
      Session.Builder session = Session.builder(text());
      ByteBuffer in = need(FIXED_BYTES);
      session
          .line(in.getInt())
          .arrival(Instant.ofEpochSecond(in.getLong()))
          .departure(Instant.ofEpochSecond(in.getLong()))
          .energyKwh(in.getDouble())
          .minEnergyKwh(in.getDouble())
          .maxPowerKw(in.getDouble());
      double minKw = in.getDouble();
      // In version 1, a minimum power of 0 stands for none stated.
      session.statedMinPowerKw(version == 1 && minKw == 0 ? Double.NaN : minKw);
      if (version == 1) {
        Optional.of(need(4).getInt())
            .filter(connector -> connector >= 0)
            .ifPresent(session::connector);
        Optional.of((int) need(1).get()).filter(phases -> phases > 0).ifPresent(session::phases);
        Optional.of(text())
            .filter(transaction -> !transaction.isEmpty())
            .ifPresent(session::transaction);
      }
      for (Detail detail : details) {
        String value = text();
        if (!value.isEmpty()) {
          session.detail(detail, detail.type().parse(value));
        }
      }
      return session.build();
    }

    <T> List<T> list(Supplier<T> item) {
      List<T> items = new ArrayList<>();
      for (int count = need(4).getInt(); count > 0; count--) {
        items.add(item.get());
      }
      return items;
    }

    String text() {
      byte[] bytes = new byte[need(4).getInt()];
      need(bytes.length).get(bytes);
      return new String(bytes, StandardCharsets.UTF_8);
    }

    /** The buffer, with at least this many bytes in it. */
    ByteBuffer need(int bytes) {
      if (buffer.remaining() < bytes) {
        try {
          byte[] more = source.readNBytes(Math.max(bytes, 1 << 16));
          buffer =
              ByteBuffer.allocate(buffer.remaining() + more.length).put(buffer).put(more).flip();
        } catch (IOException lost) {
          throw new UncheckedIOException(lost);
        }
      }
      return buffer;
    }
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
}
