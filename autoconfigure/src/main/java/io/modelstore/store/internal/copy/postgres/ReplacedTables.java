package io.modelstore.store.internal.copy.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.schema.internal.Names;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.RecordedShapes;
import io.modelstore.store.internal.copy.StoreLayout;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/**
 * The tables that make way for a copy: the store's own, and those whose names the copy needs. Any other may be another
 * program's, which shares the schema, and so it stays.
 */
final class ReplacedTables {

    private static final String HAS_DEPENDANTS = "2BP01";

    private final Session session;
    private final List<String> replaced = new ArrayList<>();
    private final List<String> kept = new ArrayList<>();
    private final List<String> ofModels;

    /** Locks them, so that nobody adds a row before they go. */
    ReplacedTables(Session session, StoreLayout incoming) {
        this.session = session;
        this.ofModels = new RecordedShapes(session)
                .tables().stream().map(PostgresNames::physical).toList();
        List<String> names = new ArrayList<>(ofModels);
        incoming.tables().forEach(table -> names.add(PostgresNames.physical(table.name())));
        for (String table : ServerLayout.tableNames(session)) {
            boolean goes = isBookkeeping(table) || names.stream().anyMatch(name -> Names.same(name, table));
            (goes ? replaced : kept).add(table);
        }
        // Reads lock their gate before any table, and another order would deadlock with them.
        replaced.sort(Comparator.comparing(table -> !table.equals(PostgresNames.READERS_GATE)));
        if (!replaced.isEmpty()) {
            session.execute("LOCK TABLE " + quoteAll(replaced));
        }
    }

    private static boolean isBookkeeping(String table) {
        return table.startsWith("_modelstore_");
    }

    /** Any table of the schema that has rows of the user's. */
    Optional<String> tableWithRows() {
        return Stream.concat(replaced.stream(), kept.stream())
                .filter(table -> !isBookkeeping(table))
                .filter(table -> session.number("SELECT 1 FROM " + quote(table) + " LIMIT 1") == 1)
                .findFirst();
    }

    KeptExtras extras() {
        return new KeptExtras(session, replaced, ofModels);
    }

    void drop(CopyListener listener) {
        kept.forEach(listener::kept);
        if (replaced.isEmpty()) {
            return;
        }
        try {
            session.execute("DROP TABLE " + quoteAll(replaced));
        } catch (DataAccessException e) {
            if (e.getMostSpecificCause() instanceof PSQLException cause && HAS_DEPENDANTS.equals(cause.getSQLState())) {
                ServerErrorMessage server = cause.getServerErrorMessage();
                String dependants = server == null ? "" : String.valueOf(server.getDetail());
                throw new InvalidDataAccessResourceUsageException(
                        "The store's tables cannot be replaced: " + dependants.replace("\n", "; ")
                                + ". Nothing was copied. Drop those objects first, and create them again afterwards.",
                        cause);
            }
            throw e;
        }
    }
}
