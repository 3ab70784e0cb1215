package org.flexhedra.service.accounts;

import java.util.Optional;
import java.util.function.UnaryOperator;

/** New values for a tenant. */
public record TenantChange(
    Optional<String> name,
    Optional<String> solver,
    UnaryOperator<TenantLimits> limits,
    boolean needsAdmin) {}
