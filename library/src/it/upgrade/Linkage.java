package example;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;

/** Resolves each public member of the old classes in the new ones, as the JVM does for a caller. */
final class Linkage {
  private static final MethodHandles.Lookup CALLER = MethodHandles.lookup();
  private static final ClassLoader NEW = Linkage.class.getClassLoader();

  private Linkage() {}

  /** Returns how many members there are in an old jar. Throws if one is gone. */
  static int check(Path jar) throws Exception {
    List<String> names;
    try (JarFile entries = new JarFile(jar.toFile())) {
      names =
          entries.stream()
              .map(entry -> entry.getName().replace('/', '.'))
              .filter(name -> name.startsWith("dev.") && !name.contains(".internal."))
              .filter(name -> name.endsWith(".class"))
              .map(name -> name.replace(".class", ""))
              .toList();
    }
    int members = 0;
    URL[] path = {jar.toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      for (String name : names) {
        Class<?> old = Class.forName(name, false, loader);
        members += isPublic(old) ? link(old) : 0;
      }
    }
    if (members == 0) {
      throw new AssertionError("there are no classes in " + jar);
    }
    return members;
  }

  private static int link(Class<?> old) throws ReflectiveOperationException {
    Class<?> type = CALLER.findClass(old.getName());
    int members = 0;
    for (Constructor<?> constructor : old.getConstructors()) {
      CALLER.findConstructor(type, renew(void.class, constructor.getParameterTypes()));
      members++;
    }
    for (Field field : old.getFields()) {
      CALLER.findStaticGetter(type, field.getName(), renew(field.getType()).returnType());
      members++;
    }
    for (Method method : old.getMethods()) {
      // No caller is compiled against a bridge to a narrower result.
      Method chosen = old.getMethod(method.getName(), method.getParameterTypes());
      if (!chosen.equals(method) || method.getDeclaringClass().getClassLoader() == null) {
        continue;
      }
      MethodType signature = renew(method.getReturnType(), method.getParameterTypes());
      if (Modifier.isStatic(method.getModifiers())) {
        CALLER.findStatic(type, method.getName(), signature);
      } else {
        CALLER.findVirtual(type, method.getName(), signature);
      }
      members++;
    }
    return members;
  }

  /** Returns the signature with the new classes in place of the old ones. */
  private static MethodType renew(Class<?> result, Class<?>... parameters) {
    String descriptor = MethodType.methodType(result, parameters).toMethodDescriptorString();
    return MethodType.fromMethodDescriptorString(descriptor, NEW);
  }

  private static boolean isPublic(Class<?> type) {
    return type == null
        || (Modifier.isPublic(type.getModifiers()) && isPublic(type.getEnclosingClass()));
  }
}
