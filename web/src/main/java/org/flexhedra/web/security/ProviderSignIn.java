package org.flexhedra.web.security;

import io.quarkus.oidc.OidcRequestContext;
import io.quarkus.oidc.OidcTenantConfig;
import io.quarkus.oidc.OidcTenantConfigBuilder;
import io.quarkus.oidc.TenantConfigResolver;
import io.quarkus.oidc.runtime.OidcConfig;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;

/**
 * Sets Quarkus up for the identity provider's code flow on one path, which {@link Provider} runs.
 */
@Singleton
public class ProviderSignIn implements TenantConfigResolver {
  /** It is also the redirect address that the provider must allow. */
  public static final String PATH = "/sign-in/provider";

  public static final String REFUSED_PATH = "/sign-in/refused";

  private final io.quarkus.oidc.runtime.OidcTenantConfig ofTheApi;

  ProviderSignIn(OidcConfig config) {
    ofTheApi = OidcConfig.getDefaultTenant(config);
  }

  /** A public key alone checks the API's tokens, but gives no place to sign in at. */
  public boolean isOffered() {
    return ofTheApi.tenantEnabled()
        && ofTheApi.authServerUrl().isPresent()
        && ofTheApi.clientId().isPresent();
  }

  @Override
  public Uni<OidcTenantConfig> resolve(
      RoutingContext http, OidcRequestContext<OidcTenantConfig> context) {
    return isOffered() && http.normalizedPath().equals(PATH)
        ? Uni.createFrom().item(ofThePages(SignInCookie.isSecure(http)))
        : Uni.createFrom().nullItem();
  }

  private OidcTenantConfig ofThePages(boolean isSecure) {
    boolean hasSecret =
        ofTheApi.credentials().secret().isPresent()
            || ofTheApi.credentials().clientSecret().value().isPresent();
    OidcTenantConfigBuilder config =
        OidcTenantConfig.builder(ofTheApi)
            .tenantId(isSecure ? "secure-pages" : "pages")
            .applicationType(io.quarkus.oidc.runtime.OidcTenantConfig.ApplicationType.WEB_APP);
    // An id token is for the client, and not for the API's audience.
    config.token().audience(ofTheApi.clientId().orElseThrow()).end();
    return config
        .authentication()
        .scopes("profile")
        .errorPath(REFUSED_PATH)
        .cookiePath(PATH)
        .removeRedirectParameters(false)
        .forceRedirectHttpsScheme(isSecure)
        .cookieForceSecure(isSecure)
        .pkceRequired(ofTheApi.authentication().pkceRequired().orElse(!hasSecret))
        .end()
        .build();
  }
}
