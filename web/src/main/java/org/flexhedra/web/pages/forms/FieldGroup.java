package org.flexhedra.web.pages.forms;

import java.util.List;

/** Fields that a form folds away until they matter. */
public record FieldGroup(String title, List<FormField> fields) {
  public boolean isOpen() {
    return fields.stream().anyMatch(FormField::standsOut);
  }
}
