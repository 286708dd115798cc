package dev.interlock.modelcheck.explore;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * An agent that lets Fray switch threads at more of the library's accesses.
 *
 * <p>Fray alone switches at volatile fields and at a {@code VarHandle}'s {@code compareAndSet},
 * {@code getVolatile} and {@code setVolatile}. It runs through the other access modes, and the
 * library frees its guard and publishes its rings with those. So as each class loads, this puts a
 * call before every use of a handle, and another before every plain access to a field or an array.
 */
public final class AccessPoints implements ClassFileTransformer {
  private static final AtomicInteger SEEN_BY_FRAY = new AtomicInteger();

  private static boolean plainAccessesCount;

  private AccessPoints() {}

  /** Installs the agent. */
  public static void premain(String arguments, Instrumentation instrumentation) {
    instrumentation.addTransformer(new AccessPoints());
  }

  /** Lets Fray switch threads. */
  public static void point() {
    SEEN_BY_FRAY.get();
  }

  /** Lets Fray switch threads, in a schedule that looks at plain accesses. */
  public static void plainPoint() {
    if (plainAccessesCount) {
      point();
    }
  }

  static void countPlainAccesses(boolean count) {
    plainAccessesCount = count;
  }

  /** Returns whether the class of this binary name is under test. */
  static boolean isUnderTest(String name) {
    return name.startsWith("dev.interlock.") && !name.startsWith("dev.interlock.modelcheck.");
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> old, ProtectionDomain domain, byte[] bytes) {
    if (name == null || !isUnderTest(name.replace('/', '.'))) {
      return null;
    }
    ClassReader reader = new ClassReader(bytes);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(new Marker(name, writer), 0);
    return writer.toByteArray();
  }

  private static final class Marker extends ClassVisitor {
    private final String className;

    /** Its final fields need no point, and its volatile ones have Fray's. */
    private final Set<String> exempt = new HashSet<>();

    Marker(String className, ClassVisitor next) {
      super(Opcodes.ASM9, next);
      this.className = className;
    }

    @Override
    public FieldVisitor visitField(
        int access, String name, String type, String signature, Object value) {
      if ((access & (Opcodes.ACC_FINAL | Opcodes.ACC_VOLATILE)) != 0) {
        exempt.add(className + "." + name);
      }
      return super.visitField(access, name, type, signature, value);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String type, String signature, String[] exceptions) {
      MethodVisitor next = super.visitMethod(access, name, type, signature, exceptions);
      return name.startsWith("<") ? next : new MethodMarker(next, exempt);
    }
  }

  private static final class MethodMarker extends MethodVisitor {
    private final Set<String> exempt;

    MethodMarker(MethodVisitor next, Set<String> exempt) {
      super(Opcodes.ASM9, next);
      this.exempt = exempt;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String type, boolean isInterface) {
      if (owner.equals("java/lang/invoke/VarHandle") && !name.equals("compareAndSet")) {
        call("point");
      } else if (name.equals("arraycopy") || owner.equals("java/nio/ByteBuffer")) {
        call("plainPoint");
      }
      super.visitMethodInsn(opcode, owner, name, type, isInterface);
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String type) {
      if ((opcode == Opcodes.GETFIELD || opcode == Opcodes.PUTFIELD)
          && !exempt.contains(owner + "." + name)) {
        call("plainPoint");
      }
      super.visitFieldInsn(opcode, owner, name, type);
    }

    @Override
    public void visitInsn(int opcode) {
      if ((opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD)
          || (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE)) {
        call("plainPoint");
      }
      super.visitInsn(opcode);
    }

    private void call(String hook) {
      String owner = Type.getInternalName(AccessPoints.class);
      super.visitMethodInsn(Opcodes.INVOKESTATIC, owner, hook, "()V", false);
    }
  }
}
