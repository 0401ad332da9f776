# LocalStack for trying and testing the stack: see docs/local-testing.md.
#   docker compose up --wait
#   npm run local -- --endpoint http://127.0.0.1:4566
name: stockpot

services:
  localstack:
    # The last open-source release. Later images need an account's token.
    image: localstack/localstack:4.14.0
    ports:
      # Whoever reaches this port can start containers, so it stays on loopback.
      - "127.0.0.1:4566:4566"
    volumes:
      # Each function runs in a container beside this one.
      - /var/run/docker.sock:/var/run/docker.sock
    # `npm run test:localstack` runs with these settings too.
    environment:
      # The URLs that it hands out would otherwise need public DNS.
      LOCALSTACK_HOST: "127.0.0.1"
      SQS_ENDPOINT_STRATEGY: path
      DNS_ADDRESS: "0"
      DISABLE_EVENTS: "1"
      SKIP_SSL_CERT_DOWNLOAD: "1"
      # Seconds for a function to start. Each gets a copy of DuckDB, and many start at once.
      LAMBDA_RUNTIME_ENVIRONMENT_TIMEOUT: "120"
      # Idle functions end after a minute and not ten, so that a burst of uploads gives its memory back.
      LAMBDA_KEEPALIVE_MS: "60000"
