/** The service's storage ports on PostgreSQL. Each store's methods are transactions. */
@NullMarked
package org.flexhedra.persistence;

import org.jspecify.annotations.NullMarked;
