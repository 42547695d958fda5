# Neo4j, with its Browser, and Locum. Set NEO4J_PASSWORD and LOCUM_OPERATOR_KEY, in the environment or in .env.
name: locum

services:
  neo4j:
    image: neo4j:5.26-community
    restart: unless-stopped
    stop_grace_period: 1m
    ports:
      - 127.0.0.1:7474:7474
      - 127.0.0.1:7687:7687
    environment:
      # It counts only for an empty volume.
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?set it to 8 or more characters, without a slash}
      NEO4J_server_memory_heap_max__size: 4g
      NEO4J_server_memory_pagecache_size: 512m
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
      NEO4J_server_bolt_telemetry_enabled: "false"
      # Community has no switch for Browser's calls to font and analytics hosts, so the page is forbidden them.
      NEO4J_dbms_security_http__static__content__security__policy__header: >-
        default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none';
        connect-src 'self' ws://127.0.0.1:7687 ws://localhost:7687
      # Locum then notices a hung server within seconds, not minutes.
      NEO4J_server_bolt_connection__keep__alive: 2s
      NEO4J_server_bolt_connection__keep__alive__for__requests: ALL
      NEO4J_server_bolt_connection__keep__alive__probes: "2"
    volumes:
      - neo4j-data:/data
    healthcheck:
      test: ["CMD-SHELL", 'NEO4J_USERNAME=neo4j NEO4J_PASSWORD="$${NEO4J_AUTH#*/}" cypher-shell "RETURN 1"']
      interval: 15s
      timeout: 15s
      retries: 5
      start_period: 2m

  locum:
    build: .
    init: true
    stop_grace_period: 35s
    restart: unless-stopped
    depends_on:
      neo4j:
        condition: service_healthy
    ports:
      - 127.0.0.1:4000:4000
    environment:
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_USERNAME: neo4j
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:?set it to 8 or more characters, without a slash}
      LOCUM_OPERATOR_KEY: ${LOCUM_OPERATOR_KEY:?set it to a long random text, such as openssl rand -hex 32 gives}

volumes:
  neo4j-data:
