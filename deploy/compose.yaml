# Two replicas on one PostgreSQL. See docs/install.md.
name: flexhedra

x-replica: &replica
  build:
    context: ..
    dockerfile: deploy/${FLEXHEDRA_CONTAINERFILE:-Containerfile}
  environment:
    FLEXHEDRA_DB_URL: jdbc:postgresql://database/flexhedra
    FLEXHEDRA_DB_USER: flexhedra
    FLEXHEDRA_DB_PASSWORD: ${FLEXHEDRA_DB_PASSWORD:?Set it to a long random password.}
    FLEXHEDRA_ADMIN_KEY: ${FLEXHEDRA_ADMIN_KEY:?Set it to a long random key.}
    # The service would refuse an empty value for these, so they fall back on its own defaults.
    FLEXHEDRA_WORKERS: ${FLEXHEDRA_WORKERS:-2}
    FLEXHEDRA_KEEP_PLANS: ${FLEXHEDRA_KEEP_PLANS:-30d}
    FLEXHEDRA_MAX_UPLOAD: ${FLEXHEDRA_MAX_UPLOAD:-256M}
    FLEXHEDRA_LOG_JSON: ${FLEXHEDRA_LOG_JSON:-true}
    FLEXHEDRA_OIDC: ${FLEXHEDRA_OIDC:-false}
    # These are passed on if they are set. An empty one counts as not set.
    FLEXHEDRA_SOLVER_MEMORY:
    FLEXHEDRA_FEEDS_ENTSOE_TOKEN:
    FLEXHEDRA_WEBHOOK_HOSTS:
    QUARKUS_OIDC_AUTH_SERVER_URL:
    QUARKUS_OIDC_CLIENT_ID:
    QUARKUS_OIDC_CREDENTIALS_SECRET:
    QUARKUS_OIDC_AUTHENTICATION_STATE_SECRET:
    QUARKUS_OIDC_ROLES_ROLE_CLAIM_PATH:
    QUARKUS_OIDC_PUBLIC_KEY:
    QUARKUS_OIDC_TOKEN_ISSUER:
    QUARKUS_OIDC_CONNECTION_TIMEOUT: ${QUARKUS_OIDC_CONNECTION_TIMEOUT:-10s}
  depends_on:
    database:
      condition: service_healthy
  healthcheck:
    test:
      - CMD
      - bash
      - -c
      - exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /q/health/ready HTTP/1.0\r\nHost:localhost\r\n\r\n' >&3 && head -1 <&3 | grep -q ' 200 '
    interval: 10s
    start_period: 60s
  # The heap may take three quarters of this, and Clarabel most of the rest.
  mem_limit: ${FLEXHEDRA_MEMORY:-4g}
  read_only: true
  # Clarabel's library is unpacked and loaded here.
  tmpfs:
    - /tmp:exec,mode=1777
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 40s
  restart: unless-stopped

services:
  database:
    image: postgres:17
    user: postgres
    environment:
      POSTGRES_USER: flexhedra
      POSTGRES_PASSWORD: ${FLEXHEDRA_DB_PASSWORD:?Set it to a long random password.}
    healthcheck:
      # Over TCP, as the socket already answers while the database is still being made.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=flexhedra]
      interval: 2s
      retries: 30
    volumes:
      - database:/var/lib/postgresql/data
    restart: unless-stopped
  first:
    <<: *replica
    ports: ["127.0.0.1:8080:8080"]
  second:
    <<: *replica
    ports: ["127.0.0.1:8081:8080"]

volumes:
  database:
