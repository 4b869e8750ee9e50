package io.modelstore.transfer;

import static io.modelstore.transfer.CsvImportTest.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelTable;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** What a file says only by its spelling: the class of an untyped value, and whether a property is null or absent. */
class ModelRoundTripTest extends StoreFixture {

    static final List<String> FILES = List.of("m.json", "m.jsonl", "m.csv", "m.tsv", "m.xlsx", "m.parquet");

    private static final List<Number> NUMBERS = List.of(
            5,
            5L,
            -5L,
            1L << 40,
            BigInteger.TEN.pow(30),
            2.5,
            5.0,
            -0.0,
            1e-7,
            1e300,
            1.2345678e7,
            -1.2345678901234567e-6,
            1234.0,
            1.234,
            0.1 + 0.2,
            new BigDecimal("5"),
            new BigDecimal("2.50"),
            new BigDecimal("1.5E-9"),
            new BigDecimal("1E+3"));

    record Inner(Object value, Optional<Object> maybe, long count, BigDecimal price) {}

    record Holder(long id, Map<String, Object> details, List<Number> numbers, List<Inner> inner, JsonNode tree) {}

    record Reading(long id, Number number, Optional<Number> maybe) {}

    record Anything(long id, Object value) {}

    record Reals(long id, double real, Float single, List<Double> reals) {}

    public abstract static sealed class Animal {
        public long id;
    }

    public static final class Dog extends Animal {
        public String collar = "red";
        public List<String> tricks = new ArrayList<>(List.of("sit"));
    }

    public static final class Cat extends Animal {
        public int lives = 9;
    }

    private <T> void assertComeBack(String name, Class<T> type, List<? extends T> models) {
        Path file = folder.resolve(name);
        store.table(type).saveAll(models);
        Exporter.to(file).exact().models(store.table(type));

        ModelTable<T> copy = store.table("copy", type);
        Importer.from(file).into(copy);

        assertThat(copy.findAll())
                .usingRecursiveComparison()
                .withEqualsForType(Double::equals, Double.class)
                .isEqualTo(models);
    }

    @ParameterizedTest
    @FieldSource("FILES")
    void nestedUntypedNumbersKeepTheirClass(String name) {
        Holder holder = new Holder(
                1,
                Map.of("all", NUMBERS, "one", 5L, "text", "5E0"),
                NUMBERS,
                List.of(new Inner(5L, Optional.of(5L), 5, new BigDecimal("1.10"))),
                JsonNodeFactory.instance.objectNode().put("long", 5L).put("exact", new BigDecimal("2.5")));

        assertComeBack(name, Holder.class, List.of(holder));
        assertThat(store.table("copy", Holder.class).findAll()).containsExactly(holder);
    }

    @ParameterizedTest
    @FieldSource("FILES")
    void aNumberPropertyKeepsItsClass(String name) {
        List<Reading> readings = new ArrayList<>();
        NUMBERS.forEach(number -> readings.add(new Reading(readings.size() + 1, number, Optional.of(number))));

        assertComeBack(name, Reading.class, readings);
        assertThat(store.table("copy", Reading.class).findAll()).isEqualTo(readings);
    }

    @ParameterizedTest
    @ValueSource(strings = {"m.json", "m.jsonl", "m.xlsx", "m.parquet"})
    void anObjectPropertyKeepsItsClass(String name) {
        List<Object> values = new ArrayList<>(NUMBERS);
        values.addAll(Arrays.asList("word", "5", "true", "[1]", "\"a\"", "", " a ", null, true));
        values.addAll(List.of(List.of(5L), Map.of("a", 5L)));
        List<Anything> models = new ArrayList<>();
        values.forEach(value -> models.add(new Anything(models.size() + 1, value)));

        assertComeBack(name, Anything.class, models);
        assertThat(store.table("copy", Anything.class).findAll()).isEqualTo(models);
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aCsvExportWarnsOnceOfAnObjectThatIsNoText(CapturedOutput log) {
        store.save(new Anything(1, "word"));
        Exporter.to(folder.resolve("m.csv")).models(store.table(Anything.class));
        assertThat(log.getAll()).doesNotContain("Anything.value");

        store.saveAll(List.of(new Anything(2, 5), new Anything(3, true)));
        Exporter.to(folder.resolve("m.csv")).models(store.table(Anything.class));
        assertThat(log.getAll()).containsOnlyOnce("Anything.value has no declared type");
    }

    @ParameterizedTest
    @FieldSource("FILES")
    void typedRealsKeepTheirValueAndSign(String name) {
        assertComeBack(name, Reals.class, List.of(new Reals(1, 1.2345678e7, 1.5f, List.of(-0.0, 1e300))));
    }

    @ParameterizedTest
    @FieldSource("FILES")
    void aNullOfASubtypeDoesNotBecomeItsInitialValue(String name) {
        Dog dog = new Dog();
        dog.id = 1;
        dog.collar = null;
        dog.tricks = null;
        Cat cat = new Cat();
        cat.id = 2;

        assertComeBack(name, Animal.class, List.of(dog, cat));
    }

    @Test
    void theNumbersOfOtherProgramsAreReadAsEver() {
        text("{\"id\": 1E0, \"value\": [1e-07, 1e+20, 2.5e3, 2.50, 5]}").into(store.table(Anything.class));
        text("id,number\n1,7.0\n2,2.5\n").into(store.table(Reading.class));

        assertThat(store.findAll(Anything.class)).containsExactly(new Anything(1, List.of(1e-7, 1e20, 2500.0, 2.5, 5)));
        assertThat(store.findAll(Reading.class)).extracting(Reading::number).containsExactly(7, 2.5);
    }

    @Test
    void theTypeMayStandAfterTheEmptyCell() {
        text("id,collar,lives,_type\n1,,,Dog\n").into(store.table(Animal.class));

        assertThat(((Dog) store.findAll(Animal.class).get(0)).collar).isNull();
    }
}
