package io.modelstore.repository.internal;

import io.modelstore.Model;
import io.modelstore.ModelStore;
import java.lang.annotation.Annotation;
import java.util.Collection;
import java.util.List;
import org.springframework.beans.factory.config.RuntimeBeanReference;
import org.springframework.beans.factory.support.BeanDefinitionBuilder;
import org.springframework.data.repository.config.RepositoryConfigurationExtensionSupport;
import org.springframework.data.repository.config.RepositoryConfigurationSource;

/** Tells Spring Data which interfaces are ours and how their beans are made. */
public final class ModelRepositoryExtension extends RepositoryConfigurationExtensionSupport {

    // By name, since the package of both classes depends on this one.
    public static final String FACTORY_BEAN = "io.modelstore.repository.ModelRepositoryFactoryBean";
    private static final String BASE_CLASS = "io.modelstore.repository.SimpleModelRepository";

    private final Class<?> repositoryInterface;

    /** Claims the interfaces that extend this one. */
    public ModelRepositoryExtension(Class<?> repositoryInterface) {
        this.repositoryInterface = repositoryInterface;
    }

    @Override
    public String getModuleName() {
        return "ModelStore";
    }

    @Override
    @SuppressWarnings("deprecation")
    protected String getModulePrefix() {
        return "modelstore";
    }

    @Override
    public String getRepositoryBaseClassName() {
        return BASE_CLASS;
    }

    @Override
    public String getRepositoryFactoryBeanClassName() {
        return FACTORY_BEAN;
    }

    @Override
    protected Collection<Class<?>> getIdentifyingTypes() {
        return List.of(repositoryInterface);
    }

    @Override
    protected Collection<Class<? extends Annotation>> getIdentifyingAnnotations() {
        return List.of(Model.class);
    }

    @Override
    public void postProcess(BeanDefinitionBuilder builder, RepositoryConfigurationSource source) {
        builder.addPropertyValue(
                "modelStore",
                source.getAttribute("modelStoreRef")
                        .map(RuntimeBeanReference::new)
                        .orElseGet(() -> new RuntimeBeanReference(ModelStore.class)));
    }
}
