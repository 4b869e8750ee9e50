package io.modelstore.autoconfigure.internal.postgres;

import io.modelstore.autoconfigure.internal.diagnostics.SetUpException;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/** The store's connections to PostgreSQL. This is no DataSource bean, since that would turn off the application's. */
public final class Server implements DisposableBean {

    private final DataSource dataSource;
    private final boolean ownPool;

    private Server(DataSource dataSource, boolean ownPool) {
        this.dataSource = dataSource;
        this.ownPool = ownPool;
    }

    public static Server at(
            String url,
            @Nullable String username,
            @Nullable String password,
            PoolSettings pool,
            ConfigurableListableBeanFactory beans) {
        return withOwnPool(new ServerAddress("modelstore.url", url, username, password), pool, beans);
    }

    public static Server ofConnectionDetails(PoolSettings pool, ConfigurableListableBeanFactory beans) {
        return withOwnPool(ConnectionDetails.addressIn(beans), pool, beans);
    }

    private static Server withOwnPool(ServerAddress address, PoolSettings pool, ConfigurableListableBeanFactory beans) {
        requireDriver(beans);
        require("com.zaxxer.hikari.HikariDataSource", "HikariCP", beans);
        return new Server(Pools.open(address, pool), true);
    }

    /** On a DataSource bean of the application's, which stays its to close. */
    public static Server ofBean(String name, ConfigurableListableBeanFactory beans) {
        requireDriver(beans);
        if (!beans.containsBean(name) || !beans.isTypeMatch(name, DataSource.class)) {
            List<String> known = List.of(beans.getBeanNamesForType(DataSource.class));
            throw new SetUpException(
                    "modelstore.data-source is not the name of a DataSource bean.",
                    known.isEmpty() ? "Declare one, or set modelstore.url instead." : "Name one of " + known + ".");
        }
        return new Server(beans.getBean(name, DataSource.class), false);
    }

    private static void requireDriver(ConfigurableListableBeanFactory beans) {
        require("org.postgresql.Driver", "PostgreSQL's driver", beans);
    }

    private static void require(String className, String library, ConfigurableListableBeanFactory beans) {
        if (!ClassUtils.isPresent(className, beans.getBeanClassLoader())) {
            throw new SetUpException(
                    "ModelStore is set to use PostgreSQL, but " + library + " is not on the class path.",
                    "Depend on modelstore-spring-boot-starter-postgres in place of modelstore-spring-boot-starter.");
        }
    }

    public DataSource dataSource() {
        return dataSource;
    }

    public boolean hasOwnPool() {
        return ownPool;
    }

    @Override
    public void destroy() throws Exception {
        if (ownPool) {
            ((AutoCloseable) dataSource).close();
        }
    }
}
