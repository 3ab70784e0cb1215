package org.flexhedra.domain.internal.fuse;

/** A constant power between two seconds since the epoch. */
public record Piece(long start, long end, double kw) {
  public long seconds() {
    return end - start;
  }

  public double kwSeconds() {
    return kw * seconds();
  }
}
