package io.modelstore.database.internal.search;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.catalog.TriggerMetadata;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Notices what the triggers of a {@link FullText} index miss: rows that REPLACE removed, and row ids that VACUUM or a
 * dump renumbered. More triggers could not do that, since sqlite-utils would leave them behind when it drops the index.
 */
public final class SearchDrift {

    private static final Log LOG = LogFactory.getLog(SearchDrift.class);

    private SearchDrift() {}

    /** Rebuilds an index that has drifted from its table, or warns if that would have to wait or is not allowed. */
    public static void repair(Connections connections, FullText index) {
        if (!connections.read(session -> hasDrifted(session, index))) {
            return;
        }
        boolean repaired = connections.writeIfFree(session -> {
            if (hasDrifted(session, index)) {
                // So that a rollback forgets that the index was right.
                session.schemaChanged();
                session.execute(index.command("rebuild"));
            }
        });
        if (!repaired) {
            LOG.warn("The search index '" + index.name() + "' no longer fits its table and may give wrong rows. Call"
                    + " searchIndex().rebuild() where the file can be written.");
        }
    }

    /** Whether the index has the rows of its table, for a reader that may not rebuild it. */
    public static boolean fitsItsTable(Session session, FullText index) {
        Object key = List.of("fits", index);
        List<Long> state = stateOfData(session);
        if (state.equals(session.schemaCache().get(key)) || !session.hasTable(index.name() + "_docsize")) {
            return true;
        }
        boolean fits = hasSameRows(session, index);
        if (fits) {
            session.schemaCache().put(key, state);
        }
        return fits;
    }

    private static List<Long> stateOfData(Session session) {
        return List.of(session.number("PRAGMA data_version"), session.number("SELECT total_changes()"));
    }

    /** It counts rows, so it does that only once for each state of the data. */
    private static boolean hasDrifted(Session session, FullText index) {
        List<Long> state = stateOfData(session);
        if (state.equals(session.schemaCache().get(index))) {
            return false;
        }
        if (coversEveryRow(session, index) && !hasSameRows(session, index)) {
            return true;
        }
        session.schemaCache().put(index, state);
        return false;
    }

    /** An index that is filled by hand, or by triggers with conditions, may differ from its table on purpose. */
    private static boolean coversEveryRow(Session session, FullText index) {
        List<TriggerMetadata> triggers = new Catalog(session)
                .triggers(index.table()).stream()
                        .filter(trigger -> index.triggers().contains(trigger.name()))
                        .toList();
        if (!index.standard() || !session.hasTable(index.name() + "_docsize") || triggers.size() < 3) {
            return false;
        }
        return triggers.stream()
                .filter(trigger -> trigger.name().endsWith("_ai"))
                .flatMap(trigger -> SqlToken.scan(trigger.sql()).stream())
                .noneMatch(token -> token.is("when") || token.is("select"));
    }

    private static boolean hasSameRows(Session session, FullText index) {
        String table = quote(index.table());
        String sizes = quote(index.name() + "_docsize");
        long rows = session.number("SELECT count(*) FROM " + table);
        String lastRow = "SELECT max(" + new Catalog(session).rowId(index.table()) + ") FROM " + table;
        return rows == documents(session, index)
                && rows == session.number("SELECT count(*) FROM " + sizes)
                && session.number(lastRow) == session.number("SELECT max(rowid) FROM " + sizes);
    }

    /** Documents added less documents removed: the first varint of the index's totals, as SQLite's manual has it. */
    private static long documents(Session session, FullText index) {
        byte[] totals = session.query(selectTotals(index), Session.NO_ARGUMENTS, SearchDrift::bytesOrNone);
        long count = 0;
        for (int i = 0; i < totals.length; i++) {
            long bits = totals[i] & 0x7F;
            // FTS4 writes the lowest bits first, and FTS5 the highest.
            if (index.fts4()) {
                count |= bits << (7 * i);
            } else {
                count = (count << 7) | bits;
            }
            if (totals[i] >= 0) {
                break;
            }
        }
        return count;
    }

    private static String selectTotals(FullText index) {
        if (index.fts4()) {
            return "SELECT value FROM " + quote(index.name() + "_stat") + " WHERE id = 0";
        }
        return "SELECT block FROM " + quote(index.name() + "_data") + " WHERE id = 1";
    }

    private static byte[] bytesOrNone(ResultSet result) throws SQLException {
        if (!result.next()) {
            return new byte[0];
        }
        return Objects.requireNonNullElse(result.getBytes(1), new byte[0]);
    }
}
