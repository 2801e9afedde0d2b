# Coreband on a server. Set a database password once, then start it:
#
#   echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" >> .env
#   docker compose up --detach --wait
#   docker compose exec api coreband sign-in-link

x-coreband: &coreband
  build: .
  init: true
  restart: unless-stopped
  logging: { driver: local } # Unlike the default, it rotates.
  environment:
    COREBAND_DATABASE_URL: postgresql+psycopg://coreband@database:5432/coreband
    COREBAND_REDIS_URL: redis://redis:6379/0
    COREBAND_ADMIN_KEY: ${COREBAND_ADMIN_KEY:-}
    COREBAND_METRICS_KEY: ${COREBAND_METRICS_KEY:-}
    COREBAND_TRUSTED_PROXIES: ${COREBAND_TRUSTED_PROXIES:-}
    COREBAND_LOG_FORMAT: json
    COREBAND_LOG_LEVEL: info
    COREBAND_PUBLIC_URL: ${COREBAND_PUBLIC_URL:-http://localhost:8000}
    # Outside the URL, a password needs no escaping.
    PGPASSWORD: &password ${POSTGRES_PASSWORD:?set it in .env}

services:
  api:
    <<: *coreband
    command: [coreband, serve, --host, 0.0.0.0, --port, "8000"]
    ports:
      - ${COREBAND_LISTEN:-127.0.0.1:8000}:8000
    depends_on:
      database: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      test:
        - CMD
        - python
        - -c
        # Docker hands its own proxy to every container, and this must not go through it.
        - >-
          import urllib.request as web;
          web.build_opener(web.ProxyHandler({})).open('http://127.0.0.1:8000/readyz')
      interval: 10s
      timeout: 5s
      start_period: 60s

  worker:
    <<: *coreband
    command: [coreband, worker]
    volumes:
      - compiled:/var/cache/coreband
    depends_on:
      # A healthy API has migrated the database.
      api: { condition: service_healthy }
    healthcheck:
      test: [CMD, coreband, worker, --check]
      interval: 30s
      timeout: 20s
      start_period: 5m

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: coreband
      POSTGRES_DB: coreband
      POSTGRES_PASSWORD: *password
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that creates the database listens on a socket only.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, coreband]
      interval: 5s
      timeout: 5s
      start_period: 60s

  redis:
    image: redis:7
    restart: unless-stopped
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD, redis-cli, -e, -p, "6379", ping]
      interval: 5s
      timeout: 5s

volumes:
  compiled:
  database:
  redis:
