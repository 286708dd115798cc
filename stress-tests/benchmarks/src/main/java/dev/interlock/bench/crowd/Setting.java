package dev.interlock.bench.crowd;

/**
 * What a {@link Turn} is made for.
 *
 * @param threads the size of the crowd
 * @param inside the work in a critical section, in JMH's tokens
 * @param capacity the capacity of a queue
 */
record Setting(int threads, long inside, int capacity) {}
