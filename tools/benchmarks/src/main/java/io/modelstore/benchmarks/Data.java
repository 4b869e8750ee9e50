package io.modelstore.benchmarks;

import java.util.List;
import java.util.stream.LongStream;

/** The models that every contender stores, and the same made-up values for all of them. */
final class Data {

    static final int MEMBERS = 50_000;
    static final int CARS = 10_000;

    private Data() {}

    record Member(
            long id, String name, String email, String city, int age, double score, boolean active, long joined) {}

    record Engine(long id, String fuel, int kilowatts) {}

    record Wheel(long id, String brand, int inches) {}

    record Car(long id, String model, int built, Engine engine, List<Wheel> wheels) {}

    static List<Member> members(int count) {
        return LongStream.rangeClosed(1, count)
                .mapToObj(id -> new Member(
                        id,
                        "Member " + id,
                        "member" + id + "@example.org",
                        "City " + id % 500,
                        (int) (id % 80),
                        id / 7.0,
                        id % 3 == 0,
                        1_700_000_000_000L + id))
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
