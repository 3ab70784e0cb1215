package org.flexhedra.web;

import com.oracle.svm.core.annotate.Substitute;
import com.oracle.svm.core.annotate.TargetClass;
import java.io.IOException;
import java.io.InputStream;

/**
 * Quarkus links every reachable class into a native image, and fails on the zip reader's optional
 * Zstandard decoder. Workbooks that need it are refused earlier, so the image leaves it out.
 */
@TargetClass(className = "org.apache.commons.compress.archivers.zip.ZipFile")
final class WithoutZstandard {
  @Substitute
  @SuppressWarnings("DoNotCallSuggester") // The library calls it, in the image.
  InputStream createZstdInputStream(InputStream packed) throws IOException {
    throw new IOException("Zstandard is not supported.");
  }
}
