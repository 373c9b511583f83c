name: Slow checks

on:
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  slow:
    strategy:
      fail-fast: false
      matrix:
        stages: [unit programs, engines, packed, platforms]
    runs-on: ubuntu-latest
    # The stages install Debian's packages, as root.
    container: node:20-bookworm
    timeout-minutes: 90
    env:
      SNAN_SEED: ${{ github.run_number }}
    steps:
      - uses: actions/checkout@v4
        with:
          # Some tests build an earlier release from the history.
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - run: npm install --global npm@11
      - run: .ci/run ${{ matrix.stages }}
