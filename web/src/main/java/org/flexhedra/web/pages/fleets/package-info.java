/** The pages of fleets, their uploads and their plans. */
@NullMarked
package org.flexhedra.web.pages.fleets;

import org.jspecify.annotations.NullMarked;
