package io.modelstore.store.internal.lifecycle;

import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.SubtypeMapping;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;

/** Works out the {@link Lifecycle} of each class of one store. */
public final class Lifecycles {

    private final Models models;
    private final CallbackBeans callbacks;
    private final JpaCallbacks jpaCallbacks;
    private final AuditSources auditSources;

    public Lifecycles(Models models, ListableBeanFactory contextOrFactory) {
        ListableBeanFactory beans = factoryOf(contextOrFactory);
        this.models = models;
        this.callbacks = new CallbackBeans(beans);
        this.jpaCallbacks = new JpaCallbacks(beans);
        this.auditSources = new AuditSources(beans, models.warnings());
    }

    private static ListableBeanFactory factoryOf(ListableBeanFactory beans) {
        return beans instanceof ConfigurableApplicationContext context ? context.getBeanFactory() : beans;
    }

    public AuditSources auditSources() {
        return auditSources;
    }

    Lifecycle of(SubtypeMapping subtype) {
        Map<Phase, UnaryOperator<Object>> steps = new EnumMap<>(Phase.class);
        callbacks.addTo(steps, subtype.type());
        if (models.shapes().jpa().isEnabled()) {
            jpaCallbacks.addTo(steps, subtype);
        }
        return new Lifecycle(steps, new AuditPropertyFinder(models, subtype).find());
    }
}
