package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.ModelTable;
import io.modelstore.connection.internal.sqlite.function.SortKey;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.data.domain.Sort;

/** Random decimals and times, in our spelling and in those of other programs, compare as they do in Java. */
@SqliteOnly
class SortKeysTest extends StoreFixture {

    record Item(long id, @Indexed BigDecimal price, @Indexed OffsetDateTime at) {}

    interface Items extends ModelRepository<Item, Long> {
        List<Item> findByPriceIn(List<BigDecimal> prices);

        List<Item> findByPriceGreaterThan(BigDecimal price);

        List<Item> findByAt(OffsetDateTime at);

        List<Item> findByAtLessThan(OffsetDateTime at);
    }

    private static final int ROWS = Prerequisites.size(1_500, 20_000);
    private static final int PROBES = 25;

    private final Random random = new Random(7);
    private long lastId;

    @Test
    void decimalsCompareAsInJava() {
        store.saveAll(
                Stream.generate(this::decimal).limit(ROWS).map(this::priced).toList());
        write("price", List.of("+1", "1.", ".5", "-.5e1", "007.0", "-0", "0e9", "-0.00", "1.e2", "10e-1", "0.01E+002"));
        write("price", List.of("1E+2147483647", "-1E+2147483647", "1E-2147483647", 12, -12, 0.1, 1e20, -1e-7));
        write(
                "price",
                Stream.generate(this::decimal)
                        .limit(ROWS)
                        .map(BigDecimal::toEngineeringString)
                        .toList());

        List<Item> all = assertComparesAs(Item::price, Comparator.naturalOrder(), "price");
        for (int i = 0; i < PROBES; i++) {
            BigDecimal price = all.get(random.nextInt(all.size())).price();
            assertThat(items().findByPriceIn(List.of(price)))
                    .containsExactlyInAnyOrderElementsOf(
                            those(all, item -> item.price().compareTo(price), n -> n == 0));
            assertThat(items().findByPriceGreaterThan(price))
                    .hasSameSizeAs(those(all, item -> item.price().compareTo(price), n -> n > 0));
        }
    }

    @Test
    void timesCompareByTheirInstant() {
        Stream<OffsetDateTime> extremes = Stream.of(OffsetDateTime.MIN, OffsetDateTime.MAX);
        Stream<OffsetDateTime> anyYear = Stream.generate(() -> time().withYear(random.nextInt(40_000) - 15_000))
                .limit(ROWS);
        store.saveAll(Stream.concat(extremes, anyYear).map(this::timed).toList());
        write(
                "at",
                List.of("2024-03-01", "2024-03-01Z", "2024-03-01+02:00", "2024-03-01 00:00", "2024-03-01 00:00:00"));
        write("at", List.of("2024-03-01T02:00+02", "2024-03-01T01:00+01:00[Europe/Zurich]", "2024-03-01T05:30+0530"));
        write("at", List.of("0000-01-01T00:00+02:00", "0001-01-01 00:00:00.0", "9999-12-31T23:59:59.5-05:00"));
        write("at", List.of("Y0000010000-01-01 04:59:59.500[-05:00]", "-9999999999-12-31 22:00:00"));
        for (String day : List.of("%04d-02-28T23:00-02:00", "%04d-03-01T12:00+02:00", "%04d-03-01T01:00+02:00")) {
            write(
                    "at",
                    Stream.of(0, 100, 200, 300, 400, 1500, 1900)
                            .map(day::formatted)
                            .toList());
        }
        write(
                "at",
                Stream.generate(this::time)
                        .limit(ROWS)
                        .map(OffsetDateTime::toString)
                        .toList());

        Comparator<OffsetDateTime> byInstant = Comparator.comparing(OffsetDateTime::toInstant);
        List<Item> all = assertComparesAs(Item::at, byInstant, "at");
        for (int i = 0; i < PROBES; i++) {
            OffsetDateTime at = all.get(random.nextInt(all.size())).at();
            assertThat(items().findByAt(at))
                    .containsExactlyInAnyOrderElementsOf(
                            those(all, item -> byInstant.compare(item.at(), at), n -> n == 0));
            assertThat(items().findByAtLessThan(at))
                    .hasSameSizeAs(those(all, item -> byInstant.compare(item.at(), at), n -> n < 0));
        }
    }

    @Test
    void textThatIsNoNumberEqualsNoneAndSortsLast() {
        store.save(priced(new BigDecimal("1E+999")));
        write(
                "price",
                List.of("", ".", "-", "1e", "e1", "1e+", "1.2.3", "1e1.0", "1e1e1", "--1", "1-", " 1", "1,5", "x"));

        assertKeysAgree(SortKey.DECIMAL, "price");
        assertThat(store.table(Item.class).where("price <= 1e999").count()).isOne();
    }

    private <V> List<Item> assertComparesAs(Function<Item, V> value, Comparator<V> order, String column) {
        assertKeysAgree(column.equals("price") ? SortKey.DECIMAL : SortKey.TIME, column);
        ModelTable<Item> table = store.table(Item.class);
        List<Item> all = store.findAll(Item.class);
        assertThat(table.query().orderBy(Sort.by(column)).list()).map(value).isSortedAccordingTo(order);
        assertThat(table.query().orderBy(Sort.by(column).descending()).list())
                .map(value)
                .isSortedAccordingTo(order.reversed());
        for (int i = 0; i < PROBES; i++) {
            V probe = value.apply(all.get(random.nextInt(all.size())));
            Function<Item, Integer> comparison = item -> order.compare(value.apply(item), probe);
            assertThat(table.where(column + " = ?", probe).count())
                    .isEqualTo(those(all, comparison, n -> n == 0).size());
            assertThat(table.where(column + " > ?", probe).count())
                    .isEqualTo(those(all, comparison, n -> n > 0).size());
        }
        assertAnotherSqliteComputesTheSameKeys();
        return all;
    }

    private void assertKeysAgree(SortKey key, String column) {
        String inSql = key.ofColumn(column);
        String inJava = key.ofExpression("(" + column + ")");
        assertThat(column("select " + column + " from Item where " + inSql + " is not " + inJava))
                .isEmpty();
    }

    private void assertAnotherSqliteComputesTheSameKeys() {
        String script = "insert into Item (id, price, at) values (-1, -1.5, datetime('now'));"
                + " pragma integrity_check; delete from Item where id = -1";
        assertThat(Prerequisites.run("sqlite3", file().toString(), script)).isEqualToIgnoringWhitespace("ok");
    }

    private static List<Item> those(List<Item> all, Function<Item, Integer> comparison, IntPredicate wanted) {
        return all.stream().filter(item -> wanted.test(comparison.apply(item))).toList();
    }

    /** Short digits and near exponents make many equal values, and many that are a prefix of another. */
    private BigDecimal decimal() {
        int bits = random.nextBoolean() ? 7 : 140;
        int scale = random.nextInt(10) == 0 ? random.nextInt(600) - 300 : random.nextInt(6) - 2;
        BigDecimal value = new BigDecimal(new BigInteger(bits, random), scale).setScale(scale + random.nextInt(3));
        return random.nextBoolean() ? value : value.negate();
    }

    private OffsetDateTime time() {
        int year = random.nextBoolean() ? 2024 : 1 + random.nextInt(9998);
        Instant instant = LocalDateTime.of(year, 2, 28, 0, 0)
                .plusHours(random.nextInt(72))
                .plusNanos(List.of(0, 0, 1, 500_000_000, 999_999_999).get(random.nextInt(5)))
                .toInstant(ZoneOffset.UTC);
        int unit = List.of(3_600, 900, 1).get(random.nextInt(3));
        return instant.atOffset(ZoneOffset.ofTotalSeconds((random.nextInt(37) - 18) * unit));
    }

    private Item priced(BigDecimal price) {
        return new Item(++lastId, price, null);
    }

    private Item timed(OffsetDateTime at) {
        return new Item(++lastId, null, at);
    }

    private void write(String column, List<?> values) {
        store.inTransaction(() -> {
            values.forEach(
                    value -> database.execute("insert into Item (id, " + column + ") values (?, ?)", ++lastId, value));
            return null;
        });
    }

    private Items items() {
        return new ModelRepositoryFactory(store).getRepository(Items.class);
    }
}
