package dev.interlock.modelcheck.weak;

import java.lang.reflect.Method;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/** Makes JUnit run each test method of a class as a scenario under weak memory. */
public final class WeakMemory implements InvocationInterceptor {
  @Override
  public void interceptTestMethod(
      Invocation<Void> invocation, ReflectiveInvocationContext<Method> call, ExtensionContext test)
      throws InterruptedException {
    invocation.skip();
    Scenario.of(test.getRequiredTestClass(), call.getExecutable().getName()).check();
  }
}
