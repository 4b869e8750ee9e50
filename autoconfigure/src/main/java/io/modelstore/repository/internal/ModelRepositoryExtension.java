package io.modelstore.repository.internal;

import io.modelstore.Model;
import io.modelstore.ModelStore;
import io.modelstore.repository.ModelRepository;
import java.lang.annotation.Annotation;
import java.util.Collection;
import java.util.List;
import org.springframework.beans.factory.config.RuntimeBeanReference;
import org.springframework.beans.factory.support.BeanDefinitionBuilder;
import org.springframework.data.repository.config.RepositoryConfigurationExtensionSupport;
import org.springframework.data.repository.config.RepositoryConfigurationSource;

/** Tells Spring Data which interfaces are ours and how their beans are made. */
public final class ModelRepositoryExtension extends RepositoryConfigurationExtensionSupport {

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
        return SimpleModelRepository.class.getName();
    }

    @Override
    public String getRepositoryFactoryBeanClassName() {
        return ModelRepositoryFactoryBean.class.getName();
    }

    @Override
    protected Collection<Class<?>> getIdentifyingTypes() {
        return List.of(ModelRepository.class);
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
