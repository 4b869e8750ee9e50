package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.literal;
import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.SubtypeMapping;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** Conditions on the rows {@code t} of a model's table, and questions about them. */
public final class Rows {

    /** Not TRUE, which an engine may take for a column of that name. */
    public static final String ALL = "1 = 1";

    public static final String NONE = "1 = 0";

    private Rows() {}

    /** The condition that a row is of a subtype, once the table has its new columns. */
    public static String ofSubtype(EntityType entity, SubtypeMapping subtype) {
        if (entity.typeColumn() < 0) {
            return ALL;
        }
        return "t._type = " + literal(subtype.name());
    }

    /** The subtype of the rows that were saved before the class became a hierarchy. */
    public static Optional<String> formerSubtype(EntityType entity) {
        return entity.subtypes().stream()
                .filter(subtype -> entity.type().hasRawClass(subtype.type())
                        || subtype.name().equalsIgnoreCase(entity.table()))
                .map(SubtypeMapping::name)
                .findFirst();
    }

    /** The condition that these columns have the values of as many parameters. */
    static String withKey(List<String> columns) {
        return "(" + qualifyAll("t", columns) + ") = (" + SqlText.placeholders(columns.size()) + ")";
    }

    public static boolean exist(Session session, String table) {
        return exist(session, table, ALL);
    }

    public static boolean exist(Session session, String table, String condition, @Nullable Object... arguments) {
        return session.number("SELECT 1 FROM " + quote(table) + " AS t WHERE " + condition + " LIMIT 1", arguments)
                == 1;
    }

    /** The id of some row that meets a condition, as a message shows it. */
    public static Optional<String> anyId(
            Session session, EntityType entity, String condition, @Nullable Object... arguments) {
        List<String> id = entity.id().columnNames();
        String select = "SELECT " + qualifyAll("t", id) + " FROM " + quote(entity.table()) + " AS t WHERE " + condition
                + " LIMIT 1";
        return session.list(select, row -> idText(keys(session, row, 1, id.size())), arguments).stream()
                .findFirst();
    }

    /** The parts of an id as JSON values, separated by commas. */
    static String idText(List<@Nullable Object> parts) {
        String array = JsonMapper.shared().writeValueAsString(parts);
        return array.substring(1, array.length() - 1);
    }

    /** So many columns of a result's current row, from a JDBC index on, that hold parts of keys; in stored form. */
    public static List<@Nullable Object> keys(Session session, ResultSet row, int first, int count)
            throws SQLException {
        List<@Nullable Object> keys = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            Object value = session.stored(row, first + i);
            keys.add(value instanceof Integer small ? (Object) small.longValue() : value);
        }
        return keys;
    }
}
