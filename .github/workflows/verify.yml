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

  model-check:
    name: Model checks
    runs-on: ubuntu-24.04 # Fray's agent has been tried on Linux x86-64 only.
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          # Maven runs on the last, and Fray on 25.
          java-version: |
            25
            17
          cache: maven
      # A fixed seed gives a commit the same schedules each time.
      - run: mvn -B -ntp -Pmodel-check -Dfray.seed=1 -Dfray.jdk="$JAVA_HOME_25_X64"

  soak:
    name: Soak on ${{ matrix.runner }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 25 # For virtual threads.
          cache: maven
      - run: mvn -B -ntp package -DskipTests -pl stress-tests/soak -am
      - run: java -jar stress-tests/soak/target/interlock-soak.jar --time 3m
