package dev.interlock.testing;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** A module's {@code api.txt}: one line for each thing that users need. */
public final class ApiRecord {
  /** Those that a caller can depend on. A method of a final class is final either way. */
  private static final int MODIFIERS =
      Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC | Modifier.ABSTRACT | Modifier.FINAL;

  private ApiRecord() {}

  /** Asserts that the record in a module's directory is of exactly these classes. */
  public static void assertRecorded(Path module, List<Class<?>> exported) throws IOException {
    Set<String> actual = new TreeSet<>();
    for (Class<?> type : exported) {
      describe(type).forEach(line -> actual.add(shorten(type.getName() + ": " + line)));
    }
    Files.write(Files.createDirectories(module.resolve("target")).resolve("api.txt"), actual);
    List<String> recorded = Files.readAllLines(module.resolve("api.txt"));

    assertEquals(
        "",
        recorded.stream().filter(line -> !actual.contains(line)).collect(joining("\n")),
        "These are gone or changed, which breaks users");
    assertEquals(
        "",
        actual.stream().filter(line -> !recorded.contains(line)).collect(joining("\n")),
        "These are new. If they are to stay for good, copy target/api.txt over api.txt");
  }

  private static Stream<String> describe(Class<?> type) {
    return Stream.of(
            Stream.of(type.toGenericString().replace(type.getName(), type.getSimpleName())),
            supertypes(type).map(supertype -> "is " + supertype.getTypeName()),
            Stream.of(type.getFields())
                .filter(field -> isOurs(field.getDeclaringClass()))
                .map(field -> field.getGenericType().getTypeName() + " " + field.getName()),
            Stream.of(type.getDeclaredConstructors())
                .filter(constructor -> isVisible(type, constructor))
                .map(constructor -> signature(constructor, "new")),
            methods(type)
                .map(m -> signature(m, m.getGenericReturnType().getTypeName() + " " + m.getName())))
        .flatMap(lines -> lines);
  }

  /** Looks through our hidden superclasses, whose members count as the public class's own. */
  private static Stream<Class<?>> withHiddenSuperclasses(Class<?> type) {
    return Stream.iterate(
        type,
        level -> level == type || (level != null && isOurs(level) && !isPublic(level)),
        Class::getSuperclass);
  }

  private static Stream<Type> supertypes(Class<?> type) {
    return withHiddenSuperclasses(type)
        .flatMap(
            level ->
                Stream.concat(
                    Stream.of(level.getGenericInterfaces()),
                    Stream.ofNullable(level.getSuperclass())
                        .filter(parent -> parent != Object.class && isPublic(parent))
                        .map(parent -> level.getGenericSuperclass())));
  }

  private static Stream<Method> methods(Class<?> type) {
    return withHiddenSuperclasses(type)
        .flatMap(level -> Stream.of(level.getDeclaredMethods()))
        .filter(method -> !method.isSynthetic() && isVisible(type, method));
  }

  private static String signature(Executable member, String head) {
    String typeParameters = list(Stream.of(member.getTypeParameters()).map(ApiRecord::declaration));
    String exceptions = names(member.getGenericExceptionTypes());
    return Modifier.toString(member.getModifiers() & MODIFIERS & ~Modifier.FINAL)
        + (typeParameters.isEmpty() ? " " : " <" + typeParameters + "> ")
        + head
        + ("(" + names(member.getGenericParameterTypes()) + (member.isVarArgs() ? "...)" : ")"))
        + (exceptions.isEmpty() ? "" : " throws " + exceptions);
  }

  private static String declaration(TypeVariable<?> variable) {
    return (variable + " extends " + names(variable.getBounds()))
        .replace(" extends java.lang.Object", "");
  }

  private static String names(Type[] types) {
    return list(Stream.of(types).map(Type::getTypeName));
  }

  private static String list(Stream<String> items) {
    return items.collect(joining(", "));
  }

  private static String shorten(String line) {
    return line.replace("dev.interlock.", "").replaceAll("java\\.lang\\.(?=[A-Z])", "");
  }

  /** A protected member counts if a user can extend its class. */
  private static boolean isVisible(Class<?> type, Executable member) {
    boolean extensible = !Modifier.isFinal(type.getModifiers()) && !type.isSealed();
    return Modifier.isPublic(member.getModifiers())
        || (extensible && Modifier.isProtected(member.getModifiers()));
  }

  private static boolean isOurs(Class<?> type) {
    return type.getName().startsWith("dev.interlock.");
  }

  private static boolean isPublic(Class<?> type) {
    return Modifier.isPublic(type.getModifiers());
  }
}
