package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TimeZone;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** What is marked {@link SqliteOnly} has functions or syntax of SQLite's own, which another engine refuses. */
class TimesAndDecimalsInSqlTest extends StoreFixture {

    record Sale(
            long id,
            @Indexed Instant at,
            OffsetDateTime zoned,
            LocalDateTime local,
            LocalDate day,
            LocalTime clock,
            BigDecimal amount) {}

    record Visit(long id, Instant at, BigDecimal fee) {}

    interface Sales extends ModelRepository<Sale, Long> {
        @Query("select sum(amount) from Sale where id <= :last")
        Optional<BigDecimal> sum(long last);

        @Query("select sum(x) from (select amount x from Sale where id < 3 union all select 0) u")
        BigDecimal united();

        @Query("select max(t) from (select sum(amount * 20) t from Sale group by id) s")
        BigDecimal largest();

        @Modifying
        @Query("delete from Sale where :time = zoned and amount in (0.1, 10)")
        int remove(Instant time);

        @Query("select sum(amount) as t from Sale group by id / 3 having sum(amount) >= 0.3 order by t desc")
        List<BigDecimal> grouped();

        @Query("with s(n) as (select amount * 3 from Sale) select avg(n) - (select min(n) from s) from s where n < 1")
        BigDecimal nested();

        @Query("select coalesce(sum(amount) over (order by id rows between 2 preceding and 1 preceding), 0) from Sale")
        List<BigDecimal> running();

        @Query("select sum(amount) over (order by id) from Sale")
        List<BigDecimal> balances();

        @Modifying
        @Query("""
                update Sale set amount = amount + 0.20, zoned = '2024-01-01 10:00+02:00',
                  local = '2024-12-31 23:59:59.999999999' where zoned = '2024-03-01 12:00' and id = 1""")
        int change();

        @Modifying
        @Query("insert into Sale (id, at, amount) values (9, '2024-03-01 12:00', 1.10)")
        int add();
    }

    interface SqliteSales extends ModelRepository<Sale, Long> {
        @Query("select sum(amount), count(*) from Sale where id < 3")
        Map<String, Object> asMap();

        @Query("select sum(amount) as t from Sale group by id / 3 having t >= 0.3 order by t desc")
        List<BigDecimal> groupedByAlias();

        @Modifying
        @Query("update Sale set at = datetime(zoned, '+1 day') where id = 1")
        int postpone();

        @Modifying
        @Query("update Sale set day = datetime(at)")
        int misfit();
    }

    private static final Instant NOON = Instant.parse("2024-03-01T12:00:00Z");
    private Sales sales;

    @BeforeEach
    void fill() {
        LocalDateTime local = LocalDateTime.ofInstant(NOON, ZoneOffset.UTC);
        long id = 1;
        for (String amount : List.of("0.10", "0.20", "10.00")) {
            store.save(new Sale(
                    id++,
                    NOON,
                    NOON.atOffset(ZoneOffset.ofHours(2)),
                    local,
                    local.toLocalDate(),
                    LocalTime.NOON,
                    new BigDecimal(amount)));
        }
        sales = new ModelRepositoryFactory(store).getRepository(Sales.class);
    }

    private SqliteSales sqliteSales() {
        return new ModelRepositoryFactory(store).getRepository(SqliteSales.class);
    }

    private long count(String condition, Object... values) {
        return store.table(Sale.class).where(condition, values).count();
    }

    /** Each condition must hold for all three rows, with each column of times in place of the @. */
    private void assertAllMatch(String... conditions) {
        for (String column : List.of("at", "zoned", "local")) {
            assertThat(conditions)
                    .allSatisfy(sql -> assertThat(count(sql.replace("@", column)))
                            .as(sql + column)
                            .isEqualTo(3));
        }
    }

    @Test
    void timesCompareAsTimes() {
        assertAllMatch(
                "@ = '2024-03-01 12:00:00'",
                "not @ > '2024-03-01 12:01'",
                "@ < current_timestamp",
                "@ between '2024-03-01 11:00' and '2024-03-01 12:00'",
                "@ in ('2024-03-01 12:00', null)",
                "date(@) = day",
                "@ = at",
                "zoned = @",
                "@ > day",
                "day < @",
                "@ is not null");
    }

    @Test
    void timesWithoutAZoneMeetInstantsInUtcWhateverTheZoneOfTheJvm() {
        TimeZone before = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("Pacific/Pago_Pago"));
        try {
            reopen();
            store.inTransaction(() -> {
                timesCompareAsTimes();
                return true;
            });
        } finally {
            TimeZone.setDefault(before);
        }
    }

    @Test
    @SqliteOnly
    void timesCompareWithSqlitesFunctions() {
        assertAllMatch(
                "not @ > datetime('2024-03-01 12:01')",
                "datetime('2024-03-01 12:01') > @",
                "@ >= '2024-03'",
                "strftime('%H', @) = '12'",
                "clock = time(@)",
                "coalesce(@, datetime('now')) < '2024-03-01 12:01'",
                "(@, id) > ('2024-03-01 12:00', 0)",
                "@ = (select max(s.zoned) from Sale s)");
        for (String column : List.of("at", "zoned", "local")) {
            assertThat(count("datetime(" + column + ") = ?", NOON)).isEqualTo(3);
        }
    }

    @Test
    void aDeleteComparesByValue() {
        assertThat(sales.remove(NOON)).isEqualTo(2);
    }

    @Test
    @SqliteOnly
    void theLastMomentOfADayStaysInIt() {
        assertThat(count(
                        "datetime(?) = '2024-03-01 23:59:59'",
                        LocalDate.of(2024, 3, 1).atTime(LocalTime.MAX)))
                .isEqualTo(3);
    }

    @Test
    @SqliteOnly
    void theIndexIsUsed() {
        String sql = statementsOf(() -> count("at > datetime('now')")).stream()
                .filter(one -> one.contains("'now'"))
                .findFirst()
                .orElseThrow();
        assertThat(engine.query("explain query plan " + sql).toString()).contains("INDEX", "at>?");
    }

    @Test
    void decimalsAreExact() {
        assertThat(sales.sum(2)).contains(new BigDecimal("0.30"));
        assertThat(sales.united()).isEqualTo("0.30");
        assertThat(sales.largest()).isEqualTo("200.00");
        assertThat(sales.sum(0)).isEmpty();
        assertThat(sales.grouped()).map(String::valueOf).containsExactly("10.00", "0.30");
        assertThat(sales.balances()).map(String::valueOf).containsExactly("0.10", "0.30", "10.30");
        assertThat(sales.nested()).isEqualByComparingTo("0.15");
        assertThat(sales.running()).map(String::valueOf).containsExactly("0", "0.10", "0.30");
        assertThat(count("amount * 3 = 0.3 and -amount < -0.05 and round(amount / 3, 2) = 0.03"))
                .isOne();
    }

    @Test
    void assignedValuesTakeTheStoredForm() {
        assertThat(sales.change() + sales.add()).isEqualTo(2);
        assertThat(load(Sale.class, 1L).amount()).isEqualTo("0.30");
        assertThat(load(Sale.class, 1L).zoned().toString()).isEqualTo("2024-01-01T10:00+02:00");
        assertThat(load(Sale.class, 9L).amount()).isEqualTo("1.10");
        assertThat(load(Sale.class, 1L).local()).isEqualTo("2024-12-31T23:59:59.999999999");
        assertThat(count("at = ?", NOON)).isEqualTo(4);
    }

    @Test
    @SqliteOnly
    void sqlitesOwnSqlIsExactToo() {
        assertThat(sqliteSales().asMap()).isEqualTo(Map.of("sum(amount)", 0.3, "count(*)", 2L));
        assertThat(sqliteSales().groupedByAlias()).map(String::valueOf).containsExactly("10.00", "0.30");
        assertThat(sales.nested()).isEqualTo("0.15");
        assertThat(sqliteSales().postpone()).isOne();
        assertThat(count("at = ?", NOON.plusSeconds(86_400))).isOne();
    }

    @Test
    @SqliteOnly
    void whatIsNoTimeIsRefused() {
        assertFails(InvalidDataAccessResourceUsageException.class, sqliteSales()::misfit, "date(...)");
        assertFails(InvalidDataAccessApiUsageException.class, () -> count("at > unixepoch()"), "'unixepoch'");
        assertFails(InvalidDataAccessApiUsageException.class, () -> count("at - local > 1"), "unixepoch(column)");
    }

    @Test
    @SqliteOnly
    void otherProgramsTablesFollowTheSameRules() {
        database.executeScript("create table Visit (id integer primary key, at datetime, fee decimal(9, 2));"
                + "insert into Visit values (1, '2024-03-01T14:00+02:00', 0.1)");
        assertThat(store.table(Visit.class)
                        .where("at = datetime('2024-03-01 12:00') and fee * 3 = 0.3")
                        .count())
                .isOne();
    }

    record Meter(
            long id, Date read, ZonedDateTime due, @Indexed LocalDateTime local, BigInteger units, BigDecimal cost) {}

    interface Meters extends ModelRepository<Meter, Long> {
        @Query("select sum(units) from Meter")
        BigInteger units();

        @Modifying
        @Query("""
                insert into Meter (id, read, due, units, cost) values (:id, '2024-03-02 12:00', :due, 1, 0.20)
                on conflict (id) do update set cost = Meter.cost + excluded.cost, units = Meter.units + 1, read = excluded.read
                where excluded.due > Meter.due""")
        int record(long id, ZonedDateTime due);

        @Query("select sum(amount) from Sale where id < 3 and date(zoned) = '2024-03-01'")
        BigDecimal ofAnotherTable();

        @Query("select sum(s.amount * m.cost) from Meter m join Sale s on s.id = m.id")
        BigDecimal ofAJoin();

        @Query("select sum(price) from cheap")
        BigDecimal ofAView();

        @Query("select sum(triple) from tripled where triple < 1")
        BigDecimal ofAViewThatComputes();

        @Query("select sum(fee) from Visit")
        BigDecimal ofAnotherProgramsTable();

        @Modifying
        @Query(
                "update Meter set cost = (select sum(price) from cheap) where id = 1 and 30 in (select triple from tripled)")
        int copyFromViews();

        @Modifying
        @Query("with t as (select triple from tripled) delete from Meter where cost * 3 in (select triple from t)")
        int deleteByView();
    }

    interface SqliteMeters extends ModelRepository<Meter, Long> {
        @Query("select total(cost) from Meter where id <= :last")
        BigDecimal total(long last);

        @Modifying
        @Query("""
                insert into Meter (id, read, due, units, cost) values (:id, '2024-03-02 12:00', :due, 1, 0.20)
                on conflict (id) do update set cost = cost + excluded.cost, units = units + 1, read = excluded.read
                where excluded.due > due""")
        int record(long id, ZonedDateTime due);
    }

    private static final BigInteger HUGE = BigInteger.TEN.pow(30);
    private static final ZonedDateTime TOKYO = NOON.atZone(ZoneId.of("Asia/Tokyo"));

    private Meters meters() {
        LocalDateTime local = LocalDateTime.ofInstant(NOON, ZoneOffset.UTC);
        store.save(new Meter(1, Date.from(NOON), TOKYO, local, HUGE, new BigDecimal("0.10")));
        store.save(new Meter(2, Date.from(NOON), TOKYO, local, BigInteger.valueOf(9), new BigDecimal("0.20")));
        return new ModelRepositoryFactory(store).getRepository(Meters.class);
    }

    private long countMeters(String condition, Object... values) {
        return store.table(Meter.class).where(condition, values).count();
    }

    @Test
    void datesAndZonedTimesFollowTheSameRules() {
        meters();

        for (String column : List.of("read", "due")) {
            assertThat(countMeters(column + " > '2024-03-01 12:01'")).isZero();
            assertThat(countMeters(column + " = '2024-03-01 12:00' and date(" + column + ") = '2024-03-01'"))
                    .isEqualTo(2);
            assertThat(countMeters(column + " = ? and " + column + " = ?", Date.from(NOON), TOKYO))
                    .isEqualTo(2);
        }
    }

    @Test
    void bigIntegersAreExact() {
        Meters meters = meters();

        assertThat(meters.units()).isEqualTo(HUGE.add(BigInteger.valueOf(9)));
        assertThat(countMeters("units > 10 and units + 1 > ?", HUGE)).isOne();
    }

    @Test
    @SqliteOnly
    void sqlitesOwnSqlFollowsTheSameRulesForMeters() {
        meters();
        SqliteMeters meters = new ModelRepositoryFactory(store).getRepository(SqliteMeters.class);

        for (String column : List.of("read", "due")) {
            assertThat(countMeters(column + " > datetime('2024-03-01 12:01')")).isZero();
            assertThat(countMeters("strftime('%H', " + column + ") = '12'")).isEqualTo(2);
        }
        assertThat(countMeters("units / 2 = 4")).isOne();
        assertThat(meters.total(2)).isEqualTo("0.30");
        assertThat(meters.total(0)).isZero();
        assertThat(meters.record(1, TOKYO.withZoneSameInstant(ZoneOffset.UTC))).isZero();
        assertThat(meters.record(1, TOKYO.plusHours(1))).isOne();
        assertThat(load(Meter.class, 1L).cost()).isEqualTo("0.30");
    }

    @Test
    void anUpsertComparesAndComputesByValue() {
        Meters meters = meters();

        assertThat(meters.record(1, TOKYO.withZoneSameInstant(ZoneOffset.UTC))).isZero();
        assertThat(meters.record(1, TOKYO.plusHours(1)) + meters.record(3, TOKYO))
                .isEqualTo(2);

        Date nextDay = Date.from(NOON.plusSeconds(86_400));
        assertThat(load(Meter.class, 1L))
                .extracting(Meter::read, Meter::units, Meter::cost)
                .containsExactly(nextDay, HUGE.add(BigInteger.ONE), new BigDecimal("0.30"));
        assertThat(load(Meter.class, 3L))
                .isEqualTo(new Meter(3, nextDay, TOKYO, null, BigInteger.ONE, new BigDecimal("0.20")));
    }

    @Test
    @SqliteOnly
    void theIndexOfALocalTimeIsUsed() {
        meters();

        String sql = statementsOf(() -> countMeters("local > datetime('now', 'localtime')")).stream()
                .filter(one -> one.contains("'now'"))
                .findFirst()
                .orElseThrow();

        assertThat(engine.query("explain query plan " + sql).toString()).contains("INDEX", "local>?");
    }

    @Test
    void decimalsAreExactInTablesAndViewsThatTheModelDoesNotLeadTo() {
        engine.execute("create view prices (sale, price) as select id, amount from \"Sale\"");
        engine.execute("create view cheap as select * from prices where price < 2");
        engine.execute("create view tripled as select price * 3 as triple from prices");
        engine.execute("create table \"Visit\" (id integer primary key, fee decimal(9, 2))");
        engine.execute("insert into \"Visit\" values (1, 0.1), (2, 0.2)");
        Meters meters = meters();

        assertThat(meters.ofAnotherTable()).isEqualTo("0.30");
        assertThat(meters.ofAJoin()).isEqualTo("0.0500");
        assertThat(meters.ofAView()).isEqualTo("0.30");
        assertThat(meters.ofAViewThatComputes()).isEqualTo("0.90");
        assertThat(meters.ofAnotherProgramsTable()).isEqualByComparingTo("0.3");
        assertThat(meters.copyFromViews()).isOne();
        assertThat(load(Meter.class, 1L).cost()).isEqualTo("0.30");
        assertThat(meters.deleteByView()).isOne();
    }
}
