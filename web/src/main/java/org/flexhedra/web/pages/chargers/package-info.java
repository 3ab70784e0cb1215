/** The pages of the chargers that connect to a fleet, and the pages for their drivers. */
@NullMarked
package org.flexhedra.web.pages.chargers;

import org.jspecify.annotations.NullMarked;
