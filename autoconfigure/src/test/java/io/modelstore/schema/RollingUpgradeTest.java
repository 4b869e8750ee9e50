package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.zaxxer.hikari.HikariDataSource;
import io.modelstore.Indexed;
import io.modelstore.Model;
import io.modelstore.ModelStore;
import io.modelstore.ModelTable;
import io.modelstore.SchemaMismatchException;
import io.modelstore.Searchable;
import io.modelstore.store.PostgresModelStore;
import io.modelstore.store.StoreSettings;
import io.modelstore.testing.PostgresServer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/** One instance changes a table on PostgreSQL while another is running. */
@Tag("postgres")
class RollingUpgradeTest {

    enum Size {
        SMALL
    }

    enum NewSize {
        @JsonAlias("SMALL")
        TINY
    }

    record Address(String city) {}

    record NewAddress(@JsonAlias("city") String town) {}

    record LongerAddress(String city, String street) {}

    record Label(long id) {}

    record Item(long id, double price, Size size, Address address, List<Label> labels) {}

    record Renamed(long id, @JsonAlias("price") double cost, Size size, Address address, List<Label> labels) {}

    record Retyped(long id, int price, Size size, Address address, List<Label> labels) {}

    record NewConstant(long id, double price, NewSize size, Address address, List<Label> labels) {}

    record NewMember(long id, double price, Size size, NewAddress address, List<Label> labels) {}

    record NoLinks(long id, double price, Size size, Address address) {}

    @Model(formerly = "Item")
    record Article(long id, double price, Size size, Address address, List<Label> labels) {}

    @Model(retired = "price")
    record Extended(
            long id,
            Size size,
            LongerAddress address,
            List<Label> labels,
            @Indexed(unique = true) String code) {}

    record Ints(long id, int value) {}

    record Longs(long id, long value) {}

    record Texts(long id, String value) {}

    record UniqueTexts(
            long id, @Indexed(unique = true) @Searchable String value) {}

    enum Colour {
        @JsonEnumDefaultValue
        RED
    }

    enum MoreColours {
        @JsonEnumDefaultValue
        RED,
        BLUE
    }

    record Painted(long id, Colour colour) {}

    record Repainted(long id, MoreColours colour) {}

    record BySize(long id, Map<Size, Label> labels) {}

    record ByNewSize(long id, Map<NewSize, Label> labels) {}

    private static final String LONG_NAME = "a name that's longer than the sixty-three bytes that the server keeps?";

    record Wordy(
            long id,
            @JsonProperty(LONG_NAME) @Indexed @Searchable String text,
            int count) {}

    record Wordier(
            long id,
            @JsonProperty(LONG_NAME) @Indexed @Searchable String text,
            long count) {}

    private final PostgresServer.Schema schema = PostgresServer.newSchema();
    private final HikariDataSource pool = schema.pool();
    private final JdbcTemplate jdbc = new JdbcTemplate(pool);
    private final ModelStore older = new PostgresModelStore(pool);
    private final ModelStore newer = new PostgresModelStore(pool);

    @AfterEach
    void close() {
        pool.close();
        schema.close();
    }

    private static Item item(long id, double price) {
        return new Item(id, price, Size.SMALL, new Address("Oslo"), List.of());
    }

    private static void assertStopped(ThrowingCallable call) {
        assertThatThrownBy(call)
                .isInstanceOf(SchemaMismatchException.class)
                .hasMessageContainingAll("Another instance", "Item");
    }

    /** Another thread is outside the caller's transaction. */
    private static void meanwhile(Runnable work) {
        CompletableFuture.runAsync(work).join();
    }

    private List<String> columns() {
        return jdbc.queryForList(
                "select table_name || ' ' || column_name || ' ' || data_type from information_schema.columns"
                        + " where table_schema = current_schema() order by 1",
                String.class);
    }

    private TransactionTemplate repeatableRead(boolean readOnly) {
        TransactionTemplate template = new TransactionTemplate(new JdbcTransactionManager(pool));
        template.setIsolationLevel(TransactionDefinition.ISOLATION_REPEATABLE_READ);
        template.setReadOnly(readOnly);
        return template;
    }

    static Stream<Class<?>> changes() {
        return Stream.of(
                Renamed.class, Retyped.class, NewConstant.class, NewMember.class, NoLinks.class, Article.class);
    }

    @ParameterizedTest
    @MethodSource("changes")
    void theOlderInstanceStopsAtATableThatNoLongerMeansTheSame(Class<?> changed) {
        // Enough for the driver and the server to keep the statements.
        for (int i = 0; i < 12; i++) {
            older.save(item(1, 2));
        }
        ModelTable<?> table = changed == Article.class ? newer.table(changed) : newer.table("Item", changed);
        List<?> converted = table.findAll();
        List<String> columns = columns();

        assertStopped(() -> older.save(item(2, 1.5)));
        assertStopped(() -> older.saveAll(List.of(item(3, 1.5), item(4, 1.5))));
        assertStopped(() -> older.inTransaction(() -> older.save(item(5, 1.5))));
        assertStopped(() -> older.table(Item.class).deleteById(1L));
        assertStopped(() -> older.findAll(Item.class));

        assertThat(columns()).isEqualTo(columns);
        assertThat(table.findAll()).hasSize(1).isEqualTo(converted);
        assertThat(older.save(new Label(1))).isEqualTo(new Label(1));
    }

    @Test
    void aTransactionOfTheOlderInstanceLearnsOfItAtItsFirstCall() {
        older.save(item(1, 2));
        newer.table("Item", NewMember.class).count();

        assertStopped(() -> older.inTransaction(() -> older.findById(Item.class, 1L)));
    }

    @Test
    void aTransactionChecksAgainAfterACallThatWasUndone() {
        older.save(item(1, 2.5));
        older.save(item(1, 2.5));

        older.inTransaction(() -> {
            assertThatThrownBy(() -> older.table(Item.class).insert(item(1, 3)))
                    .isInstanceOf(DuplicateKeyException.class);
            meanwhile(() -> newer.table("Item", NewMember.class).count());
            assertStopped(() -> older.save(item(2, 1)));
        });
    }

    @Test
    void anOlderInstanceThatOnlyReadsStopsToo() {
        older.save(item(1, 2));
        newer.table("Item", NewMember.class).count();

        await().untilAsserted(() -> assertStopped(() -> older.findAll(Item.class)));
    }

    @Test
    void aSaveThatWaitsForTheChangeIsStopped() {
        older.save(item(1, 2));

        CompletableFuture<Item> late = newer.inTransaction(() -> {
            newer.table("Item", Retyped.class).count();
            CompletableFuture<Item> saving = CompletableFuture.supplyAsync(() -> older.save(item(2, 1.5)));
            String waiting = "select count(*) from pg_locks where not granted and relation = '\"Item\"'::regclass";
            await().until(() -> jdbc.queryForObject(waiting, Long.class) > 0);
            return saving;
        });

        assertThatThrownBy(late::join)
                .isInstanceOf(CompletionException.class)
                .hasCauseInstanceOf(SchemaMismatchException.class);
        assertThat(newer.table("Item", Retyped.class).count()).isEqualTo(1);
    }

    @Test
    void besideAddedAndRemovedPropertiesItGoesOnAndUndoesNothing() {
        older.save(item(1, 2));
        ModelTable<Extended> table = newer.table("Item", Extended.class);
        table.save(new Extended(2, Size.SMALL, new LongerAddress("Oslo", "Storgata"), List.of(), "a"));

        older.inTransaction(() -> older.save(item(3, 1.5)));
        // A table of its own making has it look at all others again.
        older.save(new Ints(1, 1));
        older.save(item(2, 4));

        assertThat(older.findAll(Item.class)).containsExactly(item(1, 2), item(2, 4), item(3, 1.5));
        assertThat(table.findById(2L).orElseThrow().address().street()).isEqualTo("Storgata");
        assertThatThrownBy(() -> jdbc.update("update \"Item\" set code = 'a' where id = 1"))
                .isInstanceOf(DuplicateKeyException.class);
    }

    private ModelStore started() {
        return new PostgresModelStore(pool);
    }

    private ModelStore rollingBack() {
        return new PostgresModelStore(pool, StoreSettings.defaults().rollBack(true));
    }

    @ParameterizedTest
    @MethodSource("changes")
    void anInstanceThatStartsWithAnOlderClassThatNoLongerFitsIsRefused(Class<?> changed) {
        older.save(item(1, 2));
        ModelTable<?> table = changed == Article.class ? newer.table(changed) : newer.table("Item", changed);
        List<?> converted = table.findAll();
        List<String> columns = columns();

        ModelStore late = started();
        for (Runnable call : List.<Runnable>of(() -> late.findAll(Item.class), () -> late.save(item(2, 1)))) {
            assertThatThrownBy(call::run)
                    .isInstanceOf(SchemaMismatchException.class)
                    .hasMessageContainingAll("Item", "later version", "modelstore.roll-back");
        }

        assertThat(columns()).isEqualTo(columns);
        assertThat(table.findAll()).isEqualTo(converted);
    }

    @Test
    void oneThatStillFitsUndoesNothing() {
        older.save(item(1, 2));
        ModelTable<Extended> table = newer.table("Item", Extended.class);
        table.save(new Extended(2, Size.SMALL, new LongerAddress("Oslo", "Storgata"), List.of(), "a"));

        ModelStore late = started();
        late.save(item(3, 1.5));
        late.save(new Ints(1, 1));
        late.save(item(2, 4));

        assertThat(late.findAll(Item.class)).containsExactly(item(1, 2), item(2, 4), item(3, 1.5));
        assertThat(table.findById(2L).orElseThrow().address().street()).isEqualTo("Storgata");
        assertThatThrownBy(() -> table.save(new Extended(4, null, null, List.of(), "a")))
                .isInstanceOf(DuplicateKeyException.class);
    }

    @Test
    void itDoesNotRewriteAConstantThatOnlyTheNewerClassHas() {
        older.table("T", Painted.class).save(new Painted(1, Colour.RED));
        ModelTable<Repainted> table = newer.table("T", Repainted.class);
        table.save(new Repainted(2, MoreColours.BLUE));

        assertThat(started().table("T", Painted.class).count()).isEqualTo(2);

        assertThat(jdbc.queryForList("select colour from \"T\" order by id", String.class))
                .containsExactly("RED", "BLUE");
        table.save(new Repainted(3, MoreColours.BLUE));
    }

    @Test
    void neitherARunningNorAStartingOneDropsAnIndexThatIsAllThatChanged() {
        older.table("T", Texts.class).save(new Texts(1, "a"));
        ModelTable<UniqueTexts> table = newer.table("T", UniqueTexts.class);
        table.save(new UniqueTexts(2, "b"));

        older.save(new Label(1));
        older.table("T", Texts.class).save(new Texts(3, "c"));
        started().table("T", Texts.class).save(new Texts(4, "d"));

        assertThatThrownBy(() -> table.save(new UniqueTexts(5, "a"))).isInstanceOf(DuplicateKeyException.class);
        String searchIndexes =
                "select indexname from pg_indexes where schemaname = current_schema() and indexdef like '%USING gin%'";
        assertThat(jdbc.queryForList(searchIndexes)).hasSize(1);
    }

    @Test
    void aClassIsKnownAsOlderAfterALoadAndAcrossSeveralVersions(@TempDir Path folder) {
        older.table("T", Ints.class).save(new Ints(1, 5));
        older.saveTo(folder.resolve("copy.db"));
        older.loadFrom(folder.resolve("copy.db"));
        started().table("T", Longs.class).count();
        started().table("T", Texts.class).count();

        assertThatThrownBy(started().table("T", Ints.class)::count).isInstanceOf(SchemaMismatchException.class);
        assertThatThrownBy(started().table("T", Longs.class)::count).isInstanceOf(SchemaMismatchException.class);

        older.loadFrom(folder.resolve("copy.db"));
        assertThat(started().table("T", Longs.class).findAll()).containsExactly(new Longs(1, 5));
    }

    @Test
    void aRenamedConstantInTheKeysOfAMapStopsRunningAndStartingInstances() {
        BySize model = new BySize(1, Map.of(Size.SMALL, new Label(1)));
        older.table("Item", BySize.class).save(model);
        ModelTable<ByNewSize> table = newer.table("Item", ByNewSize.class);
        table.count();

        assertStopped(() -> older.table("Item", BySize.class).save(model));
        assertThatThrownBy(() -> started().table("Item", BySize.class).save(model))
                .isInstanceOf(SchemaMismatchException.class);

        assertThat(table.findAll()).containsExactly(new ByNewSize(1, Map.of(NewSize.TINY, new Label(1))));
    }

    @Test
    void anOlderClassIsKnownByNamesThatTheServerShortens() {
        older.table("T", Wordy.class).save(new Wordy(1, "a", 1));
        newer.table("T", Wordier.class).count();

        assertThatThrownBy(started().table("T", Wordy.class)::count)
                .isInstanceOf(SchemaMismatchException.class)
                .hasMessageContaining("later version");
    }

    @Test
    void aDeliberateRollBackTakesTheTableBackAndTheNewerInstanceStops() {
        older.save(item(1, 2));
        ModelTable<Renamed> table = newer.table("Item", Renamed.class);
        Renamed renamed = table.findAll().get(0);

        assertThat(rollingBack().findAll(Item.class)).containsExactly(item(1, 2));

        assertStopped(() -> table.save(renamed));
        assertThat(older.save(item(2, 3))).isEqualTo(item(2, 3));
        assertThat(started().findAll(Item.class)).hasSize(2);
    }

    @Test
    void theVersionsThatWereRolledBackAreNewAgain() {
        older.table("T", Ints.class).save(new Ints(1, 5));
        started().table("T", Longs.class).count();
        started().table("T", Texts.class).count();
        rollingBack().table("T", Ints.class).count();

        assertThat(started().table("T", Longs.class).findAll()).containsExactly(new Longs(1, 5));
        assertThat(started().table("T", Texts.class).findAll()).containsExactly(new Texts(1, "5"));
    }

    @Test
    void aRunningInstanceThatWasRolledBackLeavesTheNextUpgradeAlone() {
        ModelStore running = rollingBack();
        running.table("T", Texts.class).save(new Texts(1, "a"));
        ModelTable<UniqueTexts> table = newer.table("T", UniqueTexts.class);
        table.count();

        running.save(new Label(1));
        running.table("T", Texts.class).save(new Texts(2, "b"));

        assertThatThrownBy(() -> table.save(new UniqueTexts(3, "a"))).isInstanceOf(DuplicateKeyException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anotherManagersSnapshotNeverFindsARewrittenTableEmpty(boolean readOnly) {
        ModelTable<Ints> before = older.table("T", Ints.class);
        ModelTable<Longs> after = newer.table("T", Longs.class);
        before.save(new Ints(1, 5));

        inOlderSnapshot(readOnly, after::count, () -> {
            assertThatThrownBy(before::count).isInstanceOf(SchemaMismatchException.class);
            assertThatThrownBy(before::findAll).isInstanceOf(SchemaMismatchException.class);
            assertThatThrownBy(after::findAll).isInstanceOf(ConcurrencyFailureException.class);
        });

        assertThat(repeatableRead(readOnly).<List<Longs>>execute(status -> after.findAll()))
                .containsExactly(new Longs(1, 5));
    }

    @Test
    void norOneThatALoadHasReplaced(@TempDir Path folder) {
        older.save(new Ints(1, 5));
        Path file = folder.resolve("copy.db");
        older.saveTo(file);

        inOlderSnapshot(
                true,
                () -> newer.loadFrom(file),
                () -> assertThatThrownBy(() -> older.findAll(Ints.class))
                        .isInstanceOf(ConcurrencyFailureException.class)
                        .hasMessageContaining("Run it again"));

        assertThat(older.save(new Ints(2, 6))).isEqualTo(new Ints(2, 6));
    }

    @Test
    void aSnapshotDoesNotConvertATableWhoseNewestRowsItCannotSee() {
        ModelTable<Texts> before = older.table("T", Texts.class);
        ModelTable<Ints> after = newer.table("T", Ints.class);
        before.save(new Texts(1, "1"));

        inOlderSnapshot(
                false,
                () -> before.save(new Texts(2, "2")),
                () -> assertThatThrownBy(after::findAll)
                        .isInstanceOf(SchemaMismatchException.class)
                        .hasMessageContaining("REPEATABLE READ"));

        assertThat(after.findAll()).containsExactly(new Ints(1, 1), new Ints(2, 2));
    }

    @Test
    void aSnapshotThatIsOlderThanATableDoesNotTakeThatForAChange() {
        older.save(new Label(1));

        inOlderSnapshot(
                true,
                () -> older.save(new Ints(1, 5)),
                () -> assertThat(older.findAll(Ints.class)).isEmpty());
    }

    private void inOlderSnapshot(boolean readOnly, Runnable change, Runnable work) {
        repeatableRead(readOnly).executeWithoutResult(status -> {
            jdbc.execute("select 1");
            meanwhile(change);
            work.run();
        });
    }
}
