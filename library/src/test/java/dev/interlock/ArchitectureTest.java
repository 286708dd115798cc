package dev.interlock;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Checks the library's shape, from its class files. */
class ArchitectureTest {
  private static final String ROOT = "dev.interlock";
  private static final String INTERNAL = ROOT + ".internal";
  private static final String CHECKED = INTERNAL + ".checked";
  private static final String JFR = INTERNAL + ".jfr";
  private static final String LOCAL = INTERNAL + ".local";
  private static final String DIAGNOSTICS = ROOT + ".diagnostics";
  private static final Pattern REFERENCE = Pattern.compile("(dev/interlock(?:/[a-z]+)*)/[A-Z]");

  private record ClassFile(Class<?> type, String bytes) {
    Set<String> otherPackagesUsed() {
      Set<String> used = new TreeSet<>();
      REFERENCE
          .matcher(bytes)
          .results()
          .forEach(match -> used.add(match.group(1).replace('/', '.')));
      used.remove(type.getPackageName());
      return used;
    }
  }

  private final List<ClassFile> classes = new ArrayList<>();

  @BeforeEach
  void readTheClassFiles() throws Exception {
    for (Class<?> type : LibraryClasses.all()) {
      classes.add(new ClassFile(type, Files.readString(LibraryClasses.fileOf(type), ISO_8859_1)));
    }
    assertTrue(classes.stream().anyMatch(file -> file.otherPackagesUsed().contains(INTERNAL)));
  }

  @Test
  void dependenciesPointDownOnly() {
    Set<String> onTheGround = new TreeSet<>();
    for (ClassFile file : classes) {
      String from = file.type.getPackageName();
      for (String to : file.otherPackagesUsed()) {
        if (floor(from) == 0 && floor(to) == 0) {
          onTheGround.add(from + " uses " + to);
        } else {
          assertTrue(floor(to) < floor(from), file.type + " uses " + to);
        }
      }
    }
    assertTrue(onTheGround.size() <= 1, () -> "a circle: " + onTheGround);
  }

  @Test
  void noFamilyKnowsOfCheckedMode() {
    for (ClassFile file : classes) {
      if (floor(file.type.getPackageName()) > floor(INTERNAL)) {
        assertFalse(file.otherPackagesUsed().contains(CHECKED), file.type::getName);
      }
    }
  }

  @Test
  void noPublicSignatureShowsAnInternalType() throws Exception {
    for (Class<?> type : LibraryClasses.exported()) {
      List<Object> surface = new ArrayList<>(List.of(type.getGenericInterfaces()));
      for (Class<?> level = type; level != null; level = level.getSuperclass()) {
        surface.add(level.toGenericString());
        Stream.of(level.getDeclaredMethods())
            .filter(ArchitectureTest::isVisible)
            .forEach(method -> surface.add(method.toGenericString()));
        Stream.of(level.getDeclaredFields())
            .filter(ArchitectureTest::isVisible)
            .forEach(field -> surface.add(field.toGenericString()));
      }
      Stream.of(type.getDeclaredConstructors())
          .filter(ArchitectureTest::isVisible)
          .forEach(constructor -> surface.add(constructor.toGenericString()));
      surface.forEach(part -> assertFalse(part.toString().contains(INTERNAL), type + ": " + part));
    }
  }

  /**
   * A public method that only a hidden superclass declares fails when it is called by reflection.
   */
  @Test
  void everyPublicMethodCanBeCalledByReflection() throws Exception {
    for (Class<?> type : LibraryClasses.exported()) {
      for (Method method : type.getMethods()) {
        Method found = type.getMethod(method.getName(), method.getParameterTypes());
        assertTrue(Modifier.isPublic(found.getDeclaringClass().getModifiers()), found::toString);
      }
    }
  }

  @Test
  void nothingUsesUnsafeOrTheJdksInternals() {
    for (ClassFile file : classes) {
      assertFalse(
          Pattern.compile("sun[/.]misc|jdk[/.]internal").matcher(file.bytes).find(),
          file.type::getName);
    }
  }

  @Test
  void onlyTheWaitingCoreParks() {
    assertEquals(List.of(INTERNAL), packagesThatMention("locks/LockSupport"));
  }

  @Test
  void onlyOnePackageUsesTheFlightRecorder() {
    assertEquals(List.of(JFR), packagesThatMention("jdk.jfr"));
    assertEquals(
        List.of(), packagesThatMention("jdk/jfr"), "compiled against it, which jdeps refuses");
  }

  private List<String> packagesThatMention(String text) {
    return classes.stream()
        .filter(file -> file.bytes.contains(text))
        .map(file -> file.type.getPackageName())
        .distinct()
        .toList();
  }

  private static boolean isVisible(Member member) {
    return Modifier.isPublic(member.getModifiers()) || Modifier.isProtected(member.getModifiers());
  }

  private static int floor(String packageName) {
    return switch (packageName) {
      case ROOT, DIAGNOSTICS -> 0;
      case LOCAL -> 1;
      case CHECKED, JFR -> 2;
      case INTERNAL -> 3;
      default -> 4;
    };
  }
}
