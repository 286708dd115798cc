package dev.interlock.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.partitioningBy;
import static java.util.stream.Collectors.toSet;

import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/**
 * Reads what tests claim from their source, so that it needs none of their dependencies.
 *
 * <p>A JUnit test has the tags of its method, its class, that class's superclasses and the classes
 * around it. A tag that starts with a capital names a class, and any other a guarantee. A jcstress
 * test has a description such as {@code "SleepLock: exclusion, visibility"}.
 */
final class TestReader {
  private static final Set<String> TEST_ANNOTATIONS =
      Set.of(
          "Test", "ParameterizedTest", "RepeatedTest", "TestFactory", "ConcurrencyTest", "Explore");

  /** The test kit, whose suites the unit tests extend. */
  private static final String SUITES = "stress-tests/testkit/src/main/java";

  private static final Pattern ASSUMPTION = Pattern.compile("assume(True|False)\\(");

  private final Claim.Tool tool;
  private final List<Claim> claims = new ArrayList<>();

  /** Every class by its simple name. A superclass's name must be unique within its module. */
  private final Map<String, List<ClassTree>> classes = new HashMap<>();

  private TestReader(Claim.Tool tool) {
    this.tool = tool;
  }

  /** Returns the claims of all tests of one kind in a checkout. */
  static List<Claim> read(Path root, Claim.Tool tool) throws IOException {
    List<ClassTree> topLevel = parse(Sources.below(root.resolve(tool.directory)));
    TestReader reader = new TestReader(tool);
    topLevel.forEach(reader::index);
    if (tool == Claim.Tool.JUNIT) {
      parse(Sources.below(root.resolve(SUITES))).forEach(reader::index);
    }
    topLevel.forEach(type -> reader.visit(type, "", Set.of()));
    return reader.claims;
  }

  private static List<ClassTree> parse(List<Path> files) throws IOException {
    List<ClassTree> types = new ArrayList<>();
    if (files.isEmpty()) {
      return types;
    }
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    try (StandardJavaFileManager manager = compiler.getStandardFileManager(null, null, UTF_8)) {
      var sources = manager.getJavaFileObjectsFromPaths(files);
      var task = (JavacTask) compiler.getTask(null, manager, null, null, null, sources);
      for (CompilationUnitTree unit : task.parse()) {
        types.addAll(only(ClassTree.class, unit.getTypeDecls()));
      }
    }
    return types;
  }

  private void index(ClassTree type) {
    classes.computeIfAbsent(type.getSimpleName().toString(), name -> new ArrayList<>()).add(type);
    only(ClassTree.class, type.getMembers()).forEach(this::index);
  }

  private void visit(ClassTree type, String outer, Set<String> outerTags) {
    ModifiersTree modifiers = type.getModifiers();
    if (modifiers.getFlags().contains(Modifier.ABSTRACT) || has(modifiers, Set.of("Disabled"))) {
      return;
    }
    String name = outer + type.getSimpleName();
    if (has(modifiers, Set.of("JCStressTest"))) {
      values(modifiers, "Description").forEach(text -> claimDescribed(name, text));
    }
    List<ClassTree> lineage = Stream.iterate(type, t -> t != null, this::superclass).toList();
    Set<String> tags = new HashSet<>(outerTags);
    lineage.forEach(each -> tags.addAll(values(each.getModifiers(), "Tag")));
    Set<String> overridden = new HashSet<>();
    for (ClassTree each : lineage) {
      for (MethodTree method : only(MethodTree.class, each.getMembers())) {
        if (overridden.add(method.getName() + "/" + method.getParameters().size())) {
          claimTagged(name, method, tags, /* inherited= */ !each.equals(type));
        }
      }
      for (ClassTree member : only(ClassTree.class, each.getMembers())) {
        if (has(member.getModifiers(), Set.of("Nested"))) {
          visit(member, name + ".", tags);
        } else if (each.equals(type)) {
          visit(member, name + ".", Set.of());
        }
      }
    }
  }

  private @Nullable ClassTree superclass(ClassTree type) {
    Tree clause = type.getExtendsClause();
    if (clause == null) {
      return null;
    }
    String name = clause.toString().replaceAll("<.*", "").replaceAll(".*\\.", "");
    List<ClassTree> candidates =
        classes.getOrDefault(name, List.of()).stream()
            .filter(other -> !other.equals(type))
            .filter(other -> other.getModifiers().getFlags().contains(Modifier.ABSTRACT))
            .toList();
    if (candidates.size() > 1 && tool != Claim.Tool.JCSTRESS) {
      throw new IllegalStateException("Several abstract test classes are named " + name);
    }
    return candidates.isEmpty() ? null : candidates.get(0);
  }

  private void claimTagged(
      String type, MethodTree method, Set<String> classTags, boolean inherited) {
    ModifiersTree modifiers = method.getModifiers();
    if (!has(modifiers, TEST_ANNOTATIONS) || has(modifiers, Set.of("Disabled"))) {
      return;
    }
    Map<Boolean, Set<String>> tags =
        Stream.concat(classTags.stream(), values(modifiers, "Tag").stream())
            .collect(partitioningBy(tag -> Character.isUpperCase(tag.charAt(0)), toSet()));
    claims.add(
        new Claim(
            tool,
            type + "." + method.getName(),
            tags.getOrDefault(true, Set.of()),
            tags.getOrDefault(false, Set.of()),
            inherited && ASSUMPTION.matcher(method.toString()).find()));
  }

  private void claimDescribed(String test, String description) {
    int colon = description.indexOf(": ");
    if (colon > 0) {
      Set<String> ids = Set.of(description.substring(colon + 2).split(", "));
      claims.add(new Claim(tool, test, Set.of(description.substring(0, colon)), ids, false));
    }
  }

  private static boolean has(ModifiersTree modifiers, Set<String> annotations) {
    return modifiers.getAnnotations().stream().anyMatch(one -> annotations.contains(nameOf(one)));
  }

  /** Returns the string literal in each annotation of a name. */
  private static List<String> values(ModifiersTree modifiers, String annotation) {
    return modifiers.getAnnotations().stream()
        .filter(one -> nameOf(one).equals(annotation))
        .map(one -> one.getArguments().get(0).toString().replaceAll("^[^\"]*\"|\"$", ""))
        .toList();
  }

  private static String nameOf(AnnotationTree annotation) {
    return annotation.getAnnotationType().toString().replaceAll(".*\\.", "");
  }

  private static <T> List<T> only(Class<T> kind, List<? extends Tree> trees) {
    return trees.stream().filter(kind::isInstance).map(kind::cast).toList();
  }
}
