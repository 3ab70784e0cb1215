package org.flexhedra.service.contracts;

public interface HasStorage {
  /** It is empty at the start of each test. */
  Storage storage();
}
