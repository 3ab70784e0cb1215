package org.flexhedra.service.accounts;

import java.util.List;
import org.flexhedra.service.ListPage;

/**
 * Storage for the audit log, which records the changes to customers' accounts and their API keys.
 * Entries are only added, and never removed.
 */
public interface AuditStore {
  void add(AuditEntry entry);

  /** The newest first. */
  List<AuditEntry> list(ListPage slice);
}
