package org.flexhedra.service.accounts;

import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The values that a request gives to create or change a customer's account, for {@link Tenants} to
 * apply. An empty value stays as it is, and {@code limits} turns the old limits into the new.
 * {@code needsAdmin} is true if the request sets something that only the admin may, such as the
 * name or a limit.
 */
public record TenantChange(
    Optional<String> name,
    Optional<String> solver,
    UnaryOperator<TenantLimits> limits,
    boolean needsAdmin) {}
