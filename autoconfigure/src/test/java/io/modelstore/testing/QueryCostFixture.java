package io.modelstore.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConnection;

/** Measures work in steps of SQLite's virtual machine, which unlike time are the same in every run. */
@SqliteOnly
public abstract class QueryCostFixture extends StoreFixture {

    protected static final int FEW_ROWS = 2_000;
    protected static final int MANY_ROWS = 20_000;

    /** The steps of all statements that the work runs. It runs in a transaction, and so on one connection. */
    protected long stepsOf(Runnable work) {
        return store.inTransaction(() -> {
            try (Connection shared = database.dataSource().getConnection()) {
                return countSteps(shared.unwrap(SQLiteConnection.class), work);
            } catch (SQLException e) {
                throw new IllegalStateException(e);
            }
        });
    }

    private static long countSteps(Connection connection, Runnable work) throws SQLException {
        long[] steps = {0};
        ProgressHandler.setHandler(connection, 1, new ProgressHandler() {
            @Override
            protected int progress() {
                steps[0]++;
                return 0;
            }
        });
        try {
            work.run();
        } finally {
            ProgressHandler.clearHandler(connection);
        }
        return steps[0];
    }

    /** Asserts that no query takes over 1.5 times the steps once the table holds ten times the models. */
    protected void assertSameCostAtAnySize(IntFunction<?> modelNumber, Runnable... queries) {
        store.saveAll(IntStream.range(0, FEW_ROWS).mapToObj(modelNumber).toList());
        List<Long> atFewRows = warmStepsOf(queries);
        store.saveAll(IntStream.range(FEW_ROWS, MANY_ROWS).mapToObj(modelNumber).toList());
        List<Long> atManyRows = warmStepsOf(queries);

        for (int i = 0; i < queries.length; i++) {
            assertThat(atManyRows.get(i))
                    .as("steps of query %d, which took %d on a tenth of the rows", i, atFewRows.get(i))
                    .isPositive()
                    .isLessThanOrEqualTo(atFewRows.get(i) * 3 / 2);
        }
    }

    /** A query's first run on a connection also reads the schema. */
    private List<Long> warmStepsOf(Runnable... queries) {
        return List.of(queries).stream()
                .map(query -> {
                    stepsOf(query);
                    return stepsOf(query);
                })
                .toList();
    }
}
