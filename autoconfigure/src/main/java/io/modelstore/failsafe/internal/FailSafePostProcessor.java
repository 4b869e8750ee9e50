package io.modelstore.failsafe.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.failsafe.FailSafe;
import io.modelstore.failsafe.Snapshots;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.autoproxy.AbstractBeanFactoryAwareAdvisingPostProcessor;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.ComposablePointcut;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.annotation.AnnotationMatchingPointcut;

/** Advises {@link FailSafe} beans. It appends to a bean's existing advice, and so runs inside its transaction. */
public final class FailSafePostProcessor extends AbstractBeanFactoryAwareAdvisingPostProcessor {

    private static final long serialVersionUID = 1L;

    /** The snapshots are looked up at the first failure, so that the database does not open with the post-processors. */
    public FailSafePostProcessor(Supplier<Snapshots> snapshots) {
        ComposablePointcut annotated = new ComposablePointcut(new AnnotationMatchingPointcut(FailSafe.class, true))
                .union(new AnnotationMatchingPointcut(null, FailSafe.class, true));
        this.advisor = new DefaultPointcutAdvisor(annotated, (MethodInterceptor) call -> guard(call, snapshots));
    }

    private static @Nullable Object guard(MethodInvocation call, Supplier<Snapshots> snapshots) throws Throwable {
        try {
            return call.proceed();
        } catch (Throwable failure) {
            Class<?> type = AopUtils.getTargetClass(requireNonNull(call.getThis()));
            snapshots.get().take(type.getName() + "." + call.getMethod().getName(), failure);
            throw failure;
        }
    }
}
