package io.modelstore.store.internal.cost;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.QueryPlan;
import io.modelstore.store.internal.sql.TableGraph;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.util.DigestUtils;
import org.springframework.util.StringUtils;

/** Logs each shape of query the first time that it is slow. A fast query pays for two readings of the clock. */
public final class SlowQueries {

    private static final Log LOG = LogFactory.getLog("io.modelstore.slow-query");
    private static final int SHAPES_REMEMBERED = 1_000;
    private static final int LONGEST_SQL_SHOWN = 2_000;

    private final long thresholdNanos;
    /** Digests, the oldest first, since a statement may be long. */
    private final Set<String> logged = new LinkedHashSet<>();

    /** A negative threshold turns the log off. */
    public SlowQueries(Duration threshold) {
        this.thresholdNanos = threshold.isNegative() ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(threshold);
    }

    /** The work, timed. The statement is what it amounts to, and is asked for only if it was slow. */
    public <R> BiFunction<Session, TableGraph, R> watching(
            BiFunction<Session, TableGraph, R> work, BiFunction<Session, TableGraph, BoundSql> statement) {
        return (session, graph) -> {
            long start = System.nanoTime();
            R result = work.apply(session, graph);
            long nanos = System.nanoTime() - start;
            if (nanos >= thresholdNanos && LOG.isWarnEnabled()) {
                report(session, graph, statement, nanos);
            }
            return result;
        };
    }

    private void report(
            Session session, TableGraph graph, BiFunction<Session, TableGraph, BoundSql> statement, long nanos) {
        try {
            BoundSql sql = statement.apply(session, graph);
            String shape = QueryShape.of(sql.sql(), graph);
            if (isNew(shape)) {
                QueryPlan plan = graph.root.dialect().catalog().planOf(session, sql);
                LOG.warn("A query on " + graph.root.entity + " took " + TimeUnit.NANOSECONDS.toMillis(nanos) + " ms. "
                        + advice(IndexAdvice.propertiesToIndex(shape, plan, graph)) + " It is logged only once: "
                        + StringUtils.truncate(shape, LONGEST_SQL_SHOWN));
            }
        } catch (InvalidDataAccessResourceUsageException | InvalidDataAccessApiUsageException e) {
            // The query itself has succeeded. One that changed the schema may not compile a second time.
            LOG.debug("A slow query on " + graph.root.entity + " has no plan.");
        }
    }

    private static String advice(List<String> properties) {
        if (properties.isEmpty()) {
            return "No missing index was found.";
        }
        return "To give it an index, mark " + String.join(" or ", properties) + " @Indexed.";
    }

    private synchronized boolean isNew(String shape) {
        boolean added = logged.add(DigestUtils.md5DigestAsHex(shape.getBytes(StandardCharsets.UTF_8)));
        if (logged.size() > SHAPES_REMEMBERED) {
            logged.remove(logged.iterator().next());
        }
        return added;
    }
}
