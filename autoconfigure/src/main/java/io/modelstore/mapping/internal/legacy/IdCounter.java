package io.modelstore.mapping.internal.legacy;

import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.jpa.JpaAnnotation;
import io.modelstore.mapping.internal.jpa.JpaAttributes;
import io.modelstore.mapping.internal.jpa.JpaNames;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A number in a table from which Hibernate takes ids, a block at a time. It holds the end of the block that is given
 * out next; a table generator holds one less.
 *
 * @param table the table that has the number
 * @param column its column
 * @param row its row in a table generator's table, or null for a sequence, whose table has just one
 * @param firstId the least id that it gives
 * @param blockSize the generator's allocation size
 */
public record IdCounter(
        String table, String column, @Nullable Row row, long firstId, int blockSize) {

    private static final int DEFAULT_BLOCK_SIZE = 50;
    private static final String NEXT_VALUE = "next_val";

    /**
     * The row of a table generator.
     *
     * @param column the column that names each row
     * @param name this one's name
     */
    public record Row(String column, String name) {}

    /** The highest id that Hibernate may have taken, if the counter holds this number. */
    public long lastTaken(long stored) {
        return Math.max(stored - distance(), firstId - 1);
    }

    /** The least number at which Hibernate's next block lies above this id. */
    public long valueAbove(long id) {
        return Math.min(id, Long.MAX_VALUE - distance()) + distance();
    }

    private int distance() {
        return row == null ? blockSize : blockSize - 1;
    }

    /** Where versions of Hibernate count the ids of this property, the latest first. */
    public static List<IdCounter> candidates(Class<?> entity, Property id, String table) {
        JpaAnnotation generated = id.jpa("GeneratedValue");
        if (generated == null || List.of("IDENTITY", "UUID").contains(generated.constant("strategy"))) {
            return List.of();
        }
        String name = generated.text("generator");
        JpaAnnotation sequence = generator("SequenceGenerator", name, entity, id);
        JpaAnnotation tableGenerator = generator("TableGenerator", name, entity, id);
        String strategy = generated.constant("strategy");
        if (strategy.equals("TABLE") || (strategy.equals("AUTO") && sequence == null && tableGenerator != null)) {
            return ofTableGenerator(tableGenerator, name, table);
        }
        if (sequence == null) {
            return sequenceTables("", name, table)
                    .map(counter -> new IdCounter(counter, NEXT_VALUE, null, 1, DEFAULT_BLOCK_SIZE))
                    .toList();
        }
        return sequenceTables(sequence.text("sequenceName"), sequence.text("name"), table)
                .map(counter -> new IdCounter(
                        counter, NEXT_VALUE, null, sequence.number("initialValue"), sequence.number("allocationSize")))
                .toList();
    }

    private static Stream<String> sequenceTables(String declared, String generator, String table) {
        if (!declared.isEmpty()) {
            return Stream.of(JpaNames.physical(declared));
        }
        return Stream.of(JpaNames.physical(generator), table + "_seq", "hibernate_sequence")
                .filter(name -> !name.isEmpty());
    }

    private static List<IdCounter> ofTableGenerator(@Nullable JpaAnnotation generator, String name, String table) {
        String declared = attribute(generator, "table", "");
        String declaredRow = attribute(generator, "pkColumnValue", "");
        List<String> tables = declared.isEmpty() ? List.of(name, "hibernate_sequences") : List.of(declared);
        List<String> rows = declaredRow.isEmpty() ? List.of(table, "default") : List.of(declaredRow);
        String rowColumn = attribute(generator, "pkColumnName", "sequence_name");
        String column = attribute(generator, "valueColumnName", NEXT_VALUE);
        long firstId = generator == null ? 1 : generator.number("initialValue") + 1L;
        int blockSize = generator == null ? DEFAULT_BLOCK_SIZE : generator.number("allocationSize");
        return tables.stream()
                .filter(counter -> !counter.isEmpty())
                .flatMap(counter -> rows.stream()
                        .map(row -> new IdCounter(
                                JpaNames.physical(counter), column, new Row(rowColumn, row), firstId, blockSize)))
                .toList();
    }

    private static String attribute(@Nullable JpaAnnotation generator, String name, String fallback) {
        if (generator == null || generator.text(name).isEmpty()) {
            return fallback;
        }
        return generator.text(name);
    }

    /** The generator of this name on the id, its classes or their package. With no name, the nearest will do. */
    private static @Nullable JpaAnnotation generator(String kind, String name, Class<?> entity, Property id) {
        Stream<JpaAnnotation> onClasses =
                JpaAttributes.levelsOf(entity).stream().flatMap(level -> JpaAnnotation.findAll(level, kind).stream());
        Stream<JpaAnnotation> onPackage = JpaAnnotation.findAll(entity.getPackage(), kind).stream()
                .filter(generator -> generator.text("name").equals(name));
        return Stream.of(id.jpaAll(kind).stream(), onClasses, onPackage)
                .flatMap(generators -> generators)
                .filter(generator -> name.isEmpty() || generator.text("name").equals(name))
                .findFirst()
                .orElse(null);
    }
}
