package org.flexhedra.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.flexhedra.formats.read.Fixtures.HEADER;
import static org.flexhedra.formats.read.Fixtures.STAY;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.gzip;
import static org.flexhedra.formats.read.Fixtures.log;
import static org.flexhedra.formats.read.Fixtures.night;
import static org.flexhedra.formats.read.Fixtures.options;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputTest {
  private static final String ROW = "a," + STAY + ",14.5,7.4\n";
  private static final byte[] LOG = (HEADER + ROW).getBytes(UTF_8);

  @TempDir Path folder;

  @Test
  void missingFileFolderAndEmptyFileEachHaveTheirMessage() throws IOException {
    Path empty = Files.createFile(folder.resolve("empty.csv"));
    assertRefused(() -> Input.ofFile(folder.resolve("no.csv"), "no.csv"), "no.csv does not exist");
    assertRefused(() -> Input.ofFile(folder), "is a folder");
    assertRefused(() -> Input.ofFile(empty), "empty.csv is empty");
    assertRefused(() -> Input.spool("standard input", InputStream.nullInputStream()), "is empty");
    assertRefused(() -> log("\uFEFF \r\n\n"), "is empty");
  }

  @Test
  void spooledStreamCanBeReadAgainUntilItIsClosed() throws IOException {
    Input input = Input.spool("upload", new ByteArrayInputStream(gzip(LOG)));
    for (int time = 0; time < 2; time++) {
      try (InputStream content = input.open()) {
        assertThat(content.readAllBytes()).isEqualTo(LOG);
      }
    }
    input.close();
    assertThatIllegalStateException().isThrownBy(input::open);
  }

  @Test
  @Timeout(30)
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void pipeIsReadLikeAFile() throws IOException, InterruptedException {
    Path plain = Files.write(folder.resolve("plain"), LOG);
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Process writer = new ProcessBuilder("cp", plain.toString(), pipe.toString()).start();
    try (Input input = Input.ofFile(pipe)) {
      assertThat(SessionReader.read(input, options().build()).fleet())
          .containsExactly(night("a").build());
    } finally {
      writer.destroy();
    }
  }

  @Test
  void gzipIsToldByContentAndMayHaveSeveralMembers() {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.writeBytes(gzip(HEADER.getBytes(UTF_8)));
    joined.writeBytes(gzip(ROW.getBytes(UTF_8)));
    SessionLog log = log(joined.toByteArray(), options());
    assertThat(log.fleet()).containsExactly(night("a").build());
    assertThat(log.reading().description()).startsWith("gzipped CSV");
  }

  @Test
  void gzipThatIsCutShortIsRefused() {
    byte[] packed = gzip(LOG);
    assertRefused(() -> log(Arrays.copyOf(packed, packed.length - 10), options()), "cut short");
  }

  @Test
  void gzipThatExpandsTooFarIsRefused() {
    byte[] bytes = new byte[33 << 20];
    Arrays.fill(bytes, (byte) '\n');
    System.arraycopy(LOG, 0, bytes, 0, LOG.length);
    byte[] packed = gzip(bytes);
    assertRefused(() -> log(packed, options()), "unpacks to more than 32 MB");
    assertRefused(
        () -> Input.ofBytes("file", packed).open().transferTo(OutputStream.nullOutputStream()),
        "unpacks to more");
  }

  @ParameterizedTest
  @CsvSource({
    "d0cf11e0a1b11ae1, .xls",
    "255044462d312e37, PDF",
    "89504e470d0a1a0a0000000d49484452000000, not text",
    "3c68746d6c3e3c626f64793e, web page"
  })
  void otherKindsOfFileAreNamed(String hex, String kind) {
    assertRefused(() -> log(HexFormat.of().parseHex(hex), options()), kind);
  }
}
