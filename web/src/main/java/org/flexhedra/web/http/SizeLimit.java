package org.flexhedra.web.http;

import jakarta.inject.Singleton;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.web.Settings;

/** The most bytes that a request may have. */
@Singleton
public class SizeLimit {
  private final long mostBytes;

  SizeLimit(Settings settings) {
    mostBytes = settings.maxUpload().asLongValue();
  }

  public void require(long bytes) {
    if (bytes > mostBytes) {
      throw new InvalidInputException(
          ErrorKind.TOO_LARGE,
          "The request is above "
              + Numbers.count(mostBytes)
              + " bytes. Send less or gzip the file, or ask the operator to raise"
              + " FLEXHEDRA_MAX_UPLOAD.");
    }
  }

  /** A body whose length may not have been stated. */
  public InputStream of(InputStream body) {
    return new FilterInputStream(body) {
      private long count;

      @Override
      public int read(byte[] into, int from, int length) throws IOException {
        int read = super.read(into, from, length);
        count += Math.max(0, read);
        require(count);
        return read;
      }
    };
  }
}
