FROM rust:1-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked

FROM debian:bookworm-slim
# The fonts are for letters that a PDF's own fonts lack, and the certificates for --allow-url.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates fonts-dejavu-core \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /source/target/release/xfacalc /usr/local/bin/xfacalc
COPY forms /forms
USER 65534:65534
# On this address the server starts only with XFACALC_TOKEN, --token-file or --no-auth.
ENV XFACALC_LISTEN=0.0.0.0:8080
EXPOSE 8080
ENTRYPOINT ["xfacalc"]
CMD ["serve", "/forms"]
