# Copy this to .github/workflows in your own Maven project, and fill in the two values below.
name: Test my lock

on: [push, pull_request]

permissions:
  contents: read

env:
  INTERLOCK: OWNER/REPOSITORY # Where you cloned Interlock from
  LOCK: com.example.MyLock

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with:
          repository: ${{ env.INTERLOCK }}
          path: interlock
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - run: mvn -B -ntp install -DskipTests -pl library,stress-tests/testkit,stress-tests/jcstress
        working-directory: interlock
      - run: mvn -B -ntp test
      - run: >
          java -jar interlock/stress-tests/jcstress/target/interlock-jcstress.jar
          --class-path target/classes --lock "$LOCK"
