package dev.interlock.site;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds the site of a tiny checkout as the build does, in a JVM of its own. */
class SiteTest {
  private static final String LOCK = "library/src/main/java/dev/interlock/lock/";
  private static final String GUIDE = "javadoc/guide/";
  private static final String API = "dev.interlock/dev/interlock/lock/Latch.html";
  private static final String QUEUE = "source/dev/interlock/lock/Queue.html";

  @TempDir Path root;

  @BeforeEach
  void writeCheckout() throws IOException {
    write(
        "library/src/main/java/module-info.java",
        "/** All. */ module dev.interlock { exports dev.interlock.lock; }");
    write(LOCK + "package-info.java", "/** Locks. */ package dev.interlock.lock;");
    write(
        LOCK + "Latch.java",
        """
        package dev.interlock.lock;
        /**
         * A latch. See <a href="{@docRoot}/source/dev/interlock/lock/Queue.html">Queue.java</a>
         * and <a href="{@docRoot}/use.html#whats-open">its use</a>.
         * <dl>
         * <dt id="fifo">In order
         * <dd>Always.
         * </dl>
         */
        public final class Latch {
          private Latch(Queue queue) {}
        }
        """);
    write(
        LOCK + "Queue.java",
        "package dev.interlock.lock;\n/* One <b>\n two */ class Queue { boolean b = 1<2; }");
    write(
        "stress-tests/jcstress/src/main/java/LatchStress.java",
        "class LatchStress { @JCStressTest @Description(\"Latch: fifo\") static class Order {} }");
    write(
        "stress-tests/testkit/src/main/java/module-info.java",
        "/** Kit. */ module dev.interlock.testkit {}");
    write("javadoc/overview.html", "<html><body>Tiny.</body></html>");
    write("javadoc/style/api.css", "");
    write("javadoc/style/manual.css", "");
    write(GUIDE + "README.md", "# Manual\n\n| Page |\n|---|\n| [Use](use.md) |\n");
    write(GUIDE + "figures/chart.svg", "<svg/>");
    write(
        GUIDE + "use.md",
        """
        # Use

        ## What's open?

        `Latch`, not Guava's `Latch`; [order](../../%1$sLatch.java#fifo);
        [Latch.java](../../%1$sLatch.java); [tests](../../stress-tests/jcstress/src/main/java)

        ![Chart](figures/chart.svg)
        """
            .formatted(LOCK));
  }

  @Test
  void manualClassesAndSourceLinkToEachOther() throws Exception {
    write(GUIDE + "sample.md", "# Sample\n```java\nLatch latch;\n```\n");
    build(0);
    assertEquals(
        List.of(
            API,
            API + "#fifo",
            "source/dev/interlock/lock/Latch.html",
            "files/stress-tests/jcstress/src/main/java.html",
            "figures/chart.svg"),
        page("use.html").select("main a").eachAttr("href"));
    assertTrue(Files.exists(root.resolve("apidocs/figures/chart.svg")));

    Document api = page(API);
    assertEquals(
        List.of("../../../../use.html", "../../../../sample.html"),
        api.select(".mentions a").eachAttr("href"));
    assertEquals("Manual", api.select("nav a[href=../../../../README.html]").text());
    assertFalse(api.select("a[href*=source/dev/interlock/lock/Latch.html#line-]").isEmpty());

    Document source = page("source/dev/interlock/lock/Latch.html");
    assertEquals(List.of("Queue.html"), source.select("#line-11 a").eachAttr("href"));
    assertEquals(
        Files.readString(root.resolve(LOCK + "Queue.java")) + "\n",
        page(QUEUE).expectFirst("pre").wholeText());
  }

  @Test
  void eachDeadLinkOrAnchorFailsTheBuild() throws Exception {
    write("apidocs/gone.html", "Left from an earlier build.");
    write(
        GUIDE + "dead.md",
        """
        # Dead
        [a](gone.md) [b](use.md#closed) [c](#nowhere) ![d](lost.svg) [e](../../%1$sLatch.java#lifo)
        [f](../../%1$sGone.java) [alive](#dead) [elsewhere](https://example.org/)
        """
            .formatted(LOCK));
    Files.move(root.resolve(LOCK + "Queue.java"), root.resolve(LOCK + "Renamed.java"));
    write(GUIDE + "use.md", "# Use");
    write(
        LOCK + "Latch.java",
        Files.readString(root.resolve(LOCK + "Latch.java")).replace("(Queue queue)", "()"));
    assertEquals(
        List.of(
            "dead.html links to #nowhere: no such anchor",
            "dead.html links to " + API + "#lifo: no such anchor",
            "dead.html links to gone.html: no such page",
            "dead.html links to lost.svg: no such page",
            "dead.html links to source/dev/interlock/lock/Gone.html: no such page",
            "dead.html links to use.html#closed: no such anchor",
            API + " links to ../../../../" + QUEUE + ": no such page",
            API + " links to ../../../../use.html#whats-open: no such anchor"),
        build(1).stream().filter(line -> line.contains(" links to ")).toList());
  }

  @Test
  void guaranteeWithoutATestFailsTheBuild() throws Exception {
    Site.delete(root.resolve("stress-tests/jcstress"));
    write(GUIDE + "use.md", "# Use\n## What's open?");
    assertTrue(build(1).contains("Latch#fifo has no test"));
  }

  /** Checks the exit status, and returns the output. */
  private List<String> build(int status) throws IOException, InterruptedException {
    Path log = root.resolve("log");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Site.class.getName(),
                root.toString(),
                root.toString(),
                "1.0")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      int actual = process.waitFor();
      assertEquals(status, actual, Files.readString(log));
      return Files.readAllLines(log);
    } finally {
      process.destroyForcibly();
    }
  }

  private Document page(String name) throws IOException {
    return Jsoup.parse(root.resolve("apidocs").resolve(name));
  }

  private void write(String file, String text) throws IOException {
    Path path = root.resolve(file);
    Files.createDirectories(path.getParent());
    Files.writeString(path, text);
  }
}
