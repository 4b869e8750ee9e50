package io.modelstore.benchmarks;

import io.modelstore.Indexed;
import java.util.List;
import java.util.stream.LongStream;
import org.springframework.data.annotation.Id;

/** The models that every contender stores, and the same made-up values for all of them. */
public final class Data {

    static final int MEMBERS = 50_000;
    static final int CARS = 10_000;
    static final int MEMBERS_A_CITY = 20;

    private Data() {}

    /** Public, since Jdbi binds only the methods of public types. */
    public record Member(
            @Id long id,
            String name,
            String email,
            @Indexed String city,
            int age,
            double score,
            boolean active,
            long joined) {}

    record Engine(@Id long id, String fuel, int kilowatts) {}

    record Wheel(@Id long id, String brand, int inches) {}

    record Car(long id, String model, int built, Engine engine, List<Wheel> wheels) {}

    /** Members of one city have ids far apart, as rows that were added over time would. */
    static Member member(long id, int among) {
        return new Member(
                id,
                "Member " + id,
                "member" + id + "@example.org",
                city(id, among),
                (int) (id % 80),
                id / 7.0,
                id % 3 == 0,
                1_700_000_000_000L + id);
    }

    static Member older(Member member) {
        return new Member(
                member.id,
                member.name,
                member.email,
                member.city,
                member.age + 1,
                member.score,
                member.active,
                member.joined);
    }

    static String city(long id, int among) {
        return "City " + id % (among / MEMBERS_A_CITY);
    }

    static List<Member> members(int count) {
        return LongStream.rangeClosed(1, count)
                .mapToObj(id -> member(id, count))
                .toList();
    }

    static List<Car> cars(int count) {
        return LongStream.rangeClosed(1, count)
                .mapToObj(id -> new Car(
                        id,
                        "Model " + id % 300,
                        (int) (1990 + id % 35),
                        new Engine(id, id % 2 == 0 ? "petrol" : "electric", (int) (40 + id % 200)),
                        LongStream.range(4 * id, 4 * id + 4)
                                .mapToObj(wheel -> new Wheel(wheel, "Brand " + wheel % 20, (int) (15 + id % 5)))
                                .toList()))
                .toList();
    }
}
