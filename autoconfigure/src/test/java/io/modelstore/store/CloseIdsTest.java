package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.Ref;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.repository.Query;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataRetrievalFailureException;

/** Integer ids that lie close together are read as a range, which must give what single look-ups give. */
class CloseIdsTest extends StoreFixture {

    record Lid(long id, int size) {}

    record Nut(String id) {}

    record Jar(long id, Lid lid, List<Nut> nuts, Map<String, Nut> labelled, List<Ref<Nut>> spares) {}

    static Jar jar(long id) {
        Nut own = new Nut("n" + id);
        Nut shared = new Nut("shared");
        return new Jar(
                id,
                new Lid(id, 7),
                id % 7 == 0 ? List.of() : Arrays.asList(shared, null, own, shared),
                Map.of("top", own),
                List.of(Ref.to(Nut.class, "shared"), Ref.to(Nut.class, own.id())));
    }

    private List<Jar> saved(LongStream ids) {
        List<Jar> jars = ids.mapToObj(CloseIdsTest::jar).toList();
        store.table(Jar.class).saveAll(jars);
        reopen();
        return jars;
    }

    /** Finds the jars, and gives the number of statements that read a range. */
    private long rangesToFind(List<Jar> jars) {
        List<Long> ids = jars.stream().map(Jar::id).toList();
        return statementsOf(() ->
                        assertThat(store.table(Jar.class).findAllById(ids)).isEqualTo(jars))
                .stream()
                .filter(sql -> sql.contains("BETWEEN"))
                .count();
    }

    private void changeWithoutForeignKeys(String sql) throws SQLException {
        try (var connection = DriverManager.getConnection("jdbc:sqlite:" + file());
                var statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, -50, Long.MIN_VALUE, Long.MAX_VALUE - 39})
    void aRangeWithGapsGivesOnlyWhatWasAskedFor(long first) {
        List<Jar> asked = new ArrayList<>(saved(LongStream.rangeClosed(first, first + 39)));
        asked.removeIf(jar -> jar.id() % 5 == 0);
        Collections.reverse(asked);

        // PostgreSQL reads links as a range only for many more holders.
        int ranges = database == null ? 1 : 4;
        assertThat(rangesToFind(asked)).as("lids and three link tables").isEqualTo(ranges);
    }

    @ParameterizedTest
    @ValueSource(longs = {1000, Long.MAX_VALUE, Long.MIN_VALUE})
    void idsFarApartAreLookedUpOneByOne(long outlier) {
        assertThat(rangesToFind(saved(LongStream.concat(LongStream.of(outlier), LongStream.range(1, 40)))))
                .isZero();
    }

    interface Jars extends ModelRepository<Jar, Long> {
        @Query("select * from \"Jar\" union all select * from \"Jar\" order by id")
        List<Jar> eachTwice();
    }

    @Test
    void aRowThatAQueryGivesTwiceIsWholeBothTimes() {
        List<Jar> jars = saved(LongStream.range(1, 40));

        assertThat(new ModelRepositoryFactory(store).getRepository(Jars.class).eachTwice())
                .isEqualTo(jars.stream().flatMap(jar -> Stream.of(jar, jar)).toList());
    }

    @Test
    @SqliteOnly
    void aDamagedRowInAGapIsNotRead() throws SQLException {
        List<Jar> asked = new ArrayList<>(saved(LongStream.range(1, 40)));
        asked.remove(jar(20));
        changeWithoutForeignKeys("update Lid set size = 'large' where id = 20");
        changeWithoutForeignKeys("update Jar_nuts set holder = 19.5 where holder = 20");

        assertThat(rangesToFind(asked)).isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"delete from Lid where id = 20", "delete from Nut where id = 'n20'"})
    @SqliteOnly
    void aMissingTargetIsReported(String deletion) throws SQLException {
        saved(LongStream.range(1, 40));
        changeWithoutForeignKeys(deletion);

        assertThatThrownBy(() -> store.findAll(Jar.class))
                .isInstanceOf(DataRetrievalFailureException.class)
                .hasMessageContaining("20, which is not in table");
    }
}
