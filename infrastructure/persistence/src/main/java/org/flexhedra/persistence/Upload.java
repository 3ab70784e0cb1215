package org.flexhedra.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;

/**
 * Sessions as they were read, stored with every digit and their lines.
 *
 * @param skipped the rows that were no sessions
 */
public record Upload(Fleet fleet, List<Problem> skipped) {
  private static final int VERSION = 2;
  private static final int FIRST_WITH_STATIONS = 2;

  byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(VERSION);
      out.writeInt(fleet.size());
      for (Session session : fleet) {
        write(out, session);
      }
      out.writeInt(skipped.size());
      for (Problem row : skipped) {
        out.writeInt(row.line());
        write(out, row.id());
        write(out, row.reason());
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  private static void write(DataOutputStream out, Session session) throws IOException {
    write(out, session.id());
    out.writeInt(session.line());
    out.writeLong(session.arrival().getEpochSecond());
    out.writeLong(session.departure().getEpochSecond());
    for (double value :
        new double[] {
          session.energyKwh(), session.minEnergyKwh(), session.maxPowerKw(), session.minPowerKw()
        }) {
      out.writeDouble(value);
    }
    out.writeInt(session.connector().orElse(-1));
    out.writeByte(session.phases().orElse(0));
    write(out, session.transaction().orElse(""));
    write(out, session.station().orElse(""));
  }

  private static void write(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  static Upload of(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int version = in.getInt();
    if (version > VERSION) {
      throw new InvalidInputException(
          "These sessions were stored by a newer Flexhedra. Upgrade this one.");
    }
    Fleet.Builder fleet = Fleet.builder();
    for (int left = in.getInt(); left > 0; left--) {
      fleet.add(session(in, version));
    }
    List<Problem> skipped = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      skipped.add(new Problem(in.getInt(), text(in), Problem.Action.SKIPPED, text(in)));
    }
    return new Upload(fleet.build(), skipped);
  }

  private static Session session(ByteBuffer in, int version) {
    Session.Builder session =
        Session.builder(text(in))
            .line(in.getInt())
            .arrival(Instant.ofEpochSecond(in.getLong()))
            .departure(Instant.ofEpochSecond(in.getLong()))
            .energyKwh(in.getDouble())
            .minEnergyKwh(in.getDouble())
            .maxPowerKw(in.getDouble())
            .minPowerKw(in.getDouble());
    Optional.of(in.getInt()).filter(connector -> connector >= 0).ifPresent(session::connector);
    Optional.of((int) in.get()).filter(phases -> phases > 0).ifPresent(session::phases);
    Optional.of(text(in))
        .filter(transaction -> !transaction.isEmpty())
        .ifPresent(session::transaction);
    if (version >= FIRST_WITH_STATIONS) {
      Optional.of(text(in)).filter(station -> !station.isEmpty()).ifPresent(session::station);
    }
    return session.build();
  }

  private static String text(ByteBuffer in) {
    byte[] bytes = new byte[in.getInt()];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }
}
