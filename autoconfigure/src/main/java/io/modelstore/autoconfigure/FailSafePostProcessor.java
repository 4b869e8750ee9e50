package io.modelstore.autoconfigure;

import static java.util.Objects.requireNonNull;

import io.modelstore.failsafe.FailSafe;
import io.modelstore.failsafe.internal.Guard;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.autoproxy.AbstractBeanFactoryAwareAdvisingPostProcessor;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.ComposablePointcut;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.annotation.AnnotationMatchingPointcut;
import org.springframework.core.MethodClassKey;
import org.springframework.core.annotation.AnnotatedElementUtils;

/** Advises {@link FailSafe} beans: once behind all their other advice, and once ahead of it; see {@link Guard}. */
// NullAway cannot see that the result type of Guard.Call may be nullable.
@SuppressWarnings("NullAway")
final class FailSafePostProcessor extends AbstractBeanFactoryAwareAdvisingPostProcessor {

    private static final long serialVersionUID = 1L;

    private final transient Advisor inner;
    private final transient Advisor outer;
    private final transient Map<MethodClassKey, Guard.Rule> rules = new ConcurrentHashMap<>();

    /** The guard is looked up at the first call, so that the database does not open with the post-processors. */
    FailSafePostProcessor(Supplier<Guard> guard) {
        ComposablePointcut annotated = new ComposablePointcut(
                        new AnnotationMatchingPointcut(FailSafe.class, /* checkInherited= */ true))
                .union(new AnnotationMatchingPointcut(null, FailSafe.class, /* checkInherited= */ true));
        this.inner = new DefaultPointcutAdvisor(annotated, (MethodInterceptor) call -> inside(guard.get(), call));
        this.outer = new DefaultPointcutAdvisor(
                annotated, (MethodInterceptor) call -> guard.get().outside(rule(call), call::proceed));
        this.advisor = inner;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        Object processed = super.postProcessAfterInitialization(bean, name);
        if (processed instanceof Advised advised && advised.indexOf(inner) >= 0 && advised.indexOf(outer) < 0) {
            advised.addAdvisor(0, outer);
        }
        return processed;
    }

    private @Nullable Object inside(Guard guard, MethodInvocation call) throws Throwable {
        Guard.Rule rule = rule(call);
        Object result = guard.inside(rule, call::proceed);
        if (result instanceof CompletionStage<?> stage) {
            CompletableFuture<Object> relay = guard.after(rule, stage);
            boolean fitsReturnType = call.getMethod().getReturnType().isInstance(relay);
            return fitsReturnType ? relay : result;
        }
        return result;
    }

    private Guard.Rule rule(MethodInvocation call) {
        Class<?> type = AopUtils.getTargetClass(requireNonNull(call.getThis()));
        return rules.computeIfAbsent(new MethodClassKey(call.getMethod(), type), key -> {
            FailSafe settings = settingsOf(call.getMethod(), type);
            return new Guard.Rule(
                    type.getName() + "." + call.getMethod().getName(),
                    failure -> settings == null || wants(settings, failure));
        });
    }

    private static @Nullable FailSafe settingsOf(Method method, Class<?> type) {
        Method implementation = AopUtils.getMostSpecificMethod(method, type);
        FailSafe onMethod = AnnotatedElementUtils.findMergedAnnotation(implementation, FailSafe.class);
        if (onMethod != null) {
            return onMethod;
        }
        return AnnotatedElementUtils.findMergedAnnotation(type, FailSafe.class);
    }

    private static boolean wants(FailSafe settings, Throwable failure) {
        for (Class<?> type = failure.getClass(); type != null; type = type.getSuperclass()) {
            if (Arrays.asList(settings.noSnapshotFor()).contains(type)) {
                return false;
            }
            if (Arrays.asList(settings.snapshotFor()).contains(type)) {
                return true;
            }
        }
        return false;
    }
}
