package dev.interlock.stress.custom;

import java.util.concurrent.locks.Lock;

/** Two locks that exclude each other, one for each actor. Often they are the same object. */
record Sides(Lock first, Lock second) {}
