package io.modelstore.benchmarks.queries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keeps the query benchmark runnable: both entrants give the same results on a little data. */
class QueryBenchmarkTest {

    @Test
    void everyCallGivesTheSameResultByHand(@TempDir Path folder) throws SQLException {
        Shop shop = new Shop(400);
        Arguments first = shop.arguments().get(0);
        try (Entrant handWritten = new JdbcEntrant(folder.resolve("jdbc.db"), shop);
                Entrant ours = new RepositoryEntrant(folder.resolve("ours.db"), shop)) {
            for (Call call : Call.values()) {
                for (Arguments arguments : shop.arguments().subList(0, 3)) {
                    QueryBenchmark.requireSameResult(call, arguments, handWritten, ours);
                }
            }
            assertThat(ours.run(Call.STARTING_WITH, first)).hasSize(10);
            assertThat(ours.run(Call.BY_MAKER_NAME, first)).hasSize(20);
            assertThat(ours.readEditedAlbum()).isNotIn(shop.albums());
            assertThat(ours.readWishList()).isEqualTo(shop.wishList());

            ours.run(Call.CHANGE_FIELD, first);
            assertThatThrownBy(() -> QueryBenchmark.requireSameResult(Call.CHANGE_FIELD, first, handWritten, ours))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("same result");
        }
    }

    @Test
    void aPatternChoosesCalls() {
        assertThat(QueryBenchmark.matching(".*_price")).containsExactly(Call.BY_PRICE, Call.TOP_PRICE);
        assertThatThrownBy(() -> QueryBenchmark.matching("cost"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("KEYSET");
    }
}
