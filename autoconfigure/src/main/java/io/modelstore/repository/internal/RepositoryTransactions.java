package io.modelstore.repository.internal;

import java.lang.reflect.Method;
import java.util.function.Predicate;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.StaticMethodMatcherPointcutAdvisor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.data.repository.core.RepositoryInformation;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.AnnotationTransactionAttributeSource;
import org.springframework.transaction.interceptor.TransactionAttributeSource;
import org.springframework.transaction.interceptor.TransactionInterceptor;

/**
 * Puts transactions around the repository methods that need one, and nothing around the others. Spring Data's own
 * {@code TransactionalRepositoryFactoryBeanSupport} intercepts every call, and finds its manager only by a bean's name.
 */
public final class RepositoryTransactions {

    private RepositoryTransactions() {}

    /** The manager serves each annotation that names none; the beans, if there are any, serve the others. */
    public static void addTo(
            ProxyFactory proxy,
            RepositoryInformation repository,
            PlatformTransactionManager manager,
            @Nullable BeanFactory beans) {
        TransactionAttributeSource annotations = new AnnotationTransactionAttributeSource();
        TransactionInterceptor declared = new TransactionInterceptor();
        declared.setTransactionAttributeSource(annotations);
        declared.setTransactionManager(manager);
        if (beans != null) {
            declared.setBeanFactory(beans);
        }
        Class<?> target = proxy.getTargetClass();
        advise(
                proxy,
                declared,
                method -> annotations.hasTransactionAttribute(method, target)
                        && !isOfProxiedFragment(repository, method));

        Class<?> model = repository.getDomainType();
        if (DomainEventTransactions.hasEvents(model)) {
            advise(
                    proxy,
                    new DomainEventTransactions(manager),
                    method -> DomainEventTransactions.publishes(method, model));
        }
    }

    /** A fragment that is a bean gets its transactions from the context, and must not get them twice. */
    private static boolean isOfProxiedFragment(RepositoryInformation repository, Method method) {
        return repository.getFragments().stream()
                .flatMap(fragment -> fragment.getImplementation().stream())
                .anyMatch(bean ->
                        AopUtils.isAopProxy(bean) && method.getDeclaringClass().isInstance(bean));
    }

    /** The proxy asks once for each method, and remembers the answer. */
    private static void advise(ProxyFactory proxy, MethodInterceptor interceptor, Predicate<Method> methods) {
        proxy.addAdvisor(new StaticMethodMatcherPointcutAdvisor(interceptor) {
            private static final long serialVersionUID = 1L;

            @Override
            public boolean matches(Method method, Class<?> targetClass) {
                return methods.test(method);
            }
        });
    }
}
