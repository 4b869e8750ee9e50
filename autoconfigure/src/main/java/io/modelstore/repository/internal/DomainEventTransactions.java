package io.modelstore.repository.internal;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.data.domain.DomainEvents;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ReflectionUtils;

/**
 * Holds a transaction open while Spring Data publishes the events of a saved or deleted aggregate, since a
 * {@code @TransactionalEventListener} ignores events that are published outside of one.
 */
final class DomainEventTransactions implements MethodInterceptor {

    private final PlatformTransactionManager manager;

    DomainEventTransactions(PlatformTransactionManager manager) {
        this.manager = manager;
    }

    static boolean hasEvents(Class<?> model) {
        return Arrays.stream(ReflectionUtils.getAllDeclaredMethods(model))
                .anyMatch(method -> AnnotatedElementUtils.hasAnnotation(method, DomainEvents.class));
    }

    /** Whether Spring Data publishes the events of this method's argument. */
    static boolean publishes(Method method, Class<?> model) {
        String name = method.getName();
        boolean writes = name.startsWith("save") || name.equals("delete") || name.equals("deleteAll");
        if (!writes || method.getParameterCount() != 1) {
            return false;
        }
        Class<?> given = method.getParameterTypes()[0];
        return given.isAssignableFrom(model) || model.isAssignableFrom(given) || Iterable.class.isAssignableFrom(given);
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        collectModels(call);
        if (TransactionSynchronizationManager.isSynchronizationActive()
                && TransactionSynchronizationManager.isCurrentTransactionReadOnly()) {
            // A transaction of our own would get around the refusal to write.
            return call.proceed();
        }
        TransactionStatus status = manager.getTransaction(TransactionDefinition.withDefaults());
        if (!status.isNewTransaction()) {
            SavepointEvents.watch();
        }
        Object result;
        try {
            result = call.proceed();
        } catch (Throwable failure) {
            endAfter(failure, status);
            throw failure;
        }
        manager.commit(status);
        return result;
    }

    /** Spring Data goes through the models a second time, which not every Iterable allows. */
    private static void collectModels(MethodInvocation call) {
        @Nullable Object[] arguments = call.getArguments();
        if (call.getMethod().getParameterTypes()[0] == Iterable.class
                && arguments[0] instanceof Iterable<?> models
                && !(models instanceof Collection<?>)) {
            List<Object> collected = new ArrayList<>();
            models.forEach(collected::add);
            arguments[0] = collected;
        }
    }

    private void endAfter(Throwable failure, TransactionStatus status) {
        try {
            if (status.isNewTransaction()) {
                manager.rollback(status);
            } else {
                // A failed write has undone itself. This only leaves the larger transaction; a rollback would doom it.
                manager.commit(status);
            }
        } catch (RuntimeException e) {
            failure.addSuppressed(e);
        }
    }
}
