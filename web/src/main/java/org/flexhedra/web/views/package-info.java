/** What callers send and see, as records. */
@NullMarked
package org.flexhedra.web.views;

import org.jspecify.annotations.NullMarked;
