package io.modelstore.autoconfigure;

import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.dao.support.PersistenceExceptionTranslator;

/**
 * Turns Boot's exception translation off where it has no translator. It comes with the starter's Spring Data support, and
 * would put a proxy around each {@code @Repository} class for nothing, and fail on a final one.
 */
final class IdleExceptionTranslation implements BeanFactoryPostProcessor {

    private static final String BEAN = "persistenceExceptionTranslationPostProcessor";

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        if (beans instanceof BeanDefinitionRegistry registry && isBootsOwn(beans) && !hasTranslator(beans)) {
            registry.removeBeanDefinition(BEAN);
        }
    }

    private static boolean isBootsOwn(ConfigurableListableBeanFactory beans) {
        return beans.containsBeanDefinition(BEAN)
                && beans.getBeanDefinition(BEAN) instanceof AnnotatedBeanDefinition definition
                && definition.getMetadata().getClassName().startsWith("org.springframework.boot.");
    }

    private static boolean hasTranslator(ConfigurableListableBeanFactory beans) {
        return beans.getBeanNamesForType(PersistenceExceptionTranslator.class, true, false).length > 0;
    }
}
