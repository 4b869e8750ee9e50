package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.testing.QueryCostFixture;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.data.domain.Sort;

/** A row whose target is gone sorts as null. It then fails to load, as it does without a limit, and is not left out. */
class BrokenReferenceSortTest extends QueryCostFixture {

    private static final String DELETE = "delete from Maker where id = 150";

    record Maker(Long id, @Indexed String name) {}

    record Item(Long id, Maker maker) {}

    private static Item item(long id) {
        return new Item(id, new Maker(id, "m" + (100_000 + id)));
    }

    @BeforeEach
    void saveItemsAndSortThem() {
        store.saveAll(
                LongStream.range(0, 200).mapToObj(BrokenReferenceSortTest::item).toList());
        for (int run = 0; run < 3; run++) {
            assertThat(firstTwo()).containsExactly(item(0), item(1));
            assertThat(store.inTransaction(this::firstTwo)).containsExactly(item(0), item(1));
        }
    }

    private List<Item> firstTwo() {
        return store.table(Item.class)
                .query()
                .orderBy(Sort.by("maker.name"))
                .limit(2)
                .list();
    }

    private void assertTheBrokenRowIsMet() {
        assertFails(DataRetrievalFailureException.class, this::firstTwo, "150", "foreign keys off");
        assertFails(DataRetrievalFailureException.class, () -> store.inTransaction(this::firstTwo), "150");
    }

    private static void run(Connection opened, String... script) throws SQLException {
        try (Connection connection = opened;
                Statement statement = connection.createStatement()) {
            for (String sql : script) {
                statement.execute(sql);
            }
        }
    }

    private void runInAnotherProgram(String sql) throws SQLException {
        run(DriverManager.getConnection("jdbc:sqlite:" + file()), sql);
    }

    @Test
    void afterAnotherProgramsDelete() throws SQLException {
        runInAnotherProgram(DELETE);
        assertTheBrokenRowIsMet();

        store.save(item(150).maker());
        assertThat(firstTwo()).containsExactly(item(0), item(1));
    }

    @Test
    void afterAnotherProgramsInsertAndASaveOfOurs() throws SQLException {
        runInAnotherProgram("insert into Item select 500, 15099");
        store.save(item(300));
        assertTheBrokenRowIsMet();
    }

    @Test
    void afterARestart() throws SQLException {
        runInAnotherProgram(DELETE);
        reopen();
        assertTheBrokenRowIsMet();
    }

    @Test
    void afterJdbcCodeTurnedTheKeysOffAndOn() throws SQLException {
        run(database.dataSource().getConnection(), "pragma foreign_keys = off", DELETE, "pragma foreign_keys = on");
        assertTheBrokenRowIsMet();
    }

    @Test
    void whileTheKeysAreOff() {
        database.execute("pragma foreign_keys = off");
        firstTwo();
        firstTwo();
        store.inTransaction(() -> database.execute(DELETE));
        assertTheBrokenRowIsMet();
    }

    @Test
    void ourOwnSavesCauseNoNewSearchForBrokenRows() {
        long atFirst = stepsOf(this::firstTwo);
        store.saveAll(LongStream.range(200, FEW_ROWS)
                .mapToObj(BrokenReferenceSortTest::item)
                .toList());

        assertThat(stepsOf(this::firstTwo)).isPositive().isLessThanOrEqualTo(atFirst * 3 / 2);
    }
}
