package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelTable;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;

/** Conditions, declared queries and finders mean the same on every engine, whatever types its columns have. */
class PortableSqlTest extends StoreFixture {

    record Address(String city, int floor, boolean lift, ZonedDateTime since, Object extra) {}

    record User(
            long id,
            String firstName,
            String user,
            boolean active,
            Float share,
            UUID token,
            Instant seenAt,
            ZonedDateTime due,
            Duration pause,
            BigDecimal fee,
            Address address) {}

    record Login(String id, long userId) {}

    record Times(Instant seenAt, ZonedDateTime due, Duration pause, BigDecimal fee) {}

    interface Users extends ModelRepository<User, Long> {
        @Query("select seenAt, due, pause, fee from User u where u.firstName = :name")
        Times timesOf(String name);

        @Query("select max(seenAt) from User")
        Instant lastSeen();

        @Query("select id from User order by seenAt desc")
        List<Long> latestFirst();

        @Query("select * from User where (:name is null or firstName = :name)")
        List<User> named(@Nullable String name, Sort sort);

        @Query("select u.firstName as fullName, count(*) from User u join Login l on l.userId = u.id group by 1")
        List<Map<String, Object>> logins();

        @Modifying
        @Query("update User set seenAt = :seen, due = :due, fee = fee + 1 where id = :id")
        int move(long id, Instant seen, ZonedDateTime due);

        @Modifying
        @Query("insert into User (id, due, fee) values (:id, :due, :fee) on conflict (id) do update"
                + " set fee = fee + excluded.fee, due = excluded.due")
        int charge(long id, ZonedDateTime due, BigDecimal fee);

        List<User> findBySeenAtAfter(Instant time);

        List<User> findBySeenAtIn(List<Instant> times);

        List<User> findByShare(float share);

        List<User> findByTokenStartingWith(String start);

        List<User> findByPauseLessThan(Duration pause);

        List<User> findByAddressFloorGreaterThanAndAddressLiftTrue(int floor);

        List<User> findByAddressSince(ZonedDateTime since);

        List<User> findByAddressExtra(Object extra);

        List<User> findByFirstNameMatches(String regex);

        Window<User> findFirst1By(Sort sort, ScrollPosition position);
    }

    private static final Instant NOON = Instant.parse("2024-03-01T12:00:00Z");
    private static final Instant EARLY = NOON.plusNanos(1);
    private static final Instant LATE = NOON.plusNanos(2);
    private static final ZonedDateTime TOKYO = EARLY.atZone(ZoneId.of("Asia/Tokyo"));
    private static final ZonedDateTime OSLO = EARLY.atZone(ZoneId.of("Europe/Oslo"));
    private static final UUID TOKEN = UUID.fromString("abcdef00-0000-0000-0000-000000000001");
    private static final BigDecimal THOUSAND = new BigDecimal("1E+3");
    private static final Duration PAUSE = Duration.ofSeconds(-5);

    private Users users;
    private ModelTable<User> table;

    @BeforeEach
    void fill() {
        Address high = new Address("Oslo", 10, true, OSLO, 7);
        Address low = new Address("Rome", 9, false, null, "7");
        store.saveAll(List.of(
                new User(1, "Ann", "ann", true, 0.1f, TOKEN, LATE, TOKYO, PAUSE, THOUSAND, high),
                new User(2, "Bo\\b", "bob", false, 2f, null, EARLY, OSLO, Duration.ZERO, BigDecimal.ONE, low),
                new User(3, null, null, false, null, null, null, null, null, null, null)));
        store.saveAll(List.of(new Login("x", 2), new Login("y", 1), new Login("z", 1)));
        users = new ModelRepositoryFactory(store).getRepository(Users.class);
        table = store.table(User.class);
    }

    private static List<Long> ids(List<User> found) {
        return found.stream().map(User::id).toList();
    }

    private List<Long> where(String condition, Object... values) {
        return ids(table.where(condition, values).list());
    }

    @Test
    void namesNeedNoQuotes() {
        assertThat(where("firstName = ? and FIRSTNAME == 'Ann' and `firstname` <> ''", "Ann"))
                .containsExactly(1L);
        assertThat(where("user = 'bob'")).containsExactly(2L);
        assertThat(where("User.id in (select userId from login where id = ?)", "x"))
                .containsExactly(2L);
        assertThat(users.logins().get(0)).isEqualTo(Map.of("fullName", "Ann", "count(*)", 2L));
    }

    @Test
    void conditionsKeepTheirMeaning() {
        assertThat(where("firstName is ?", (Object) null)).containsExactly(3L);
        assertThat(where("not (firstName is ?)", "Ann")).containsExactly(2L, 3L);
        assertThat(where("firstName is not ?", "Ann")).containsExactly(2L, 3L);
        assertThat(where("firstName like 'a%' or firstName like ?", "%\\b")).containsExactly(1L, 2L);
        assertThat(where("active = 1 and active = ? and ifnull(share, 0) > 0", true))
                .containsExactly(1L);
        assertThat(where("address ->> '$.city' = ?", "Rome")).containsExactly(2L);
        assertThat(where("seenAt > '2024-03-01 11:59' and date(due) = ?", LocalDate.of(2024, 3, 1)))
                .containsExactly(1L, 2L);
    }

    @Test
    void parametersTakeTheTypeOfTheirColumn() {
        assertThat(where("share = ? and token = ? and pause < ? and fee = ?", 0.1f, TOKEN, Duration.ZERO, 1000))
                .containsExactly(1L);
        assertThat(where("token in (?)", List.of(TOKEN))).containsExactly(1L);
        assertThat(where("token not in (?)", List.of())).containsExactly(1L, 2L, 3L);
        assertThat(where("id < ?", 1.5)).containsExactly(1L);
        assertThat(where("seenAt > ?", EARLY)).containsExactly(1L);
        assertThat(where("seenAt <> ?", LATE)).containsExactly(2L);
        assertThat(where("seenAt between ? and ?", NOON, EARLY)).containsExactly(2L);
        assertThat(where("seenAt in (?)", List.of(NOON, LATE))).containsExactly(1L);
        assertThat(where("? = due and due = seenAt", TOKYO)).containsExactly(2L);
    }

    @Test
    void declaredQueriesReadWholeValues() {
        assertThat(users.timesOf("Ann")).isEqualTo(new Times(LATE, TOKYO, PAUSE, THOUSAND));
        assertThat(users.lastSeen()).isEqualTo(LATE);
        assertThat(users.latestFirst()).containsExactly(1L, 2L, 3L);
        assertThat(ids(users.named(null, Sort.by("seenAt")))).containsExactly(3L, 2L, 1L);
        assertThat(ids(users.named("Ann", Sort.unsorted()))).containsExactly(1L);
    }

    @Test
    void declaredQueriesAndUpdatesWriteWholeValues() {
        users.move(1, EARLY, OSLO);
        users.charge(2, TOKYO, BigDecimal.ONE);
        users.charge(4, TOKYO, THOUSAND);
        table.where("id = 3").update(Map.of("due", OSLO, "fee", THOUSAND, "active", true));

        assertThat(load(User.class, 1L).seenAt()).isEqualTo(EARLY);
        assertThat(table.findAll()).map(User::due).containsExactly(OSLO, TOKYO, OSLO, TOKYO);
        assertThat(table.findAll()).map(user -> user.fee().toString()).containsExactly("1001", "2", "1E+3", "1E+3");
    }

    @Test
    void findersCompareByValue() {
        assertThat(ids(users.findBySeenAtAfter(EARLY))).containsExactly(1L);
        assertThat(ids(users.findBySeenAtIn(List.of(NOON, EARLY)))).containsExactly(2L);
        assertThat(ids(users.findByShare(0.1f))).containsExactly(1L);
        assertThat(ids(users.findByTokenStartingWith("abc"))).containsExactly(1L);
        assertThat(ids(users.findByPauseLessThan(Duration.ZERO))).containsExactly(1L);
        assertThat(ids(users.findByAddressFloorGreaterThanAndAddressLiftTrue(9)))
                .containsExactly(1L);
        assertThat(ids(users.findByAddressSince(TOKYO))).containsExactly(1L);
        assertThat(ids(users.findByAddressExtra(7))).containsExactly(1L);
        assertThat(ids(users.findByAddressExtra("7"))).containsExactly(2L);
    }

    @Test
    void aScrollStepsByNanoseconds() {
        Window<User> window = users.findFirst1By(Sort.by("seenAt"), ScrollPosition.keyset());
        for (long expected : List.of(3L, 2L, 1L)) {
            assertThat(ids(window.getContent())).containsExactly(expected);
            window = users.findFirst1By(Sort.by("seenAt"), window.positionAt(0));
        }
        assertThat(window).isEmpty();
    }

    @Test
    void regularExpressionsAreJavas() {
        List<String> names = List.of("Ann Lee", "Annie", "a\nb", "end\n", "Émile", "a.b", "١٢", "x]y", "aa", "😀");
        table.query().delete();
        for (int i = 0; i < names.size(); i++) {
            store.save(new User(i, names.get(i), null, false, null, null, null, null, null, null, null));
        }

        for (String regex : List.of(
                "\\bAnn\\b",
                "a.b",
                "(?s)a.b",
                "end$",
                "end\\z",
                "(?m)^b",
                "^\\w+$",
                "\\d",
                "\\p{Lu}m",
                "(?iu)éM",
                "(?i:ANN) L",
                "\\Q.\\E",
                "[]]y",
                "[a-z&&[^a-d]]{3}",
                "(?<first>a)\\1",
                "^.$",
                "n+?i|(?<!A)n")) {
            assertThat(users.findByFirstNameMatches(regex))
                    .as(regex)
                    .map(User::firstName)
                    .isEqualTo(names.stream()
                            .filter(Pattern.compile(regex).asPredicate())
                            .toList());
        }
    }
}
