/** Writes plans and sessions as CSV and JSON. */
@NullMarked
package org.flexhedra.formats.write;

import org.jspecify.annotations.NullMarked;
