/** What users can set, and how messages name it. */
@NullMarked
package org.flexhedra.domain.internal.options;

import org.jspecify.annotations.NullMarked;
