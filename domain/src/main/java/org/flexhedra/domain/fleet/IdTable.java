package org.flexhedra.domain.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.flexhedra.domain.InvalidInputException;

/** Distinct ids, packed in one array: millions of strings would outweigh the fleet's numbers. */
final class IdTable {
  private static final int MAX_BYTES = Integer.MAX_VALUE - 16;

  private byte[] text = new byte[256];
  private int[] ends = new int[16];
  // Open addressing. A slot holds an id's hash in its upper half and its index + 1 in the lower.
  private long[] slots = new long[32];
  private int size;

  /** Adds an id and returns -1, or returns the index that it already has. */
  int addIfAbsent(String id) {
    byte[] bytes = id.getBytes(UTF_8);
    int hash = hash(bytes);
    int slot = find(bytes, hash);
    if (slots[slot] != 0) {
      return (int) slots[slot] - 1;
    }
    append(bytes);
    slots[slot] = (long) hash << 32 | size;
    if (size > slots.length / 4 * 3) {
      rehash();
    }
    return -1;
  }

  int indexOf(String id) {
    byte[] bytes = id.getBytes(UTF_8);
    return (int) slots[find(bytes, hash(bytes))] - 1;
  }

  String get(int index) {
    return new String(text, start(index), ends[index] - start(index), UTF_8);
  }

  private int start(int index) {
    return index == 0 ? 0 : ends[index - 1];
  }

  private int find(byte[] bytes, int hash) {
    int mask = slots.length - 1;
    int slot = hash & mask;
    while (slots[slot] != 0 && !holds(slots[slot], bytes, hash)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean holds(long entry, byte[] bytes, int hash) {
    int index = (int) entry - 1;
    return (int) (entry >>> 32) == hash
        && Arrays.equals(text, start(index), ends[index], bytes, 0, bytes.length);
  }

  private void append(byte[] bytes) {
    int start = start(size);
    long end = (long) start + bytes.length;
    if (end > MAX_BYTES) {
      throw new InvalidInputException("The ids take more than 2 GB in all. Use shorter ids.");
    }
    if (end > text.length) {
      text = Arrays.copyOf(text, (int) Math.min(MAX_BYTES, end + end / 2));
    }
    if (size == ends.length) {
      ends = Arrays.copyOf(ends, size + size / 2);
    }
    System.arraycopy(bytes, 0, text, start, bytes.length);
    ends[size++] = (int) end;
  }

  private void rehash() {
    long[] larger = new long[2 * slots.length];
    int mask = larger.length - 1;
    for (long entry : slots) {
      if (entry != 0) {
        int slot = (int) (entry >>> 32) & mask;
        while (larger[slot] != 0) {
          slot = (slot + 1) & mask;
        }
        larger[slot] = entry;
      }
    }
    slots = larger;
  }

  private static int hash(byte[] bytes) {
    long hash = bytes.length;
    for (byte next : bytes) {
      hash = (hash ^ next) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 29;
    }
    return (int) (hash ^ hash >>> 32);
  }
}
