package org.flexhedra.formats.read.internal.sessions;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Finds ids that may repeat, in about ten bytes an id. The caller checks the suspects' text. */
final class IdHashes {
  private static final int BUCKET_BITS = 10;
  private static final int SUSPECTS_AT_ONCE = 10_000;

  // Many small arrays, so that growing never needs twice the memory.
  private final long[][] buckets = new long[1 << BUCKET_BITS][0];
  private final int[] sizes = new int[buckets.length];

  static long hash(String id) {
    long hash = id.length();
    for (int index = 0; index < id.length(); index++) {
      hash = (hash ^ id.charAt(index)) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 29;
    }
    return hash * 0xBF58476D1CE4E5B9L;
  }

  void add(String id) {
    long hash = hash(id);
    int bucket = (int) (hash >>> (Long.SIZE - BUCKET_BITS));
    int size = sizes[bucket]++;
    if (size == buckets[bucket].length) {
      buckets[bucket] = Arrays.copyOf(buckets[bucket], size + size / 4 + 4);
    }
    buckets[bucket][size] = hash;
  }

  /** Hands on the hashes that occur more than once, in batches. */
  void forEachSuspects(Consumer<Set<Long>> check) {
    Set<Long> suspects = new HashSet<>();
    for (int bucket = 0; bucket < buckets.length; bucket++) {
      long[] hashes = buckets[bucket];
      Arrays.sort(hashes, 0, sizes[bucket]);
      for (int index = 1; index < sizes[bucket]; index++) {
        if (hashes[index] == hashes[index - 1]) {
          suspects.add(hashes[index]);
        }
      }
      boolean isLast = bucket == buckets.length - 1;
      if (suspects.size() >= SUSPECTS_AT_ONCE || (isLast && !suspects.isEmpty())) {
        check.accept(suspects);
        suspects = new HashSet<>();
      }
    }
  }
}
