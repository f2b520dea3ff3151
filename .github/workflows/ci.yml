name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    name: Bazel ${{ matrix.bazel }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        bazel: [7.x, 8.x, 9.x]
    env:
      # Read by Bazelisk, and wins over .bazelversion.
      USE_BAZEL_VERSION: ${{ matrix.bazel }}
    # The remote tests take BuildBox from a Debian mirror.
    container:
      image: node:22
      # Without an init process, a Bazel server that has exited is never reaped, and `shutdown` waits for it.
      options: --init
    steps:
      - uses: actions/checkout@v5
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
