package dev.interlock.problems;

import java.util.List;
import org.junit.jupiter.api.Test;

class SearchInsertDeleteTest extends ProblemTest {
  private final SearchInsertDelete list = new SearchInsertDelete();

  @Test
  void thereIsOneInserterAtMostAndADeleterIsAlone() {
    Census inside =
        new Census(
            c ->
                c.now("insert") <= 1
                    && (c.now("delete") == 0
                        || c.now("search") + c.now("insert") + c.now("delete") == 1));
    crowd(
        "searcher",
        6,
        600,
        name -> {
          list.searcher(inside.stay("search"));
          linger();
        });
    crowd("inserter", 3, 300, name -> list.inserter(inside.stay("insert")));
    crowd("deleter", 3, 300, name -> list.deleter(inside.stay("delete")));
  }

  @Test
  void searchersShareWithEachOtherAndOneInserter() {
    List<Actor> searchers = enter(2, "searcher", list::searcher);
    Actor inserter = enters("inserter", list::inserter);
    Actor secondInserter = waits("second inserter", list::inserter);
    enters("late searcher", list::searcher).leaves();
    Actor deleter = waits("deleter", list::deleter);
    inserter.leaves();
    secondInserter.getsIn();
    searchers.forEach(Actor::leaves);
    deleter.stillWaits();
    secondInserter.leaves();
    deleter.getsIn();
    waits("last searcher", list::searcher);
  }
}
