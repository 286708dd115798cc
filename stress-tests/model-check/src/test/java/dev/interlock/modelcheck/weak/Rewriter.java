package dev.interlock.modelcheck.weak;

import dev.interlock.modelcheck.weak.Site.Kind;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.SimpleRemapper;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Puts the {@link Hooks} into one method. It adds no branch, so the frames stay valid: to reach an
 * operand, it moves those above it into new local variables and back.
 */
final class Rewriter extends MethodVisitor implements Opcodes {
  private static final Type OBJECT = Type.getType(Object.class);
  private static final String VAR_HANDLE = "java/lang/invoke/VarHandle";

  /** By an array instruction's distance from the one for {@code int}. */
  private static final Type[] ELEMENTS = {
    Type.INT_TYPE,
    Type.LONG_TYPE,
    Type.FLOAT_TYPE,
    Type.DOUBLE_TYPE,
    OBJECT,
    Type.INT_TYPE,
    Type.INT_TYPE,
    Type.INT_TYPE
  };

  private static final Map<String, Mode> FENCES =
      Map.of(
          "fullFence", Mode.VOLATILE,
          "acquireFence", Mode.ACQUIRE,
          "releaseFence", Mode.RELEASE,
          "loadLoadFence", Mode.LOAD_LOAD,
          "storeStoreFence", Mode.STORE_STORE);

  private static final Pattern ACCESS = Pattern.compile("(get|set|compareAnd|weakCompareAnd).*");

  /** The types through which a class that {@link Contracts} orders may be called. */
  private static final Pattern CONCURRENT =
      Pattern.compile(
          "java/util/(Map|Queue|Deque|concurrent/(atomic/.*|Concurrent.*|.*Future|CompletionStage))");

  /** Calls that block, order or copy. Without a stand-in they fail, rather than go unseen. */
  private static final Pattern UNSUPPORTED =
      Pattern.compile(
          "java/util/concurrent/locks/LockSupport\\.(un)?park.*"
              + "|java/lang/Thread\\.(start|join|sleep)|java/lang/Object\\.wait"
              + "|java/nio/ByteBuffer\\.(get|put).*|java/util/Arrays\\.(fill|copyOf.*)"
              + "|java/util/concurrent/atomic/.*(Plain|Opaque|Acquire|Release|lazySet)"
              + "|java/util/concurrent/atomic/.*Updater\\..*");

  private static final Map<String, Method> HOOKS = new HashMap<>();
  private static final Map<String, Method> STAND_INS = new HashMap<>();

  static {
    for (Method hook : Hooks.class.getMethods()) {
      HOOKS.put(hook.getName(), hook);
    }
    for (Class<?> type : List.of(StandIns.class, Copies.class)) {
      for (Method method : type.getMethods()) {
        if (Modifier.isStatic(method.getModifiers())) {
          String name = method.getName().replace("yieldTurn", "yield");
          STAND_INS.put(name + Type.getMethodDescriptor(method), method);
        }
      }
    }
  }

  private final ClassNode type;
  private final MethodNode method;
  private final GeneratorAdapter boxer;
  private int line;

  private Rewriter(ClassNode type, MethodNode method, MethodVisitor output) {
    super(ASM9, output);
    this.type = type;
    this.method = method;
    this.boxer = new GeneratorAdapter(output, method.access, method.name, method.desc);
  }

  static byte[] rewrite(byte[] bytes) {
    ClassNode type = new ClassNode();
    new ClassReader(bytes).accept(type, 0);
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    SimpleRemapper owners =
        new SimpleRemapper(
            ASM9,
            Type.getInternalName(AbstractOwnableSynchronizer.class),
            Type.getInternalName(Ownable.class));
    type.accept(
        new ClassVisitor(ASM9, new ClassRemapper(writer, owners)) {
          private int index;

          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] thrown) {
            MethodVisitor output = super.visitMethod(access, name, descriptor, signature, thrown);
            return new Rewriter(type, type.methods.get(index++), output);
          }
        });
    return writer.toByteArray();
  }

  @Override
  public void visitCode() {
    super.visitCode();
    if (method.name.equals("<clinit>")) {
      mv.visitInsn(ICONST_1);
      call("mute");
    } else if ((method.access & ACC_SYNCHRONIZED) != 0) {
      hook("unsupported", Kind.CALL, Mode.PLAIN, "synchronized", null);
    }
  }

  @Override
  public void visitLineNumber(int number, Label start) {
    line = number;
    super.visitLineNumber(number, start);
  }

  @Override
  public void visitInsn(int opcode) {
    if (opcode >= IALOAD && opcode <= SALOAD) {
      mv.visitInsn(DUP2);
      hook("beforeElement", Kind.LOAD, Mode.PLAIN, "[]", null);
      mv.visitInsn(opcode);
      call("after");
      return;
    }
    if (opcode >= IASTORE && opcode <= SASTORE) {
      Type[] value = {ELEMENTS[opcode - IASTORE]};
      save(value);
      mv.visitInsn(DUP2);
      hook("beforeElement", Kind.STORE, Mode.PLAIN, "[]", null);
      restore(value);
      mv.visitInsn(opcode);
      call("after");
      return;
    }
    if (opcode == MONITORENTER) {
      hook("unsupported", Kind.CALL, Mode.PLAIN, "synchronized", null);
    } else if (opcode == RETURN && method.name.equals("<clinit>")) {
      mv.visitInsn(ICONST_M1);
      call("mute");
    } else if (opcode == RETURN && method.name.equals("<init>") && hasFinalFields()) {
      mv.visitVarInsn(ALOAD, 0);
      call("constructed");
    }
    mv.visitInsn(opcode);
  }

  private boolean hasFinalFields() {
    return type.fields.stream().anyMatch(f -> (f.access & (ACC_FINAL | ACC_STATIC)) == ACC_FINAL);
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    Field field = Variable.find(original(owner), name);
    if (Modifier.isFinal(field.getModifiers())
        || field.getDeclaringClass().getClassLoader() == null) {
      boolean followed = opcode == GETFIELD && !field.getType().isPrimitive();
      if (followed) {
        mv.visitInsn(DUP);
      }
      mv.visitFieldInsn(opcode, owner, name, descriptor);
      if (followed) {
        mv.visitInsn(DUP_X1);
        call("loadedFinal");
      }
      return;
    }
    boolean stores = opcode == PUTFIELD || opcode == PUTSTATIC;
    Type[] value = stores ? new Type[] {Type.getType(descriptor)} : new Type[0];
    Mode mode = Modifier.isVolatile(field.getModifiers()) ? Mode.VOLATILE : Mode.PLAIN;
    save(value);
    mv.visitInsn(Modifier.isStatic(field.getModifiers()) ? ACONST_NULL : DUP);
    hook("beforeField", stores ? Kind.STORE : Kind.LOAD, mode, Variable.nameOf(field), field);
    restore(value);
    mv.visitFieldInsn(opcode, owner, name, descriptor);
    call("after");
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    Runnable original = () -> mv.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    String asStatic =
        opcode == INVOKESTATIC ? descriptor : "(L" + owner + ";" + descriptor.substring(1);
    Method standIn = owner.startsWith("java/") ? STAND_INS.get(name + asStatic) : null;
    if (owner.equals(VAR_HANDLE) && FENCES.containsKey(name)) {
      hook("fence", Kind.FENCE, FENCES.get(name), name, null);
    } else if (owner.equals(VAR_HANDLE) && ACCESS.matcher(name).matches()) {
      accessThroughHandle(name, Type.getArgumentTypes(asStatic), original);
    } else if (name.endsWith("etExclusiveOwnerThread")) {
      int access = name.startsWith("get") ? GETFIELD : PUTFIELD;
      visitFieldInsn(access, Type.getInternalName(Ownable.class), "owner", "Ljava/lang/Thread;");
    } else if (standIn != null) {
      hook("beforeStandIn", Kind.CALL, Mode.PLAIN, name, null);
      call(standIn);
    } else if (UNSUPPORTED.matcher(owner + "." + name).matches()) {
      hook("unsupported", Kind.CALL, Mode.PLAIN, owner + "." + name, null);
      original.run();
    } else if (opcode != INVOKESTATIC && !name.equals("<init>") && isConcurrent(owner, name)) {
      callUnderContract(name, Type.getArgumentTypes(asStatic), original);
    } else {
      original.run();
    }
  }

  private static boolean isConcurrent(String owner, String name) {
    return CONCURRENT.matcher(owner).matches()
        || (owner.startsWith("dev/")
            && CompletableFuture.class.isAssignableFrom(original(owner))
            && List.of(CompletableFuture.class.getMethods()).stream()
                .anyMatch(inherited -> inherited.getName().equals(name)));
  }

  /** The operands are the handle, an object, an index if that is an array, and the values. */
  private void accessThroughHandle(String name, Type[] operands, Runnable original) {
    Kind kind = kindOf(name);
    int values = kind == Kind.LOAD ? 0 : kind == Kind.COMPARE ? 2 : 1;
    int coordinates = operands.length - 1 - values;
    if (coordinates == 0) {
      hook("unsupported", Kind.CALL, Mode.PLAIN, "a static field's VarHandle", null);
      original.run();
      return;
    }
    save(operands);
    push(operands, 0);
    push(operands, 1);
    if (coordinates == 2) {
      push(operands, 2);
    } else {
      mv.visitInsn(ICONST_0);
    }
    pushBoxed(operands, kind == Kind.COMPARE ? 1 + coordinates : operands.length);
    hook("beforeHandle", kind, modeOf(name), name, null);
    restore(operands);
    original.run();
    call("after");
  }

  private static Kind kindOf(String name) {
    if (name.contains("ompareAnd")) {
      return Kind.COMPARE;
    }
    return name.startsWith("getAnd")
        ? Kind.UPDATE
        : name.startsWith("get") ? Kind.LOAD : Kind.STORE;
  }

  private static Mode modeOf(String name) {
    if (name.equals("get") || name.equals("set")) {
      return Mode.PLAIN;
    }
    if (name.endsWith("Opaque") || name.endsWith("Plain")) {
      return Mode.OPAQUE; // Even the plain compare-and-set is atomic.
    }
    return name.endsWith("Acquire")
        ? Mode.ACQUIRE
        : name.endsWith("Release") ? Mode.RELEASE : Mode.VOLATILE;
  }

  private void callUnderContract(String name, Type[] operands, Runnable original) {
    save(operands);
    push(operands, 0);
    pushBoxed(operands, 1);
    hook("beforeCall", Kind.CALL, Mode.PLAIN, name, null);
    restore(operands);
    original.run();
    push(operands, 0);
    pushBoxed(operands, 1);
    hook("afterCall", Kind.CALL, Mode.PLAIN, name, null);
  }

  private void save(Type[] operands) {
    for (int i = operands.length - 1; i >= 0; i--) {
      mv.visitVarInsn(operands[i].getOpcode(ISTORE), method.maxLocals + 2 * i);
    }
  }

  private void restore(Type[] operands) {
    for (int i = 0; i < operands.length; i++) {
      push(operands, i);
    }
  }

  private void push(Type[] operands, int index) {
    mv.visitVarInsn(operands[index].getOpcode(ILOAD), method.maxLocals + 2 * index);
  }

  /** Pushes null if there is no such operand. */
  private void pushBoxed(Type[] operands, int index) {
    if (index < operands.length) {
      push(operands, index);
      boxer.valueOf(operands[index]);
    } else {
      mv.visitInsn(ACONST_NULL);
    }
  }

  /** Calls a hook with the number of a new site as its last argument. */
  private void hook(String hook, Kind kind, Mode mode, String operand, @Nullable Field field) {
    String where =
        Variable.shortName(type.name) + "." + method.name.replaceAll("lambda\\$(.*)\\$\\d+", "$1");
    boolean inLibrary = !type.name.startsWith("dev/interlock/modelcheck/");
    Site site =
        new Site(where, type.sourceFile + ":" + line, kind, mode, operand, field, inLibrary);
    mv.visitLdcInsn(site.number);
    call(hook);
  }

  private void call(String hook) {
    call(HOOKS.get(hook));
  }

  private void call(Method target) {
    String owner = Type.getInternalName(target.getDeclaringClass());
    mv.visitMethodInsn(
        INVOKESTATIC, owner, target.getName(), Type.getMethodDescriptor(target), false);
  }

  private static Class<?> original(String internalName) {
    try {
      return Class.forName(internalName.replace('/', '.'), false, Rewriter.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new LinkageError(internalName, e);
    }
  }
}
