package io.modelstore.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.modelstore.ForeignTable;
import io.modelstore.ModelStore;
import io.modelstore.ModelTable;
import io.modelstore.TableMapping;
import io.modelstore.ValueConverter;
import io.modelstore.failsafe.FailSafe;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import io.modelstore.testing.shop.ShopApplication;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.Sort;
import org.springframework.transaction.annotation.Transactional;

/** The examples of docs/recipes.md, which cover the ground of pydantic-sqlite's guide. */
@SqliteOnly
class RecipesTest extends StoreFixture {

    @Test
    void nestedModels() {
        record Harbour(String uuid, String town) {}
        record Ship(
                String uuid,
                String name,
                @ForeignTable("Harbours") Harbour home) {}

        ModelTable<Ship> ships = store.table("Ships", Ship.class);
        ships.save(new Ship("s1", "Petrel", new Harbour("h1", "Bergen")));
        String town = ships.findById("s1").orElseThrow().home().town(); // Bergen

        assertThat(town).isEqualTo("Bergen");
        assertThat(column("select town from Harbours")).containsExactly("Bergen");
    }

    @Test
    void ownIdAndUpsert() {
        record Member(@Id String badge, String name) {}

        store.saveAll(List.of(new Member("m1", "Ines"), new Member("m2", "Olu")));
        store.save(new Member("m1", "Inés")); // a known id updates the row
        store.saveTo(folder.resolve("members.db"));

        store.loadFrom(folder.resolve("members.db"));
        assertThat(store.findAll(Member.class)).containsExactly(new Member("m1", "Inés"), new Member("m2", "Olu"));
    }

    @Test
    void sharedList() {
        record Spice(@Id String code, String name) {}
        record Dish(Long id, String cook, LocalDate added, List<Spice> spices) {}

        Spice cumin = new Spice("cu", "Cumin");
        store.save(new Dish(null, "Ines", LocalDate.of(2026, 3, 1), List.of(cumin, new Spice("sa", "Saffron"))));
        store.save(new Dish(null, "Olu", LocalDate.of(2026, 3, 2), List.of(cumin)));
        List<Dish> hers = store.table(Dish.class).where("cook = ?", "Ines").list();

        assertThat(hers)
                .singleElement()
                .satisfies(dish ->
                        assertThat(dish.spices()).extracting(Spice::name).containsExactly("Cumin", "Saffron"));
        assertThat(store.table(Spice.class).count()).isEqualTo(2);
    }

    @Test
    void severalLevelsWithoutAnnotations() {
        record Sail(String lot, int area) {}
        record Motor(String serial, int kilowatts) {}
        record Boat(String hull, Motor motor, List<Sail> sails) {}
        record Berth(String number, Boat boat) {}

        TableMapping<Boat> boats = TableMapping.of(Boat.class)
                .table("Boats")
                .id("hull")
                .foreignTable("motor", TableMapping.of(Motor.class).id("serial"))
                .foreignTable("sails", TableMapping.of(Sail.class).id("lot"));
        ModelTable<Berth> berths =
                store.table(TableMapping.of(Berth.class).id("number").foreignTable("boat", boats));
        Boat boat = new Boat("H7", new Motor("M1", 20), List.of(new Sail("L1", 30), new Sail("L2", 12)));
        berths.save(new Berth("B4", boat));

        assertThat(berths.findAll()).containsExactly(new Berth("B4", boat));
        assertThat(store.table(boats).findAll()).containsExactly(boat);
        assertThat(column("select lot from Sail union all select serial from Motor"))
                .containsExactly("L1", "L2", "M1");
    }

    record Size(int width, int height) {
        @JsonValue
        String text() {
            return width + "x" + height;
        }

        @JsonCreator
        static Size parse(String text) {
            String[] sides = text.split("x");
            return new Size(Integer.parseInt(sides[0]), Integer.parseInt(sides[1]));
        }
    }

    @Test
    void oneStringByAnnotation() {
        record Photo(long id, Size size) {}

        assertComesBackEqual(new Photo(1, new Size(640, 480)));
        assertThat(value("select size from Photo")).isEqualTo("640x480");
    }

    @Test
    void oneStringByConverter() {
        record Job(long id, Pattern filter) {}

        ValueConverter<Pattern> patterns = ValueConverter.of(Pattern.class, Pattern::pattern, Pattern::compile);
        ModelStore store =
                new SqliteModelStore(database, StoreSettings.defaults().converter(patterns));

        store.save(new Job(1, Pattern.compile("a+")));
        assertThat(value("select filter from Job")).isEqualTo("a+");
        assertThat("aaa").matches(store.findAll(Job.class).get(0).filter());
    }

    @Test
    void filters() {
        record Runner(long id, String club, double minutes) {}
        store.saveAll(List.of(new Runner(1, "Hares", 41.5), new Runner(2, "Hares", 38), new Runner(3, "Elks", 36)));

        ModelTable<Runner> runners = store.table(Runner.class);
        long hares = runners.where("club = :club", Map.of("club", "Hares")).count();
        List<Runner> podium = runners.where("minutes < ?", 40)
                .orderBy(Sort.by("minutes"))
                .limit(3)
                .list();
        long removed = runners.where("club = ? and minutes > ?", "Hares", 40).delete();

        assertThat(hares).isEqualTo(2);
        assertThat(podium).extracting(Runner::id).containsExactly(3L, 2L);
        assertThat(removed).isEqualTo(1);
    }

    record Payment(String id, int cents) {}

    static class Payments {
        @Autowired
        ModelStore store;

        @FailSafe
        @Transactional
        public void take(Payment payment) {
            store.save(payment);
            if (payment.cents() < 0) {
                throw new IllegalArgumentException("A payment cannot be negative");
            }
        }
    }

    @Test
    void snapshotOnFailure() {
        ShopApplication.runner()
                .withBean(Payments.class)
                .withPropertyValues("modelstore.path=" + folder.resolve("pay.db"))
                .run(context -> {
                    catchThrowable(() -> context.getBean(Payments.class).take(new Payment("bad", -1)));
                    context.getBean(Payments.class).take(new Payment("good", 1));
                    assertThat(context.getBean(ModelStore.class).findAll(Payment.class))
                            .containsExactly(new Payment("good", 1));
                });

        store.loadFrom(folder.resolve("pay_snapshot.db"));
        assertThat(store.findAll(Payment.class)).containsExactly(new Payment("bad", -1));
    }

    record Plan(String id, int seats) {}

    static class Seeds {
        @Bean
        ApplicationRunner seedPlans(ModelStore store) {
            return arguments -> store.inTransaction(() -> {
                if (store.table(Plan.class).count() == 0) {
                    store.saveAll(List.of(new Plan("free", 1), new Plan("team", 10)));
                }
            });
        }
    }

    @Test
    void seedData() {
        SpringApplication application = new SpringApplication(ShopApplication.class, Seeds.class);
        String path = "--modelstore.path=" + folder.resolve("plans.db");

        try (var first = application.run(path)) {
            first.getBean(ModelStore.class).save(new Plan("team", 25));
        }
        try (var second = application.run(path)) {
            assertThat(second.getBean(ModelStore.class).findAll(Plan.class))
                    .containsExactlyInAnyOrder(new Plan("free", 1), new Plan("team", 25));
        }
    }
}
