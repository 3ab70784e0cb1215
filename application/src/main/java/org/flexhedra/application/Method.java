package org.flexhedra.application;

/** How the optimum is found. Every method is exact; they differ in speed and in what they take. */
public enum Method {
  /** The faster of {@link #SPLIT} and {@link #FLOW}, judged by the problem's sizes. */
  AUTO,
  /** Works on the aggregate, in a time that does not depend on the number of cars. */
  SPLIT,
  /** Works on the cars, and suits long horizons. */
  FLOW
}
