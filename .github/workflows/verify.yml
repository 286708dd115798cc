name: Verify

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  verify:
    name: JDK ${{ matrix.jdk }} on ${{ matrix.runner }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        # arm64 reorders accesses that x86-64 keeps in order, so it can show faults that x86-64 hides.
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
        jdk: [17, 21, 25]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: ${{ matrix.jdk }}
          cache: maven
      - run: mvn -B -ntp verify
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: reports-${{ matrix.runner }}-jdk${{ matrix.jdk }}
          path: |
            **/target/surefire-reports
            stress-tests/jcstress/target/jcstress-report
