package io.modelstore.store.internal.load;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** Turns the rows of one statement into a query's results. */
public interface RowLoader {

    /** Reads the current row, whose own columns start at this JDBC index. */
    void addRoot(ResultSet result, int firstColumn) throws SQLException;

    /** One result for each row. It may run further statements. */
    List<Object> finish();
}
