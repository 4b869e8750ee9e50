package io.modelstore.autoconfigure.internal.postgres;

import io.modelstore.autoconfigure.internal.DatabaseUrls;
import io.modelstore.autoconfigure.internal.diagnostics.SetUpException;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Reads Boot's {@code JdbcConnectionDetails} bean by name, since the module that declares it is not ours to bring. */
final class ConnectionDetails {

    static final String TYPE = "org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails";

    private ConnectionDetails() {}

    static ServerAddress addressIn(ConfigurableListableBeanFactory beans) {
        if (!ClassUtils.isPresent(TYPE, beans.getBeanClassLoader())) {
            throw missing();
        }
        Class<?> type = ClassUtils.resolveClassName(TYPE, beans.getBeanClassLoader());
        Object details = beans.getBeanProvider(type).getIfUnique();
        if (details == null) {
            throw missing();
        }
        String url = String.valueOf(call(type, details, "getJdbcUrl"));
        if (!url.startsWith(DatabaseUrls.POSTGRES)) {
            throw new SetUpException(
                    "The JdbcConnectionDetails bean names a database that is not PostgreSQL.",
                    "Turn modelstore.connection-details off, and set modelstore.url.");
        }
        return new ServerAddress(
                "The URL of the JdbcConnectionDetails bean",
                url,
                call(type, details, "getUsername"),
                call(type, details, "getPassword"));
    }

    private static @Nullable String call(Class<?> type, Object details, String getter) {
        return (String) ReflectionUtils.invokeMethod(ClassUtils.getMethod(type, getter), details);
    }

    private static SetUpException missing() {
        return new SetUpException(
                "modelstore.connection-details is on, but there is no single JdbcConnectionDetails bean.",
                "Add spring-boot-starter-jdbc, and have Docker Compose, Testcontainers or spring.datasource.url provide"
                        + " one. Or set modelstore.url instead.");
    }
}
