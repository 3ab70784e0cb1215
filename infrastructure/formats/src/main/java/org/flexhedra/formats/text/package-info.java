/** Numbers, times and names as every output file spells them. */
@NullMarked
package org.flexhedra.formats.text;

import org.jspecify.annotations.NullMarked;
