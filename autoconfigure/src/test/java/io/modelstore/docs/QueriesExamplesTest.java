package io.modelstore.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelTable;
import io.modelstore.Searchable;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;

/** The examples of docs/queries.md. */
class QueriesExamplesTest extends StoreFixture {

    static final Club HARES = new Club("h", "Hares");

    static final Instant LONG_AGO = Instant.parse("2020-03-01T11:00:00Z");

    ModelTable<Runner> runners;

    @BeforeEach
    void saveRunners() {
        runners = store.table(Runner.class);
        runners.saveAll(List.of(
                new Runner(1, "Ann", HARES, new BigDecimal("0.10"), LONG_AGO, "Runs the hills of Tromsø"),
                new Runner(2, "Bo", new Club("e", "Elks"), new BigDecimal("12.00"), Instant.now(), null),
                new Runner(3, "Cy", HARES, new BigDecimal("9.50"), LONG_AGO, "Runs on the track")));
    }

    record Club(String id, String name) {}

    record Runner(
            long id,
            String name,
            Club club,
            BigDecimal fee,
            Instant seen,
            @Searchable String bio) {}

    @Test
    void parameters() {
        Club hares = HARES;

        List<Runner> named =
                runners.where("id in (:ids)", Map.of("ids", List.of(1, 2))).list();
        List<Runner> members =
                runners.where("club = ?", hares).where("name <> ?", "Ann").list();
        List<Runner> silent = runners.where("bio is ?", (Object) null).list();

        assertThat(named).extracting(Runner::name).containsExactly("Ann", "Bo");
        assertThat(members).extracting(Runner::name).containsExactly("Cy");
        assertThat(silent).extracting(Runner::name).containsExactly("Bo");
    }

    @Test
    @SqliteOnly
    void timesAndDecimals() {
        long active = runners.where("seen > datetime('now', '-7 days')").count();
        long thatDay = runners.where("date(seen) = '2020-03-01'").count();
        long exact = runners.where("fee * 3 = 0.30").count(); // finds a fee of 0.10, which doubles would miss

        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> {
                    runners.where("seen > unixepoch()").count(); // refused: a time is not a number
                },
                "unixepoch");

        assertThat(List.of(active, thatDay, exact)).containsExactly(1L, 2L, 1L);
    }

    @Test
    void order() {
        Sort byClubThenFee = Sort.by(Sort.Order.asc("club.name"), Sort.Order.desc("fee"));
        Page<Runner> page = runners.query().orderBy(byClubThenFee).page(PageRequest.of(0, 20));

        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> {
                    runners.query().orderBy(Sort.by("salary")).list(); // refused: a runner has none
                },
                "salary");

        assertThat(page).extracting(Runner::name).containsExactly("Bo", "Cy", "Ann");
    }

    @Test
    void search() {
        List<Runner> found = runners.search("tromso \"the hills\"").list(); // "Runs the hills of Tromsø"
        List<Runner> either =
                runners.searchRaw("hill* OR track").where("fee < ?", 10).list();

        assertThat(found).extracting(Runner::name).containsExactly("Ann");
        assertThat(either).extracting(Runner::name).containsExactlyInAnyOrder("Ann", "Cy");
    }

    @Test
    void updates() {
        Club hares = HARES;

        long waived = runners.where("club = ?", hares).update(Map.of("fee", BigDecimal.ZERO));

        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> {
                    runners.query().update(Map.of("fee", "free")); // refused: a fee is a BigDecimal
                },
                "BigDecimal");

        assertThat(waived).isEqualTo(2);
        assertThat(runners.where("fee = 0").list()).extracting(Runner::name).containsExactly("Ann", "Cy");
    }

    @Test
    @SqliteOnly
    void cost() {
        String plan = runners.where("name = ?", "Ann").explain(); // SELECT …, and under it SCAN Runner

        assertThat(plan).startsWith("SELECT").endsWith("\n  SCAN Runner");
    }

    @Test
    void streams() {
        ModelTable<Runner> archive = store.table("Archive", Runner.class);
        runners.where("seen < '2021-01-01'").stream().forEach(archive::save);

        assertThat(archive.findAll()).extracting(Runner::name).containsExactly("Ann", "Cy");
    }
}
