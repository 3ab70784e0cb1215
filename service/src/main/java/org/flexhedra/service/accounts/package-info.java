/** Tenants, their keys, and who is asking. */
@NullMarked
package org.flexhedra.service.accounts;

import org.jspecify.annotations.NullMarked;
