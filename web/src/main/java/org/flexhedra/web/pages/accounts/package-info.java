/** The pages for signing in, for tenants and for keys. */
@NullMarked
package org.flexhedra.web.pages.accounts;

import org.jspecify.annotations.NullMarked;
