package io.modelstore.autoconfigure.internal;

import io.modelstore.database.Database;
import io.modelstore.store.PostgresModelStore;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.ConfigurationCondition;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.StringUtils;

/** Matches where the store is on PostgreSQL: the properties say so, or the application declares such a store alone. */
public class OnPostgres implements ConfigurationCondition {

    @Override
    public ConfigurationPhase getConfigurationPhase() {
        return ConfigurationPhase.REGISTER_BEAN;
    }

    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
        Binder binder = Binder.get(context.getEnvironment());
        String url = DatabaseUrls.of(text(binder, "url"));
        if (url.startsWith(DatabaseUrls.POSTGRES)
                || StringUtils.hasText(text(binder, "data-source"))
                || binder.bind("modelstore.connection-details", Boolean.class).orElseGet(() -> false)) {
            return true;
        }
        ConfigurableListableBeanFactory beans = context.getBeanFactory();
        boolean namesAFile = StringUtils.hasText(text(binder, "path")) || !url.isEmpty();
        return !namesAFile && beans != null && has(beans, PostgresModelStore.class) && !has(beans, Database.class);
    }

    private static String text(Binder binder, String property) {
        return binder.bind("modelstore." + property, String.class).orElseGet(() -> "");
    }

    private static boolean has(ConfigurableListableBeanFactory beans, Class<?> type) {
        return beans.getBeanNamesForType(type, true, false).length > 0;
    }

    /** Matches where the store is on SQLite. */
    public static final class Not extends OnPostgres {

        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return !super.matches(context, metadata);
        }
    }
}
