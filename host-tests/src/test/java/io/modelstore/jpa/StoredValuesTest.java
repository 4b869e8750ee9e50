package io.modelstore.jpa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.ModelTable;
import io.modelstore.SchemaMismatchException;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.repository.Query;
import io.modelstore.store.StoreSettings;
import jakarta.persistence.CheckConstraint;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import jakarta.persistence.Temporal;
import jakarta.persistence.TemporalType;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Path;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Calendar;
import java.util.Currency;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.UUID;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Sort;

/** Each basic type in the form that Hibernate gives it. */
@ExtendWith(OutputCaptureExtension.class)
@SuppressWarnings("deprecation")
class StoredValuesTest {

    private static final StoreSettings JPA = StoreSettings.defaults().jpaAnnotations(true);
    private static final LocalDateTime SUMMER = LocalDateTime.parse("2021-07-01T10:11:12.123");
    private static final TimeZone ZONE = TimeZone.getDefault();

    private static HibernateFile file;

    @Entity(name = "Basic")
    static class Basic {
        @Id
        UUID id = UUID.randomUUID();

        Instant instant;
        LocalDate localDate;
        LocalTime localTime;
        LocalDateTime localDateTime;
        OffsetDateTime offsetDateTime;
        ZonedDateTime zonedDateTime;
        OffsetTime offsetTime;
        Date utilDate;

        @Temporal(TemporalType.DATE)
        Date dayOnly;

        @Temporal(TemporalType.TIME)
        Date timeOnly;

        Calendar calendar;
        java.sql.Date sqlDate;
        Time sqlTime;
        Timestamp sqlTimestamp;
        Duration duration;
        Year year;
        YearMonth yearMonth;
        MonthDay monthDay;
        Period period;
        URI uri;
        ZoneId zoneId;
        ZoneOffset zoneOffset;
        TimeZone timeZone;
        Locale locale;
        Currency currency;
        UUID other;
        BigDecimal price;
        BigInteger large;
        boolean flag;
        char letter;
        float ratio;
        double weight;
        byte tiny;
        byte[] bytes;
        char[] letters;

        @Lob
        String essay;

        short amount;

        Basic() {}

        /** Every value grows with the time. */
        Basic(LocalDateTime time) {
            int number = time.getYear();
            instant = time.toInstant(ZoneOffset.UTC);
            localDate = time.toLocalDate();
            localTime = time.toLocalTime();
            localDateTime = time;
            offsetDateTime = time.atOffset(ZoneOffset.UTC);
            zonedDateTime = time.atZone(ZoneOffset.UTC);
            offsetTime = offsetDateTime.toOffsetTime().withNano(0);
            utilDate = Date.from(instant);
            sqlDate = java.sql.Date.valueOf(localDate);
            sqlTime = Time.valueOf(localTime);
            sqlTimestamp = Timestamp.from(instant);
            dayOnly = new Date(sqlDate.getTime());
            timeOnly = new Date(localTime.toSecondOfDay() * 1000L);
            calendar = new GregorianCalendar();
            calendar.setTime(utilDate);
            duration = Duration.ofHours(number - 2000).plusNanos(1);
            year = Year.of(number);
            yearMonth = YearMonth.from(time);
            monthDay = MonthDay.from(time);
            period = Period.ofDays(number);
            uri = URI.create("urn:year:" + number);
            zoneId = ZoneId.of("Asia/Tokyo");
            zoneOffset = ZoneOffset.ofHours(3);
            timeZone = TimeZone.getTimeZone(zoneId);
            locale = number < 2000 ? Locale.US : Locale.forLanguageTag("zh-Hant-TW");
            currency = Currency.getInstance("EUR");
            other = new UUID(number, -1);
            price = new BigDecimal(number + ".25");
            large = BigInteger.valueOf(number).pow(5);
            flag = number > 2000;
            letter = (char) number;
            ratio = number + 0.1f;
            weight = number + 0.1;
            tiny = (byte) (number / 20);
            bytes = new byte[] {tiny, 0};
            letters = new char[] {'0', letter};
            essay = "00" + number;
            amount = (short) number;
        }
    }

    @Entity(name = "Tagged")
    static class Tagged {
        @Id
        Long id = 1L;

        List<String> tags = List.of("a");
    }

    @Entity(name = "Stock")
    static class Stock {
        @Id
        Long id = 1L;

        @Column(check = @CheckConstraint(constraint = "amount >= 0"))
        int amount;
    }

    interface Basics extends ModelRepository<Basic, UUID> {
        List<Basic> findByLocalDateAndRatioAndOther(LocalDate date, float ratio, UUID other);

        List<Basic> findByInstantAfterAndDurationGreaterThan(Instant instant, Duration duration);

        List<Basic> findByLocalDateBetween(LocalDate from, LocalDate to);

        List<Basic> findByInstant(Instant instant);

        @Query("select * from basic where local_date_time > :after and id in (:ids)")
        List<Basic> among(LocalDateTime after, List<UUID> ids);

        @Query("select id, local_date, duration, util_date, sql_date from basic where date(local_date) = '2021-07-01'")
        Summary summary();
    }

    record Summary(UUID id, LocalDate localDate, Duration duration, Date utilDate, java.sql.Date sqlDate) {}

    @BeforeAll
    static void createTables(@TempDir Path folder) {
        file = new HibernateFile(folder, Basic.class, Tagged.class, Stock.class);
    }

    @AfterAll
    static void closeFile() {
        file.close();
    }

    @BeforeEach
    void startEmptyInNewYork() {
        file.jdbc().update("delete from basic");
        TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
    }

    @AfterEach
    void restoreZone() {
        TimeZone.setDefault(ZONE);
    }

    private static Map<String, Object> rowOf(Basic basic) {
        String id = basic.id.toString().replace("-", "");
        Map<String, Object> row = file.jdbc().queryForMap("select * from basic where id = unhex(?)", id);
        row.remove("id");
        return row;
    }

    private static void assertSame(Basic actual, Basic expected) {
        assertThat(actual)
                .usingRecursiveComparison()
                .withEqualsForType((one, other) -> one.getTime() == other.getTime(), Date.class)
                .withEqualsForType(Calendar::equals, Calendar.class)
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTC", "America/New_York", "Asia/Kathmandu"})
    void bothWriteTheSameRowAndReadEachOthers(String zone) {
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
        List<String> schema = file.schema();
        ModelStore store = file.store(JPA.strict(true));

        for (String time : List.of("2021-07-01T10:11:12.123", "1969-12-01T23:59:59.999", "1500-03-01T00:00")) {
            Basic ours = store.save(new Basic(LocalDateTime.parse(time)));
            Basic hibernates = new Basic(LocalDateTime.parse(time));
            file.persist(hibernates);

            Map<String, Object> expected = rowOf(hibernates);
            rowOf(ours).forEach((column, value) -> assertThat(value).as(column).isEqualTo(expected.get(column)));
            assertSame(store.findById(Basic.class, hibernates.id).orElseThrow(), hibernates);
            assertSame(file.find(Basic.class, ours.id), ours);
        }
        Basic empty = store.save(new Basic());
        assertSame(file.find(Basic.class, empty.id), empty);
        assertThat(file.schema()).isEqualTo(schema);
    }

    @Test
    void everyColumnIsFoundAndSortedByItsValue() throws ReflectiveOperationException {
        Basic early = new Basic(LocalDateTime.parse("1999-02-03T04:05:06"));
        Basic late = new Basic(SUMMER);
        file.persist(late, early);
        ModelTable<Basic> table = file.store(JPA).table(Basic.class);
        List<String> same = List.of("zoneId", "zoneOffset", "timeZone", "currency");

        for (Field field : Basic.class.getDeclaredFields()) {
            if (field.getName().equals("id") || field.isSynthetic() || same.contains(field.getName())) {
                continue;
            }
            String column = field.getName().replaceAll("([A-Z])", "_$1");
            assertThat(table.where(column + " = ?", field.get(late)).list())
                    .as(column)
                    .extracting(basic -> basic.id)
                    .containsExactly(late.id);
            assertThat(table.where(column + " < ?", field.get(late)).list())
                    .as(column)
                    .extracting(basic -> basic.id)
                    .containsExactly(early.id);
            if (field.getType() == char[].class) {
                // To a Sort, an array is many values.
                continue;
            }
            assertThat(table.query().orderBy(Sort.by(field.getName())).list())
                    .as(column)
                    .extracting(basic -> basic.id)
                    .containsExactly(early.id, late.id);
        }
        assertThat(table.where("id = '" + late.id + "' and other = ?", late.other.toString())
                        .count())
                .isEqualTo(1);
    }

    @Test
    void findersAndQueriesTakeAndGiveJavaValues() {
        Basic early = new Basic(SUMMER.minusYears(1));
        Basic late = new Basic(SUMMER);
        file.persist(late, early);
        Basics basics = new ModelRepositoryFactory(file.store(JPA)).getRepository(Basics.class);

        assertThat(List.of(
                        basics.findByLocalDateAndRatioAndOther(late.localDate, late.ratio, late.other),
                        basics.findByInstantAfterAndDurationGreaterThan(early.instant, early.duration),
                        basics.findByLocalDateBetween(late.localDate, LocalDate.MAX),
                        basics.among(early.localDateTime, List.of(early.id, late.id))))
                .allSatisfy(
                        found -> assertThat(found).extracting(basic -> basic.id).containsExactly(late.id));
        assertThat(basics.findByLocalDateBetween(LocalDate.MIN, early.localDate))
                .hasSize(1);
        assertThat(basics.summary())
                .isEqualTo(new Summary(late.id, late.localDate, late.duration, late.utilDate, late.sqlDate));

        basics.deleteById(late.id);
        assertThat(file.find(Basic.class, late.id)).isNull();
    }

    @Test
    void whatHibernateLostTooIsSavedWithOneWarning(CapturedOutput log) {
        Basics basics = new ModelRepositoryFactory(file.store(JPA)).getRepository(Basics.class);
        Basic basic = new Basic(SUMMER);
        basic.instant = basic.instant.plusNanos(999_999);
        basic.offsetDateTime = SUMMER.atOffset(ZoneOffset.ofHours(2));
        basic.utilDate = new Timestamp(0);
        basic.dayOnly = Timestamp.valueOf(SUMMER);

        basics.save(basic);
        basics.save(basic);

        assertThat(log.getAll())
                .containsOnlyOnce("basic.instant holds only whole milliseconds")
                .containsOnlyOnce("basic.offset_date_time holds no zone or offset")
                .doesNotContain("day_only");
        Basic read = file.find(Basic.class, basic.id);
        assertThat(read.instant).isEqualTo(basic.instant.truncatedTo(ChronoUnit.MILLIS));
        assertThat(read.offsetDateTime).isAtSameInstantAs(basic.offsetDateTime);
        assertThat(read.dayOnly).isEqualTo(basic.sqlDate);
        assertThat(basics.findByInstant(basic.instant)).hasSize(1);
    }

    @Test
    void whatAColumnCannotHoldIsRefused() {
        assertRefused(JPA.strict(true), "milliseconds", basic -> basic.localTime = LocalTime.MAX);
        assertRefused(JPA, "skip", basic -> basic.localDateTime = LocalDateTime.parse("2021-03-14T02:30"));
        assertRefused(JPA, "Basic.localDate", basic -> basic.localDate = LocalDate.MAX);
        assertRefused(JPA, "round", basic -> basic.price = new BigDecimal("12345678901234567890.12"));
        assertRefused(JPA, "round", basic -> basic.duration = Duration.ofSeconds(1L << 40, 1));
        assertRefused(JPA, "NaN", basic -> basic.weight = Double.NaN);
    }

    @Test
    void theTablesChecksHold() {
        Stock stock = new Stock();
        file.persist(stock);
        stock.amount = -1;

        assertThatThrownBy(() -> file.store(JPA).save(stock))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("amount");
        assertThat(file.find(Stock.class, 1L).amount).isZero();
    }

    private static void assertRefused(StoreSettings settings, String words, Consumer<Basic> edit) {
        Basic basic = new Basic(SUMMER);
        edit.accept(basic);

        assertThatThrownBy(() -> file.store(settings).save(basic))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining(words);
        assertThat(file.jdbc().queryForList("select id from basic")).isEmpty();
    }

    @Test
    void aDateFromAnotherZoneIsReadAsHibernateDoesWithAWarning(CapturedOutput log) {
        Basic basic = new Basic(SUMMER);
        file.persist(basic);
        TimeZone.setDefault(TimeZone.getTimeZone("America/Los_Angeles"));

        assertThat(file.store(JPA).findAll(Basic.class).get(0).localDate)
                .isEqualTo(file.find(Basic.class, basic.id).localDate);
        assertThat(log.getAll()).containsOnlyOnce("basic.local_date has a date that is no midnight");
    }

    @Test
    void noSerializedObjectIsLoadedButPlainValues() {
        file.persist(new Tagged(), new Basic(SUMMER));
        file.jdbc().update("update basic set period = (select tags from tagged)");
        ModelStore store = file.store(JPA);

        assertThatThrownBy(() -> store.findAll(Tagged.class))
                .isInstanceOf(SchemaMismatchException.class)
                .hasMessageContainingAll("tagged.tags", "serialized", "@Convert");
        assertThatThrownBy(() -> store.findAll(Basic.class))
                .isInstanceOf(DataRetrievalFailureException.class)
                .hasMessageContaining("not a serialized Period");
        assertThat(file.find(Tagged.class, 1L).tags).containsExactly("a");
    }
}
