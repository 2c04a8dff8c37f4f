FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY Cargo.toml Cargo.lock README.md ./
COPY src src
COPY examples examples
COPY benches benches
COPY tests tests
RUN cargo install --locked --path . --root /opt/inhabit

FROM debian:bookworm-slim
# curl is for the health check.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 10001 inhabit
COPY --from=build /opt/inhabit/bin/inhabit /usr/local/bin/inhabit
USER 10001
ENV INHABIT_LISTEN=0.0.0.0:8080
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=3s --start-period=10s CMD ["curl", "--fail", "--silent", "http://127.0.0.1:8080/healthz"]
ENTRYPOINT ["inhabit"]
CMD ["serve"]
