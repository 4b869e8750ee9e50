package io.modelstore.connection.internal.postgres;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.internal.MetricsListener;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.SessionSource;
import io.modelstore.connection.internal.Transaction;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Puts the connections of a data source into sessions. Any of them can read and write. */
final class PostgresSessions implements SessionSource {

    static final String READ_COMMITTED = "READ COMMITTED";

    private final DataSource dataSource;
    private final ConnectionSettings settings;
    private final PostgresErrors errors = new PostgresErrors();

    /** Without a connection. The one used last comes first, since it knows the most of the schema. */
    private final Deque<PostgresSession> idle = new ConcurrentLinkedDeque<>();

    private final String defaultIsolation;
    private final LockTimeout lockTimeout;
    private volatile boolean serial;
    private volatile MetricsListener metrics = MetricsListener.NONE;
    private volatile @Nullable Consumer<String> tracer;

    PostgresSessions(DataSource dataSource, ConnectionSettings settings) {
        this.dataSource = dataSource;
        this.settings = settings;
        this.lockTimeout = LockTimeout.of(settings.busyTimeout());
        this.defaultIsolation = ServerCheck.run(dataSource, errors);
    }

    PostgresErrors errors() {
        return errors;
    }

    String defaultIsolation() {
        return defaultIsolation;
    }

    LockTimeout lockTimeout() {
        return lockTimeout;
    }

    boolean isSerial() {
        return serial;
    }

    void setSerial(boolean oneWriter) {
        serial = oneWriter;
    }

    MetricsListener metrics() {
        return metrics;
    }

    void reportTo(MetricsListener listener) {
        metrics = listener;
    }

    void traceTo(@Nullable Consumer<String> listener) {
        tracer = listener;
    }

    @Override
    public void requireWritable() {
        if (settings.readOnly()) {
            throw new InvalidDataAccessApiUsageException(
                    "The store was opened read-only. Turn modelstore.read-only off to write.");
        }
    }

    @Override
    public PostgresSession borrowReader() {
        return sessionFor(Borrowing.from(dataSource));
    }

    @Override
    public PostgresSession borrowWriter() {
        return borrowReader();
    }

    PostgresSession sessionFor(Borrowing borrowing) {
        PostgresSession session = idle.pollFirst();
        if (session == null) {
            session = new PostgresSession(this, borrowing);
            session.traceTo(() -> tracer);
        } else {
            session.reuseFor(borrowing);
        }
        return session;
    }

    @Override
    public boolean canWrite(Session session) {
        return true;
    }

    @Override
    public void prepare(Session session) {}

    /** Shows the session's transaction to JDBC code on this thread. */
    void lend(PostgresSession session) {
        LentConnection lent = new LentConnection(dataSource, session);
        session.borrowing().lent = lent;
        lent.bind();
    }

    void takeBack(PostgresSession session) {
        LentConnection lent = session.borrowing().lent;
        session.borrowing().lent = null;
        if (lent != null) {
            lent.unbind();
        }
    }

    @Override
    public void suspend(Transaction transaction) {
        LentConnection lent = ((PostgresSession) transaction.session()).borrowing().lent;
        if (lent != null) {
            lent.unbind();
        }
    }

    @Override
    public void resume(Transaction transaction) {
        LentConnection lent = ((PostgresSession) transaction.session()).borrowing().lent;
        if (lent != null) {
            lent.bindAgain();
        }
    }

    @Override
    public void giveBack(Transaction ended) {
        PostgresSession session = (PostgresSession) ended.session();
        takeBack(session);
        session.borrowing().end();
        idle.addFirst(session);
    }
}
