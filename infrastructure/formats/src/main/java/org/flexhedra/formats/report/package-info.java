/** Reports as single HTML files that open offline, and the sets of files that they belong to. */
@NullMarked
package org.flexhedra.formats.report;

import org.jspecify.annotations.NullMarked;
