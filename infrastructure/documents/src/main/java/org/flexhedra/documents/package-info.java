/**
 * The service's ports for documents, implemented with the readers and writers of {@code formats}.
 */
@NullMarked
package org.flexhedra.documents;

import org.jspecify.annotations.NullMarked;
