package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import io.modelstore.Indexed;
import io.modelstore.ModelTable;
import io.modelstore.SchemaMode;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.transaction.support.TransactionTemplate;

/** What native types, companions and other instances add to a class change. */
@EnabledIfSystemProperty(named = "modelstore.test.engine", matches = "postgres")
class PostgresChangesTest extends SchemaFixture {
    private static final ZonedDateTime ZONED = ZonedDateTime.parse("2024-03-01T12:00:00.123456789+01:00[Europe/Paris]");

    record Texts(long id, String value) {}

    record Ints(long id, int value) {}

    record Longs(long id, long value) {}

    record Instants(long id, Instant value) {}

    record Zoned(long id, ZonedDateTime value) {}

    record Renamed(long id, @JsonAlias("value") ZonedDateTime start) {}

    record Unique(
            long id,
            @Indexed(unique = true) BigDecimal price,
            @Indexed(unique = true) ZonedDateTime at) {}

    record TextTag(String id) {}

    record UuidTag(UUID id) {}

    record Lower(long id, @Indexed Instant seenat, List<TextTag> alltags) {}

    record Upper(long id, @Indexed Instant seenAt, List<TextTag> allTags) {}

    record LongName(
            long id,
            @Indexed @JsonAlias("seenAt") Instant aNameThatIsFarLongerThanTheSixtyThreeBytesThatTheServerAllowsForOne,
            @JsonAlias("allTags") List<TextTag> aNameThatIsFarLongerThanTheSixtyThreeBytesThatTheServerAllowsForTwo) {}

    record TakesCompanion(long id, Instant value, int value__nanos) {}

    record TakesRetiredCompanion(long id, String value__zone) {}

    record TakesSystemName(long id, int xmin, int xmin__) {}

    record LooksLikeCompanion(long id, String time__zone) {}

    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    private List<Object> columnsOfT() {
        return column("select column_name || ' ' || data_type from information_schema.columns"
                + " where table_schema = current_schema() and table_name = 'T' order by column_name");
    }

    private void awaitLockWait() {
        String waiting = "select count(*) from pg_locks l join pg_class c on c.oid = l.relation"
                + " where not granted and c.relnamespace = current_schema()::regnamespace";
        for (int i = 0; i < 400 && value(waiting).equals(0L); i++) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
    }

    @Test
    void companionsComeMoveAndGoWithTheirColumn() {
        release(Zoned.class).save(new Zoned(1, ZONED));

        assertThat(release(Renamed.class).findAll()).containsExactly(new Renamed(1, ZONED));
        assertThat(columnsOfT())
                .containsExactly(
                        "id bigint", "start timestamp with time zone", "start__nanos smallint", "start__zone text");
    }

    @Test
    void aPropertyCannotTakeTheNameOfAnothersCompanion() {
        release(Instants.class).save(new Instants(1, ZONED.toInstant()));

        assertStops(TakesCompanion.class, "value__nanos", "another name");
        assertStops(TakesRetiredCompanion.class, "value__zone", "another name");
        assertStops(TakesSystemName.class, "xmin__", "another name");
        store.save(new LooksLikeCompanion(1, "a"));
        assertThat(store.findAll(LooksLikeCompanion.class)).containsExactly(new LooksLikeCompanion(1, "a"));
    }

    @Test
    void aNameMayChangeItsCaseOrOutgrowTheServersLimit() {
        Instant time = ZONED.toInstant();
        List<TextTag> tags = List.of(new TextTag("a"));
        release(Lower.class).save(new Lower(1, time, tags));

        assertThat(release(Upper.class).findAll()).containsExactly(new Upper(1, time, tags));
        assertThat(release(LongName.class).findAll()).containsExactly(new LongName(1, time, tags));
        settings = settings.schema(SchemaMode.VALIDATE);
        assertThat(release(LongName.class).findAll()).containsExactly(new LongName(1, time, tags));
        assertThat(indexesOf("T").values()).singleElement().asString().contains("aNameThatIsFarLonger");
    }

    @Test
    void aColumnTakesTheNativeTypeOfItsNewClass() {
        release(Texts.class).save(new Texts(1, "2024-03-01T12:00:00.123456789Z"));

        assertThat(release(Instants.class).findAll())
                .containsExactly(new Instants(1, Instant.parse("2024-03-01T12:00:00.123456789Z")));
        assertThat(columnsOfT())
                .containsExactly("id bigint", "value timestamp with time zone", "value__nanos smallint");

        assertThat(release(Texts.class).findAll()).containsExactly(new Texts(1, "2024-03-01T12:00:00.123456789Z"));
        assertThat(columnsOfT()).containsExactly("id bigint", "value text");
    }

    @Test
    void aValueThatTheNativeTypeCannotHoldStops() {
        release(Texts.class).save(new Texts(1, "-9999995000-03-15T12:00:00Z"));

        assertStops(Instants.class, "id 1", "year");
    }

    @Test
    void aViewOnAColumnStopsItsNewType() {
        release(Ints.class).save(new Ints(1, 5));
        engine.execute("create view totals as select sum(value) from \"T\"");

        assertStops(Longs.class, "totals", "Migration");
    }

    @Test
    void anIdTakesItsNewTypeWhereverItIsHeld() {
        UUID id = UUID.randomUUID();
        release(TextTag.class).save(new TextTag(id.toString()));
        engine.execute("create table uses (tag text references \"T\")");
        engine.execute("insert into uses values (?)", id.toString());

        assertThat(release(UuidTag.class).findById(id)).contains(new UuidTag(id));
        assertThat(value("select pg_typeof(tag)::text from uses")).isEqualTo("uuid");
        assertFails(DataIntegrityViolationException.class, () -> engine.execute("delete from \"T\""), "uses");
    }

    @Test
    void aUniqueIndexTellsApartWhatJavaDoes() {
        ModelTable<Unique> table = release(Unique.class);
        table.saveAll(List.of(
                new Unique(1, new BigDecimal("10.5"), ZONED),
                new Unique(2, new BigDecimal("10.50"), ZONED.plusNanos(1)),
                new Unique(3, new BigDecimal("1E+3"), ZONED.withZoneSameInstant(ZoneOffset.UTC)),
                new Unique(4, new BigDecimal("1000"), null)));

        assertFails(
                DuplicateKeyException.class, () -> table.save(new Unique(5, new BigDecimal("10.50"), null)), "price");
        assertFails(DuplicateKeyException.class, () -> table.save(new Unique(5, null, ZONED)), "at");
    }

    @Test
    void ofInstancesThatStartTogetherOneMakesTheChange() throws Exception {
        release(Texts.class)
                .saveAll(IntStream.range(0, 200)
                        .mapToObj(i -> new Texts(i, "" + i))
                        .toList());
        reopen();
        List<String> statements = Collections.synchronizedList(new ArrayList<>());
        engine.trace(statements::add);
        CyclicBarrier start = new CyclicBarrier(4);
        Callable<Integer> instance = () -> {
            ModelTable<Ints> table = engine.newStore(settings).table("T", Ints.class);
            start.await();
            return table.findAll().stream().mapToInt(Ints::value).sum();
        };

        for (Future<Integer> sum : threads.invokeAll(Collections.nCopies(4, instance))) {
            assertThat(sum.get()).isEqualTo(19_900);
        }
        assertThat(statements).filteredOn(sql -> sql.contains("TYPE integer")).hasSize(1);
    }

    @Test
    void aWriteThatWasUnderWayIsCarriedOverToo() throws Exception {
        ModelTable<Texts> old = release(Texts.class);
        old.save(new Texts(1, "1"));
        ModelTable<Ints> next = engine.newStore(settings).table("T", Ints.class);

        Future<List<Ints>> changed = store.inTransaction(() -> {
            old.saveAll(List.of(new Texts(1, "10"), new Texts(2, "20")));
            Future<List<Ints>> reading = threads.submit(() -> next.findAll());
            awaitLockWait();
            return reading;
        });

        assertThat(changed.get()).containsExactly(new Ints(1, 10), new Ints(2, 20));
    }

    @Test
    void aReadThatBeganBeforeTheChangeNeverFindsTheTableEmpty() throws Exception {
        ModelTable<Ints> old = release(Ints.class);
        old.save(new Ints(1, 5));
        store.save(new TextTag("a"));
        assertThat(old.count()).isEqualTo(1);
        ModelTable<Longs> next = engine.newStore(settings).table("T", Longs.class);
        TransactionTemplate reading = new TransactionTemplate(engine.transactionManager());
        reading.setReadOnly(true);

        Future<List<Longs>> changed = reading.execute(status -> {
            assertThat(store.findAll(TextTag.class)).hasSize(1);
            Future<List<Longs>> change = threads.submit(() -> next.findAll());
            awaitLockWait();
            assertThat(old.findAll()).containsExactly(new Ints(1, 5));
            return change;
        });

        assertThat(changed.get()).containsExactly(new Longs(1, 5));
    }
}
