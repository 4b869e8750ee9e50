package io.modelstore.store.internal.load;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.sql.BoundSql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** Turns the rows of one statement into a query's results. */
public interface RowLoader {

    /** Reads the current row, whose own columns start at this JDBC index. */
    void addRoot(ResultSet result, int firstColumn) throws SQLException;

    /** Runs a statement and reads its rows. The listener sees each first, and again if the statement is repeated. */
    default void addRoots(Session session, BoundSql select, int firstColumn, Session.RowHandler listener) {
        session.forEachUnnamedRow(select.sql(), select.arguments().toArray(), row -> {
            listener.handle(row);
            addRoot(row, firstColumn);
        });
    }

    /** One result for each row. It may run further statements. */
    List<Object> finish();
}
