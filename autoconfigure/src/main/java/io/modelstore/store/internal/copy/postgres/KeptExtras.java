package io.modelstore.store.internal.copy.postgres;

import io.modelstore.connection.internal.Session;
import io.modelstore.schema.internal.Names;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.postgres.Extra.Kind;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** Gives the tables of a copy the extras and grants of those that they replace, and names each that they cannot have. */
final class KeptExtras {

    /** The classes of SQL states that tell of the rows, and whose messages may quote them. */
    private static final Set<String> REFUSED_FOR_ROWS = Set.of("22", "23");

    /** Those that tell of the statement. Any other failure, such as a lost connection, stops the copy. */
    private static final Set<String> REFUSED_AS_WRITTEN = Set.of("0A", "2B", "42");

    private static final String NOT_IN_FILE = "the file has nothing of that name";

    private final Session session;
    private final List<Extra> extras;
    private final List<Grants> grants;

    /**
     * Reads them from the tables that are about to go.
     *
     * @param ofModels the tables whose foreign keys follow their classes, and so come from the copy alone
     */
    KeptExtras(Session session, List<String> replaced, List<String> ofModels) {
        this.session = session;
        this.extras = Extra.readAll(session).stream()
                .filter(extra -> replaced.contains(extra.table()) && !extra.isOurNote())
                .filter(extra -> extra.kind() != Kind.UNNAMED_KEY || !ofModels.contains(extra.table()))
                .toList();
        this.grants = Grants.readAll(session).values().stream()
                .filter(own -> replaced.contains(own.table()))
                .toList();
    }

    /** For tables that have their rows, so that no trigger or policy has had a say in those. */
    void restore(CopyListener listener) {
        List<String> tables = ServerLayout.tableNames(session);
        for (Kind kind : Kind.values()) {
            List<Extra> ofKind =
                    extras.stream().filter(extra -> extra.kind() == kind).toList();
            if (ofKind.isEmpty()) {
                continue;
            }
            // One kind may bring along another, as a constraint does its name.
            Map<String, Extra> present = Extra.readAll(session).stream()
                    .collect(Collectors.toMap(Extra::what, extra -> extra, (first, same) -> first));
            for (Extra extra : ofKind) {
                Extra same = present.get(extra.what());
                if (same == null) {
                    restore(extra, tables, listener);
                } else if (same.isOurNote()) {
                    listener.dropped(extra.what() + " (the copy needs that comment for the way back)");
                }
            }
        }
        restoreGrants(listener);
    }

    private void restore(Extra extra, List<String> tables, CopyListener listener) {
        if (extra.sql() == null) {
            listener.dropped(extra.what());
            return;
        }
        // If the table is gone, its name may now lead to one in another schema.
        Optional<String> obstacle = tables.contains(extra.table()) ? attempt(extra.sql()) : Optional.of(NOT_IN_FILE);
        boolean hidesRows = extra.kind() == Kind.POLICY || extra.kind() == Kind.ROW_SECURITY;
        boolean hasSuccessor = tables.stream().anyMatch(table -> Names.same(table, extra.table()));
        if (obstacle.isPresent() && hidesRows && hasSuccessor) {
            throw new InvalidDataAccessResourceUsageException("The loaded table cannot have " + extra.what() + " ("
                    + obstacle.get() + "), and might show rows to those who may not see them. Nothing was copied."
                    + " Change or drop that first.");
        }
        obstacle.ifPresent(reason -> listener.dropped(extra.what() + " (" + reason + ")"));
    }

    private void restoreGrants(CopyListener listener) {
        Map<String, Grants> present = Grants.readAll(session);
        for (Grants former : grants) {
            Grants now = present.get(former.what());
            if (former.isUsual() && (now == null || now.isUsual())) {
                continue;
            }
            Optional<String> obstacle = now == null ? Optional.of(NOT_IN_FILE) : attempt(former.sqlInPlaceOf(now));
            obstacle.ifPresent(reason -> listener.dropped(former.what() + " (" + reason + ")"));
        }
    }

    /** Runs SQL from the catalog as it is written, question marks and all. Gives the reason if the server refuses it. */
    private Optional<String> attempt(String sql) {
        try (Statement statement = session.connection().createStatement()) {
            statement.setEscapeProcessing(false);
            statement.execute("SAVEPOINT _modelstore_extra");
            try {
                statement.execute(sql);
                statement.execute("RELEASE _modelstore_extra");
                return Optional.empty();
            } catch (PSQLException refusal) {
                String reason = reasonOf(refusal);
                statement.execute("ROLLBACK TO _modelstore_extra; RELEASE _modelstore_extra");
                return Optional.of(reason);
            }
        } catch (SQLException e) {
            throw session.failed(e);
        }
    }

    private static String reasonOf(PSQLException refusal) throws PSQLException {
        ServerErrorMessage server = refusal.getServerErrorMessage();
        String stateClass = String.valueOf(refusal.getSQLState()).substring(0, 2);
        if (REFUSED_FOR_ROWS.contains(stateClass)) {
            return "the loaded rows do not fit it";
        }
        if (server == null || !REFUSED_AS_WRITTEN.contains(stateClass)) {
            throw refusal;
        }
        return String.valueOf(server.getMessage());
    }
}
