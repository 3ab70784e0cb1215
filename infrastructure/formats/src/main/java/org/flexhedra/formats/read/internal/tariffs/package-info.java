/** Reads a utility's tariff, and tables of demand charges. */
@NullMarked
package org.flexhedra.formats.read.internal.tariffs;

import org.jspecify.annotations.NullMarked;
