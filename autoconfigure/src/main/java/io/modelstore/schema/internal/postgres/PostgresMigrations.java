package io.modelstore.schema.internal.postgres;

import io.modelstore.SchemaMismatchException;
import io.modelstore.SchemaMode;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.schema.JdbcMigration;
import io.modelstore.schema.Migration;
import io.modelstore.schema.internal.update.PendingMigrations;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Set;

/** Runs users' migrations on the transaction's connection, and refuses those that need the table toolkit. */
public final class PostgresMigrations extends PendingMigrations {
    private static final Set<String> ENDS_TRANSACTION = Set.of("commit", "rollback", "setAutoCommit", "abort");

    public PostgresMigrations(Transactions transactions, Map<String, Migration> migrations, SchemaMode mode) {
        super(transactions, migrations, mode);
    }

    @Override
    protected void requireRunnable(String name, Migration migration) {
        if (!(migration instanceof JdbcMigration)) {
            throw new SchemaMismatchException(
                    "The migration " + name + " has not run on this database, and needs the table toolkit, which"
                            + " PostgreSQL lacks.",
                    "Make it a JdbcMigration of the same name. If the data has had it already, or needs none, remove it.");
        }
    }

    @Override
    protected void lockSchema(Session session) {
        SchemaLock.take(session);
    }

    @Override
    protected void takeSafetyCopy(Session session) {
        if (session.hasTable("_modelstore_tables")) {
            PostgresSchemaEditor.warnOfNoCopy();
        }
    }

    @Override
    protected void migrate(Session session, Migration migration) throws SQLException {
        ((JdbcMigration) migration).migrate(lent(session.connection()));
        // A broken key is the migration's failure, and so is a statement whose error it has swallowed.
        session.execute("SET CONSTRAINTS ALL IMMEDIATE");
    }

    /** The migration and its record are committed together, so the migration cannot end the transaction. */
    private static Connection lent(Connection connection) {
        return (Connection) Proxy.newProxyInstance(
                PostgresMigrations.class.getClassLoader(),
                new Class<?>[] {Connection.class},
                (self, method, values) -> {
                    String name = method.getName();
                    boolean staysInside = (name.equals("rollback") && values != null)
                            || (name.equals("setAutoCommit") && Boolean.FALSE.equals(values[0]));
                    if (ENDS_TRANSACTION.contains(name) && !staysInside) {
                        throw new SQLException(
                                "A migration cannot call " + name + "(): the store ends its transaction");
                    }
                    try {
                        return name.equals("close") ? null : method.invoke(connection, values);
                    } catch (InvocationTargetException e) {
                        throw e.getTargetException();
                    }
                });
    }
}
