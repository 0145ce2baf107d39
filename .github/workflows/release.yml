name: Release

# A tag ends in a draft release. A run by hand only builds.
on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  programs:
    name: Programs for ${{ matrix.target }}
    strategy:
      matrix:
        include:
          # An old system in a container, since the programs need a C library at least as new as
          # the one that they were built with.
          - { runner: ubuntu-24.04, image: "rust:1-bullseye", target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, image: "rust:1-bullseye", target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-15, target: aarch64-apple-darwin }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.image }}
    env:
      FOLDER: drat2lrat-${{ matrix.target }}
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install stable --profile minimal
      - run: cargo +stable build --release --locked --workspace
      - name: Try the programs
        run: |
          target/release/drat2lrat verify examples/pigeonhole.cnf examples/pigeonhole.drat -L proof.lrat
          target/release/drat2lrat-check examples/pigeonhole.cnf proof.lrat
          target/release/drat2lrat-certified examples/pigeonhole.cnf proof.lrat
      - name: Pack them
        run: |
          mkdir -p "$FOLDER/man" dist
          cp target/release/drat2lrat target/release/drat2lrat-check scripts/lean-solver "$FOLDER"
          cp target/release/drat2lrat-certified "$FOLDER"
          cp -R README.md LICENSE-* docs examples "$FOLDER"
          "$FOLDER/drat2lrat" manual --out "$FOLDER/man"
          tar -czf "dist/$FOLDER.tar.gz" "$FOLDER"
      - uses: actions/upload-artifact@v7
        with:
          name: programs-${{ matrix.target }}
          path: dist/*

  wheels:
    name: Wheel on ${{ matrix.runner }}
    strategy:
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15-intel, macos-15]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v6
      # Its settings are in python/pyproject.toml. It also runs the tests on each wheel.
      - run: pipx run 'cibuildwheel>=3,<4' python --output-dir dist
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.runner }}
          path: dist/*

  source:
    name: Source distribution
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - run: pipx run build --sdist --outdir dist python
      - uses: actions/upload-artifact@v7
        with:
          name: source
          path: dist/*

  draft:
    name: Draft the release
    if: github.ref_type == 'tag'
    needs: [programs, wheels, source]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - run: cd dist && sha256sum -- * > ../SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes dist/* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
