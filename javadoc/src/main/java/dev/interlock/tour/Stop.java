package dev.interlock.tour;

/** One family's part of the tour. */
interface Stop {
  /** Runs the family's scenes, in about a second. Every result that it tells is observed. */
  void visit(Narrator narrator) throws Exception;
}
