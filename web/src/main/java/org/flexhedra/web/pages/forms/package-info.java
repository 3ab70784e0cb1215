/** Posted forms, and the fields that show them again. */
@NullMarked
package org.flexhedra.web.pages.forms;

import org.jspecify.annotations.NullMarked;
