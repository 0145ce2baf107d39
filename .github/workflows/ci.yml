name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  everything:
    name: .ci/run on Debian 12
    runs-on: ubuntu-24.04
    container:
      image: rust:1.95-bookworm
      options: --init
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
        with:
          # The API is compared with that of the last release.
          fetch-depth: 0
      - uses: mamba-org/setup-micromamba@v3
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - uses: actions/cache@v5
        with:
          path: ~/.cache/drat2lrat-ci/cargo
          key: tools-${{ hashFiles('.ci/run') }}
      - run: git config --global --add safe.directory '*'
      - run: rustup component add clippy rustfmt
      - run: .ci/run

  tests:
    name: Rust ${{ matrix.rust }} on ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, rust: oldest }
          - { runner: ubuntu-24.04, rust: stable }
          - { runner: ubuntu-24.04-arm, rust: stable }
          - { runner: macos-15, rust: stable }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - name: Choose the toolchain
        env:
          RUST: ${{ matrix.rust }}
        run: |
          if [ "$RUST" = oldest ]; then
            RUST=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          fi
          rustup toolchain install "$RUST" --profile minimal
          rustup default "$RUST"
      - run: cargo test --locked --workspace
