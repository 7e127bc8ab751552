# A team's server. docs/deployment.md says how to set the three variables that it requires.
name: wearwise

x-wearwise: &wearwise
  build: .
  init: true
  restart: unless-stopped
  environment: &environment
    WEARWISE_URL: ${WEARWISE_URL:?Set WEARWISE_URL to the address that people will type}
    DATABASE_URL: postgres://wearwise:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}@postgres:5432/wearwise
    REDIS_URL: redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD}@redis:6379/0
    # The reverse proxy on the host reaches a container from one of Docker's private networks.
    FORWARDED_ALLOW_IPS: 127.0.0.1,172.16.0.0/12,192.168.0.0/16
    TZ: ${TZ:-UTC}

services:
  web:
    <<: *wearwise
    command: [wearwise, serve, --host, 0.0.0.0, --port, "8000"]
    environment:
      <<: *environment
      WEARWISE_SMTP_URL: ${WEARWISE_SMTP_URL:-}
      WEARWISE_MAIL_FROM: ${WEARWISE_MAIL_FROM:-}
    ports:
      - 127.0.0.1:8000:8000
    volumes:
      - data:/data
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      test:
        - CMD
        - python
        - -c
        # With no proxy, whatever http_proxy says: Docker can set it in every container.
        - >-
          from urllib.request import ProxyHandler, build_opener;
          build_opener(ProxyHandler({})).open("http://127.0.0.1:8000/health/", timeout=5)
      interval: 15s
      timeout: 10s
      start_period: 3m

  worker:
    <<: *wearwise
    command: [wearwise, worker]
    depends_on:
      web: { condition: service_healthy } # which has migrated the database by then
    healthcheck:
      test: [CMD, wearwise, worker, --check]
      interval: 1m
      timeout: 30s
      start_period: 3m

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: wearwise
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, wearwise]
      interval: 5s
      start_period: 1m

  redis:
    image: redis:7
    restart: unless-stopped
    user: redis
    # It keeps nothing on disk: its messages only wake the workers, and PostgreSQL holds the queue.
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?Set REDIS_PASSWORD}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set REDIS_PASSWORD}
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s

volumes:
  data:
  postgres:
