package io.modelstore.autoconfigure.internal;

import io.modelstore.ModelStore;
import io.modelstore.RegisterModels;
import io.modelstore.store.internal.DefaultModelTable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.RuntimeBeanReference;
import org.springframework.data.repository.core.support.AbstractRepositoryMetadata;
import org.springframework.data.repository.core.support.RepositoryFactoryBeanSupport;

/** Finds the models that repositories and {@link RegisterModels} name. It creates no bean. */
public final class DeclaredModels {

    private DeclaredModels() {}

    /** Those of every store. */
    public static Set<Class<?>> all(ConfigurableListableBeanFactory beans) {
        return find(beans, store -> true);
    }

    /** Those of the only or primary store, which has this bean name. */
    public static Set<Class<?>> ofDefaultStore(ConfigurableListableBeanFactory beans, String storeName) {
        return find(beans, store -> store.getBeanType() != null || storeName.equals(store.getBeanName()));
    }

    /** Brings the tables of those models up to date now, for scripts that need them. */
    public static void createTables(ModelStore store, ConfigurableListableBeanFactory beans, String storeName) {
        for (Class<?> model : ofDefaultStore(beans, storeName)) {
            if (store.table(model) instanceof DefaultModelTable<?> table) {
                table.ensureSchema();
            }
        }
    }

    private static Set<Class<?>> find(ConfigurableListableBeanFactory beans, Predicate<RuntimeBeanReference> wanted) {
        Set<Class<?>> models = new LinkedHashSet<>();
        for (String name : beans.getBeanDefinitionNames()) {
            if (beans.getBeanDefinition(name).isAbstract()) {
                continue;
            }
            for (RegisterModels registered : beans.findAllAnnotationsOnBean(name, RegisterModels.class, false)) {
                models.addAll(List.of(registered.value()));
            }
            if (isRepository(beans, name, wanted)) {
                Class<?> repository = beans.getType(name, false);
                if (repository != null) {
                    models.add(
                            AbstractRepositoryMetadata.getMetadata(repository).getDomainType());
                }
            }
        }
        return models;
    }

    private static boolean isRepository(
            ConfigurableListableBeanFactory beans, String name, Predicate<RuntimeBeanReference> wanted) {
        if (!(beans.getBeanDefinition(name).getPropertyValues().get("modelStore")
                instanceof RuntimeBeanReference store)) {
            return false;
        }
        Class<?> factory = beans.getType("&" + name, false);
        return factory != null && RepositoryFactoryBeanSupport.class.isAssignableFrom(factory) && wanted.test(store);
    }
}
