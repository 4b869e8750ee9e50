package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.ModelTable;
import io.modelstore.Searchable;
import io.modelstore.connection.internal.text.SearchFolding;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.transaction.support.TransactionTemplate;

/** What queries cost on PostgreSQL, and what it refuses. */
class PostgresQueriesTest extends StoreFixture {

    private static final int ROWS = 10_000;

    enum State {
        NEW,
        DONE
    }

    record Item(
            long id,
            @Indexed String sku,
            @Indexed Instant at,
            @Indexed BigDecimal price,
            @Indexed State state,
            @Searchable String text) {}

    interface Items extends ModelRepository<Item, Long> {
        List<Item> findBySku(String sku);

        List<Item> findBySkuIgnoreCase(String sku);

        List<Item> findBySkuStartingWith(String start);

        List<Item> findBySkuStartingWithIgnoreCase(String start);

        List<Item> findBySkuLike(String pattern);

        List<Item> findByAtBetween(Instant from, Instant to);

        List<Item> findByAtIn(List<Instant> times);

        List<Item> findByPriceIn(List<BigDecimal> prices);

        Window<Item> findFirst3By(Sort sort, ScrollPosition position);

        List<Item> findBySkuMatches(String regex);
    }

    private Items items;
    private ModelTable<Item> table;

    PostgresQueriesTest() {
        super("postgres");
    }

    private static Instant at(long id) {
        return Instant.ofEpochSecond(id);
    }

    private void fill(int rows) {
        table = store.table(Item.class);
        table.saveAll(LongStream.rangeClosed(1, rows)
                .mapToObj(id -> new Item(
                        id, "Sku" + id, at(id), BigDecimal.valueOf(id), State.values()[(int) (id % 2)], "word" + id))
                .toList());
        engine.execute("ANALYZE \"Item\"");
        items = new ModelRepositoryFactory(store).getRepository(Items.class);
    }

    private long rowsRead() {
        return (Long) value("SELECT pg_stat_get_xact_tuples_returned(c.oid) + (SELECT"
                + " sum(pg_stat_get_xact_tuples_returned(indexrelid))::bigint FROM pg_index WHERE indrelid = c.oid)"
                + " FROM pg_class AS c WHERE oid = '\"Item\"'::regclass");
    }

    /** Often enough for the server to keep a plan for all arguments. */
    private void assertReadsFew(String what, Runnable query) {
        for (int i = 0; i < 12; i++) {
            long read = readOnly(() -> {
                long before = rowsRead();
                query.run();
                return rowsRead() - before;
            });
            assertThat(read).as(what).isBetween(1L, ROWS / 10L);
        }
    }

    private long readOnly(Supplier<Long> work) {
        TransactionTemplate transaction = new TransactionTemplate(engine.transactionManager());
        transaction.setReadOnly(true);
        return transaction.execute(status -> work.get());
    }

    @Test
    void indexedFindersReadFewRows() {
        fill(ROWS);

        assertReadsFew("equal", () -> items.findBySku("Sku777"));
        assertReadsFew("in any case", () -> items.findBySkuIgnoreCase("SKU777"));
        assertReadsFew("start", () -> items.findBySkuStartingWith("Sku777"));
        assertReadsFew("start in any case", () -> items.findBySkuStartingWithIgnoreCase("sKU777"));
        assertReadsFew("like", () -> items.findBySkuLike("Sku777_"));
        assertReadsFew("times", () -> items.findByAtBetween(at(5_000), at(5_005)));
        assertReadsFew("list of times", () -> items.findByAtIn(List.of(at(5_000), at(5_005))));
        assertReadsFew("decimals", () -> items.findByPriceIn(List.of(BigDecimal.TEN)));
        assertReadsFew("is", table.where("sku is ?", "Sku777")::list);
        assertReadsFew("own times", table.where("at > ?", at(ROWS - 3))::list);
        assertReadsFew("search", table.search("word777")::list);
        Map<String, Object> middle = Map.of("id", 5_000L, "at", at(5_000), "sku", "Sku5000", "state", State.NEW);
        for (String property : middle.keySet()) {
            for (Sort sort : List.of(Sort.by(property), Sort.by(property).descending())) {
                ScrollPosition position = ScrollPosition.forward(middle);
                assertReadsFew("first by " + sort, table.query().orderBy(sort).limit(3)::list);
                assertReadsFew("scroll by " + sort, () -> items.findFirst3By(sort, position));
            }
        }
        assertThat(table.where("sku = ?", "secret").explain())
                .contains("Index Scan")
                .doesNotContain("secret");
    }

    @Test
    void anotherProgramsTableHasNoCompanions() {
        engine.execute("CREATE TABLE \"Item\" (id integer PRIMARY KEY, sku varchar(20), at timestamptz,"
                + " price numeric(9, 2), state text, text text)");
        fill(3);

        assertThat(items.findByAtBetween(at(2), at(3))).map(Item::id).containsExactly(2L, 3L);
        assertThat(items.findByAtIn(List.of(at(1)))).map(Item::id).containsExactly(1L);
        assertThat(items.findByPriceIn(List.of(BigDecimal.ONE))).map(Item::id).containsExactly(1L);
        assertThat(items.findBySkuStartingWithIgnoreCase("SKU2")).map(Item::id).containsExactly(2L);
        assertThat(table.where("at > ?", at(2)).update(Map.of("at", at(0)))).isOne();
        assertThat(table.query().orderBy(Sort.by("at")).list()).map(Item::id).containsExactly(3L, 1L, 2L);
        assertThat(table.search("word2").list()).map(Item::id).containsExactly(2L);
    }

    @Test
    void anUpdatedRowKeepsItsPlace() {
        fill(3);
        table.where("id = 1").update(Map.of("text", "moved"));

        assertThat(table.where("price > 0").list()).map(Item::id).containsExactly(1L, 2L, 3L);
        assertThat(table.where("price > 0").stream()).map(Item::id).containsExactly(1L, 2L, 3L);
    }

    @Test
    void aWriteThatWaitedChecksItsConditionAgain() {
        fill(1);

        assertThat(whileAnotherTakesTheRow(rows -> rows.where("state = 'DONE'").update(Map.of("text", "late"))))
                .isZero();
        table.query().update(Map.of("state", State.DONE));
        assertThat(whileAnotherTakesTheRow(rows -> rows.where("state = 'DONE'").delete()))
                .isZero();
        assertThat(table.findAll()).map(Item::text).containsExactly("word1");
    }

    private long whileAnotherTakesTheRow(ToLongFunction<ModelTable<Item>> write) {
        AtomicReference<CompletableFuture<Long>> late = new AtomicReference<>();
        store.inTransaction(() -> {
            table.query().update(Map.of("state", State.NEW));
            late.set(CompletableFuture.supplyAsync(() -> write.applyAsLong(table)));
            String waiting =
                    "SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))";
            while (column(waiting).isEmpty() && !late.get().isDone()) {
                Thread.onSpinWait();
            }
            return true;
        });
        return late.get().join();
    }

    @Test
    void whatOnlySqliteTakesIsRefusedByName() {
        fill(1);
        Class<? extends Throwable> misuse = InvalidDataAccessApiUsageException.class;

        assertFails(misuse, table.where("at > datetime('now')")::list, "datetime");
        assertFails(misuse, table.where("sku glob 'S*'")::list, "glob");
        assertFails(misuse, () -> table.searchRaw("NEAR(a b)"), "NEAR", "Use search");
        assertFails(misuse, () -> table.searchRaw("c0:a"), "column filter");
        assertFails(misuse, () -> items.findBySkuMatches("a++"), "possessive");
        assertFails(misuse, () -> items.findBySku("a\0"), "NUL");
        assertFails(misuse, () -> table.query().update(Map.of("sku", "a\0")), "NUL");
        assertFails(misuse, () -> table.query().update(Map.of("at", Instant.MIN.plusSeconds(1))), "Item.at", "year");
    }

    @Test
    void theServersOwnSqlPassesThrough() {
        fill(2);

        assertThat(table.where(
                                "sku ~ $$u2$$ and price::int = any (array[?, 5]) and extract(year from at) < ?"
                                        + " and at < now() - interval '1 day'",
                                2,
                                2000)
                        .list())
                .map(Item::id)
                .containsExactly(2L);
    }

    /** The server folds what is stored, and Java what is searched for. */
    @Test
    @Tag("slow")
    void theServerFoldsWordsAsJavaDoes() {
        fill(1);
        String[] texts = IntStream.range(1, 0x20000)
                .filter(character ->
                        Character.isDefined(character) && Character.getType(character) != Character.SURROGATE)
                // A few symbols fall apart into marks, which only Java then takes for a word.
                .filter(character -> SearchFolding.isInWord(character)
                        || Normalizer.isNormalized(Character.toString(character), Normalizer.Form.NFC))
                // The ideographs and syllables are all alike.
                .filter(character ->
                        character < 0x3410 || character > 0xD7A0 || (character > 0xA000 && character < 0xAC10))
                .mapToObj(character -> "a" + Character.toString(character) + "b")
                .toArray(String[]::new);

        List<Object> ofServer = forEach(texts, "_modelstore_words_1(t)");
        List<Object> cases = forEach(texts, "upper(t COLLATE \"und-x-icu\") || lower(t COLLATE \"und-x-icu\")");

        assertThat(IntStream.range(0, texts.length)
                        // An old ICU does not know the case of the newest letters.
                        .filter(i -> cases.get(i)
                                .equals(texts[i].toUpperCase(Locale.ROOT) + texts[i].toLowerCase(Locale.ROOT)))
                        .filter(i -> !wordsOf(SearchFolding.fold(texts[i])).equals(wordsOf((String) ofServer.get(i))))
                        .mapToObj(i -> Integer.toHexString(texts[i].codePointAt(1))))
                .isEmpty();
    }

    private List<Object> forEach(String[] texts, String expression) {
        return column(
                "SELECT " + expression
                        + " FROM unnest(string_to_array(?, '<>')) WITH ORDINALITY AS u (t, n) ORDER BY n",
                String.join("<>", texts));
    }

    private static String wordsOf(String text) {
        return text.replaceAll("[^\\p{L}\\p{N}\\p{M}\\p{Co}]+", " ").strip();
    }
}
