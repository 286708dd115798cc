package dev.interlock.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class StopwatchTest {
  @Test
  void aBucketIsWithinASixteenthOfItsTimes() {
    for (long nanos = 0; nanos < Long.MAX_VALUE / 2; nanos += 1 + nanos / 50) {
      long least = Stopwatch.leastIn(Stopwatch.bucketOf(nanos));
      assertTrue(least <= nanos && nanos - least <= nanos / 16, nanos + " became " + least);
    }
  }

  @Test
  void oneLongWaitIsTheWorstAndNotTheTail() {
    long[] counts = new long[1024];
    counts[Stopwatch.bucketOf(1024)] = 9_999;
    counts[Stopwatch.bucketOf(1 << 20)] = 1;
    assertEquals(1.024, Stopwatch.quantile(counts, 0.999));
    assertEquals(1048.576, Stopwatch.quantile(counts, 1));
  }
}
