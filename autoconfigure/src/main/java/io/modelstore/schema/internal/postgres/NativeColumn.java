package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.postgres.PostgresDates;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.postgres.NativeType.Companion;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What shared code takes for one column with a stored form, as PostgreSQL has it. Its <em>parts</em> are a column of a
 * native type and then its companions.
 *
 * <p>A <em>key</em> is a column of an id or of a reference, or a link table's map key. It has one part, and SQL can bind
 * its stored form to a plain {@code ?} and read it back with {@code Session.stored}. Any other column is written through
 * {@link #encode} and read through {@link #read} or {@link #storedSql}.
 *
 * @param name the full name, which the session shortens if it must
 * @param type the native type
 * @param typeSql its name for a cast; or that of another program's type, whose values are spelled as text
 */
public record NativeColumn(String name, NativeType type, String typeSql) {
    /** Starts the kind of a codec for another program's type, and is followed by that type's name. */
    static final String CAST_TO = "::";

    public NativeColumn(String name, NativeType type) {
        this(name, type, type.sql());
    }

    public static NativeColumn of(String name, String kind, StorageType storage, boolean key) {
        if (kind.startsWith(CAST_TO)) {
            return new NativeColumn(name, NativeType.TEXT, kind.substring(CAST_TO.length()));
        }
        NativeType type = NativeType.of(kind, storage);
        return new NativeColumn(name, key ? type.inKey() : type);
    }

    public static NativeColumn of(String name, Codec codec, boolean key) {
        return of(name, codec.kind(), codec.storage(), key);
    }

    /** The column with this index in a model's table. */
    public static NativeColumn of(EntityType entity, int index) {
        Column column = entity.columns().get(index);
        return of(column.name(), column.codec(), isKey(entity, index));
    }

    /** The column of a recorded field. For a reference's columns, give the target's id fields {@link #named} names. */
    public static NativeColumn of(StoredField field) {
        String name = field.columns().isEmpty() ? field.name() : field.columns().get(0);
        return switch (field.role()) {
            case ID -> of(name, kindOf(field), StorageType.TEXT, /* key= */ true);
            case VALUE -> of(name, kindOf(field), StorageType.TEXT, /* key= */ false);
            case SUBTYPE -> new NativeColumn(name, NativeType.TEXT);
            case PRESENCE -> new NativeColumn(name, NativeType.BOOLEAN);
            case LIST, SET, MAP -> new NativeColumn(name, NativeType.INTEGER);
            case ONE -> throw new IllegalArgumentException("A reference has the types of its target's id");
        };
    }

    private static String kindOf(StoredField field) {
        if (field.json()) {
            return "json";
        }
        return field.shape().has("numbers")
                ? "ordinal"
                : field.shape().path("kind").asString("");
    }

    /** One for each of {@link EntityType#columns()}. */
    public static List<NativeColumn> allOf(EntityType entity) {
        return IntStream.range(0, entity.columns().size())
                .mapToObj(index -> of(entity, index))
                .toList();
    }

    /** Columns with these names that hold such an id. */
    public static List<NativeColumn> ofKey(List<String> names, IdType id) {
        return IntStream.range(0, names.size())
                .mapToObj(i -> of(names.get(i), id.columns().get(i).codec(), /* key= */ true))
                .toList();
    }

    /** Whether the column with this index is part of the id or of a reference. */
    public static boolean isKey(EntityType entity, int index) {
        return index < entity.id().width()
                || entity.relations().stream()
                        .anyMatch(relation -> !relation.isMany()
                                && relation.column() >= 0
                                && index >= relation.column()
                                && index
                                        < relation.column()
                                                + relation.target().id().width());
    }

    /** Whether a column that the catalog lists is a companion of another of its table's. */
    public static boolean isCompanion(String physicalName, Collection<String> columnsOfTable) {
        for (Companion companion : Companion.values()) {
            for (String other : columnsOfTable) {
                if (companionName(other, companion).equals(physicalName)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** It follows from the server's name for the column, so that the catalog alone tells which columns are companions. */
    public static String companionName(String column, Companion companion) {
        return PostgresNames.physical(PostgresNames.physical(column) + companion.suffix);
    }

    public NativeColumn named(String otherName) {
        return new NativeColumn(otherName, type, typeSql);
    }

    /** The number of parts. */
    public int width() {
        return 1 + type.companions().size();
    }

    /** The names of the parts, unquoted. */
    public List<String> names() {
        List<String> names = new ArrayList<>(List.of(name));
        type.companions().forEach(companion -> names.add(companionName(name, companion)));
        return names;
    }

    /** The types of the parts, for casts. */
    public List<String> types() {
        List<String> types = new ArrayList<>(List.of(typeSql));
        type.companions().forEach(companion -> types.add(companion.type));
        return types;
    }

    /** The type of the first part as DDL has it, with its collation. */
    public String declaredType() {
        return type == NativeType.TEXT ? "text COLLATE \"C\"" : type.sql();
    }

    /** Each part's name and type, for CREATE TABLE or ADD COLUMN. Constraints and a default may follow the first. */
    public List<String> definitions() {
        List<String> definitions = new ArrayList<>(List.of(quote(name) + " " + declaredType()));
        for (Companion companion : type.companions()) {
            definitions.add(quote(companionName(name, companion)) + " " + companion.definition);
        }
        return definitions;
    }

    /** The parts as expressions. The qualifier is SQL already, or empty. */
    public List<String> parts(String qualifier) {
        String prefix = qualifier.isEmpty() ? "" : qualifier + ".";
        return names().stream().map(part -> prefix + quote(part)).toList();
    }

    /** A parameter for each part, with its cast. */
    public List<String> placeholders() {
        return types().stream().map(partType -> "?::" + partType).toList();
    }

    /** The expressions that order and compare the values as Java does, most significant first. */
    public List<String> sortKeys(String qualifier) {
        List<String> parts = parts(qualifier);
        if (type == NativeType.JSON) {
            return List.of("(" + parts.get(0) + "::text COLLATE \"C\")");
        }
        return parts.subList(0, type.companions().contains(Companion.NANOS) ? 2 : 1);
    }

    /**
     * Puts a value for each part into an array: null, a Long, a Double, a byte[], or a String in PostgreSQL's own input
     * form, which COPY and an array's literal take too.
     *
     * @throws BadValueException if the type cannot hold the value
     */
    public void encode(@Nullable Object stored, @Nullable Object[] parts, int first) {
        NativeWriter.write(type, stored, parts, first);
    }

    /** The arguments for {@link #placeholders}. */
    public @Nullable Object[] encode(@Nullable Object stored) {
        @Nullable Object[] parts = new Object[width()];
        encode(stored, parts, 0);
        return parts;
    }

    /** A constant for each part, as for a default. */
    public List<String> literals(@Nullable Object stored) {
        @Nullable Object[] parts = encode(stored);
        List<String> literals = new ArrayList<>();
        for (int i = 0; i < parts.length; i++) {
            Object part = parts[i];
            String constant = part == null ? "NULL" : SqlText.literal(NativeWriter.inputText(part));
            literals.add(constant + "::" + types().get(i));
        }
        return literals;
    }

    /** The stored form of a value whose {@link #parts} were selected, starting at this JDBC index. */
    public @Nullable Object read(ResultSet result, int first) throws SQLException {
        return NativeReader.read(type, result, first);
    }

    /** The type that {@link #readValue} gives, or null if it has none to offer. */
    public @Nullable Class<?> valueType() {
        return switch (type) {
            case BOOLEAN -> Boolean.class;
            case INTEGER -> Integer.class;
            case DECIMAL -> BigDecimal.class;
            case DATE -> LocalDate.class;
            case DATE_TIME -> LocalDateTime.class;
            case INSTANT -> Instant.class;
            default -> null;
        };
    }

    /** Like {@link #read}, without the way through the stored form. Only what the {@link #valueType} cannot hold comes as text. */
    public @Nullable Object readValue(ResultSet result, int first) throws SQLException {
        return switch (type) {
            case BOOLEAN -> NativeReader.unlessNull(result.getBoolean(first), result);
            case INTEGER -> NativeReader.integer(result, first);
            case DECIMAL -> NativeReader.decimalValue(NativeReader.numeric(result, first), result.getInt(first + 1));
            case DATE -> PostgresDates.readDate(result, first);
            case DATE_TIME -> NativeTimes.dateTime(result, first);
            case INSTANT -> NativeTimes.instant(result, first);
            default -> throw new IllegalStateException(type + " is read only in stored form");
        };
    }

    /**
     * The stored form as one expression: text, an integer, a {@code double precision} or a {@code bytea}. It costs more
     * than {@link #parts} do, and no index serves it.
     */
    public String storedSql(String qualifier) {
        return storedSqlOf(parts(qualifier));
    }

    /** The same, from any expressions for the parts. */
    public String storedSqlOf(List<String> parts) {
        return StoredSql.of(type, parts);
    }

    /** Reads what {@link #storedSql} gives, and spells it exactly as the codec would. */
    public @Nullable Object readStored(ResultSet result, int index) throws SQLException {
        return NativeReader.readStored(type, result, index);
    }
}
