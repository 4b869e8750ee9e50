package io.modelstore.autoconfigure;

import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.jpa.JpaConverter;
import io.modelstore.store.StoreSettings;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.type.filter.AssignableTypeFilter;
import org.springframework.util.ClassUtils;

/** Finds the application's JPA converters: its beans, and the classes in its packages, which get their beans injected. */
final class AttributeConverters {

    /** The bean in which {@code @EntityScan} leaves its packages. */
    private static final String ENTITY_SCAN = "org.springframework.boot.persistence.autoconfigure.EntityScanPackages";

    private AttributeConverters() {}

    static StoreSettings addTo(StoreSettings settings, BeanFactory source) {
        ConfigurableListableBeanFactory beans = source instanceof ConfigurableApplicationContext context
                ? context.getBeanFactory()
                : (ConfigurableListableBeanFactory) source;
        ClassLoader loader = beans.getBeanClassLoader();
        if (!ClassUtils.isPresent(JpaConverter.INTERFACE, loader)) {
            return settings;
        }
        Class<?> contract = ClassUtils.resolveClassName(JpaConverter.INTERFACE, loader);
        Set<Class<?>> types = new LinkedHashSet<>();
        for (String name : beans.getBeanNamesForType(contract, true, false)) {
            types.add(ClassUtils.getUserClass(requireNonNull(beans.getType(name))));
        }
        types.remove(contract);
        ClassPathScanningCandidateComponentProvider scanner = new ClassPathScanningCandidateComponentProvider(false);
        scanner.setResourceLoader(new DefaultResourceLoader(loader));
        scanner.addIncludeFilter(new AssignableTypeFilter(contract));
        for (String base : packagesOf(beans)) {
            for (BeanDefinition found : scanner.findCandidateComponents(base)) {
                types.add(ClassUtils.resolveClassName(requireNonNull(found.getBeanClassName()), loader));
            }
        }
        StoreSettings all = settings;
        for (Class<?> type : types) {
            all = add(all, type, beans);
        }
        return all;
    }

    private static List<String> packagesOf(ConfigurableListableBeanFactory beans) {
        if (beans.containsBean(ENTITY_SCAN)) {
            // By reflection, since that class comes with a module which the application may not have.
            Object scan = beans.getBean(ENTITY_SCAN);
            List<?> names = (List<?>) new BeanWrapperImpl(scan).getPropertyValue("packageNames");
            return requireNonNull(names).stream().map(Object::toString).toList();
        }
        return AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.of();
    }

    private static <C> StoreSettings add(StoreSettings settings, Class<C> type, ConfigurableListableBeanFactory beans) {
        return settings.attributeConverter(
                type, () -> beans.getBeanProvider(type).getIfAvailable(() -> beans.createBean(type)));
    }
}
