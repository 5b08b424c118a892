name: CI
on: [push, pull_request]
permissions: { contents: read }
jobs:
  ci:
    runs-on: ubuntu-latest
    # The compilers that the tests compare with are Debian 12's.
    container: rust:1-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run
