package org.flexhedra.service;

import org.flexhedra.service.contracts.Storage;
import org.flexhedra.service.contracts.StorageContract;

class MemoryStorageTest implements StorageContract {
  private final Storage storage = MemoryStorage.empty();

  @Override
  public Storage storage() {
    return storage;
  }
}
