package dev.interlock.stress.custom;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.Function;

/** The class under test. The runner loads it to check it, and so does each JVM that it starts. */
public final class Subject {
  /** Small, so that a producer soon has to wait, and a power of two, which rings need. */
  static final int CAPACITY = 2;

  private static final String PROPERTY = "interlock.stress.subject";

  private final String description;
  private final Constructor<?> constructor;
  private final Function<Object, Sides> asSides;

  private Subject(Kind kind, String name, String classPath) throws ReflectiveOperationException {
    description = String.join("\n", kind.name(), name, classPath);
    Class<?> type = find(name, loaderFor(classPath));
    Class<?> wanted =
        switch (kind) {
          case LOCK -> Object.class;
          case READ_WRITE_LOCK -> ReadWriteLock.class;
          case QUEUE -> BlockingQueue.class;
        };
    if (!wanted.isAssignableFrom(type)) {
      throw new InstantiationException("it does not implement " + wanted.getName());
    }
    asSides =
        kind != Kind.LOCK || Lock.class.isAssignableFrom(type)
            ? lock -> new Sides((Lock) lock, (Lock) lock)
            : BareLock.adapterFor(type);
    constructor = constructorOf(type, kind);
  }

  /**
   * Loads a class and makes one object of it.
   *
   * @throws IllegalArgumentException if that fails, with the cause in its message
   */
  public static Subject load(Kind kind, String name, String classPath) {
    try {
      Subject subject = new Subject(kind, name, classPath);
      Object first = subject.construct();
      if (first instanceof ReadWriteLock both
          && kind == Kind.READ_WRITE_LOCK
          && (both.readLock() == null || both.writeLock() == null)) {
        throw new InstantiationException("its readLock() or writeLock() is null");
      }
      return subject;
    } catch (ClassNotFoundException e) {
      String where = classPath.isEmpty() ? "; give its --class-path" : " in " + classPath;
      throw new IllegalArgumentException("Cannot find the class " + name + where, e);
    } catch (InvocationTargetException | ExceptionInInitializerError e) {
      String part = e instanceof Error ? "initializer" : "constructor";
      throw cannotMake(name, "its " + part + " threw " + e.getCause(), e);
    } catch (InstantiationException e) {
      throw cannotMake(name, String.valueOf(e.getMessage()), e);
    } catch (ReflectiveOperationException | RuntimeException | Error e) {
      throw cannotMake(name, e.toString(), e);
    }
  }

  /** Returns the option that passes this class on to another JVM. jcstress splits at spaces. */
  public String jvmOption() {
    return "-D" + PROPERTY + "=" + URLEncoder.encode(description, UTF_8);
  }

  static Sides newLock() {
    return Passed.SUBJECT.asSides.apply(newObject());
  }

  static ReadWriteLock newReadWriteLock() {
    return (ReadWriteLock) newObject();
  }

  @SuppressWarnings("unchecked") // A new queue can be for any type.
  static <E> BlockingQueue<E> newQueue() {
    return (BlockingQueue<E>) newObject();
  }

  private static Object newObject() {
    Watchdog.progress();
    try {
      return Passed.SUBJECT.construct();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private Object construct() throws ReflectiveOperationException {
    return constructor.getParameterCount() == 0
        ? constructor.newInstance()
        : constructor.newInstance(CAPACITY);
  }

  private static IllegalArgumentException cannotMake(String name, String why, Throwable cause) {
    return new IllegalArgumentException("Cannot make a " + name + ": " + why, cause);
  }

  /** Takes {@code a.Outer.Inner} for {@code a.Outer$Inner} too. */
  private static Class<?> find(String name, ClassLoader loader) throws ClassNotFoundException {
    try {
      return Class.forName(name, false, loader);
    } catch (ClassNotFoundException e) {
      int dot = name.lastIndexOf('.');
      if (dot < 0) {
        throw e;
      }
      return find(name.substring(0, dot) + '$' + name.substring(dot + 1), loader);
    }
  }

  private static Constructor<?> constructorOf(Class<?> type, Kind kind)
      throws InstantiationException {
    if (Modifier.isAbstract(type.getModifiers())) {
      throw new InstantiationException("it is abstract");
    }
    List<List<Class<?>>> signatures =
        kind == Kind.QUEUE ? List.of(List.of(int.class), List.of()) : List.of(List.of());
    for (List<Class<?>> signature : signatures) {
      for (Constructor<?> each : type.getDeclaredConstructors()) {
        if (List.of(each.getParameterTypes()).equals(signature) && each.trySetAccessible()) {
          return each;
        }
      }
    }
    throw new InstantiationException(
        "it has no constructor that takes " + (kind == Kind.QUEUE ? "an int or " : "") + "nothing");
  }

  private static ClassLoader loaderFor(String classPath) throws InstantiationException {
    List<URL> urls = new ArrayList<>();
    for (String entry : classPath.split(File.pathSeparator, -1)) {
      if (entry.isEmpty()) {
        continue;
      }
      if (!Files.exists(Path.of(entry))) {
        throw new InstantiationException("the class path's entry " + entry + " does not exist");
      }
      try {
        urls.add(Path.of(entry).toUri().toURL());
      } catch (MalformedURLException e) {
        throw new IllegalArgumentException(entry, e);
      }
    }
    return new URLClassLoader(urls.toArray(URL[]::new), Subject.class.getClassLoader());
  }

  /** The class that the runner has passed to this JVM. */
  private static final class Passed {
    static final Subject SUBJECT = read();

    private static Subject read() {
      String[] parts = URLDecoder.decode(System.getProperty(PROPERTY, ""), UTF_8).split("\n", 3);
      return load(Kind.valueOf(parts[0]), parts[1], parts[2]);
    }
  }
}
