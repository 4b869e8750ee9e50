package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.ResultSets;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresDates;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.Scalars;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.schema.internal.postgres.NativeType;
import io.modelstore.schema.internal.postgres.NativeType.Companion;
import io.modelstore.store.internal.postgres.UserNames.Mention;
import io.modelstore.store.internal.postgres.UserTokens.Item;
import io.modelstore.store.internal.sql.UserSql;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a user's query select the companions of its columns too, and reads its result as stored forms. */
final class UserResults implements Session.Extractor<UserSql.Result> {

    private interface ColumnReader {
        @Nullable
        Object read(ResultSet row) throws SQLException;
    }

    private final UserTokens tokens;
    private final UserNames names;

    /** The result columns whose number is a duration, in lower case. */
    private final Set<String> durations = new HashSet<>();

    UserResults(UserTokens tokens, UserNames names) {
        this.tokens = tokens;
        this.names = names;
        names.fields().stream()
                .filter(field -> field.type() == NativeType.DURATION)
                .forEach(field -> durations.add(SqlText.fold(field.column().name())));
    }

    /** Companions go last, so that a term such as ORDER BY 2 keeps its meaning. */
    void completeSelectList() {
        int select = IntStream.range(0, tokens.size())
                .filter(i -> tokens.at(i).is("select") && tokens.place(i).opener() < 0)
                .findFirst()
                .orElse(-1);
        if (select < 0 || tokens.at(select + 2).is("on")) {
            return;
        }
        List<Item> items = tokens.listFrom(tokens.at(select + 1).isAnyOf("distinct", "all") ? select + 2 : select + 1);
        StringBuilder companions = new StringBuilder();
        for (Item item : items) {
            companions.append(complete(item));
        }
        if (!items.isEmpty() && !tokens.statementHas(select, "union", "intersect", "except")) {
            tokens.append(items.get(items.size() - 1).last(), companions.toString());
        }
    }

    /** Names an expression as SQLite would, and returns what else to select for it. */
    private String complete(Item item) {
        int last = item.last();
        int end = endOfExpression(item);
        String extreme = extremeOf(item.first(), end);
        Mention column;
        if (extreme.isEmpty()) {
            column = names.mention(item.first(), end);
        } else {
            column = names.mention(item.first() + 2, end - 1);
        }

        boolean aliased = end < last;
        String label;
        if (aliased) {
            label = tokens.nameAt(last);
        } else if (column != null && extreme.isEmpty()) {
            label = column.field().column().name();
        } else {
            label = tokens.written(item);
        }
        if (!aliased && tokens.at(last).is(")")) {
            tokens.append(last, " AS " + quote(label));
        }

        if (column == null) {
            return "";
        }
        if (column.field().type() == NativeType.DURATION) {
            durations.add(SqlText.fold(label));
        }
        return companionsOf(column, label, extreme);
    }

    /** The item's last token before its alias, if it has one. */
    private int endOfExpression(Item item) {
        int last = item.last();
        boolean mayBeAlias = last > item.first()
                && tokens.at(last).isName()
                && !tokens.at(last).isAnyOf("end", "null", "true", "false", "precision", "zone")
                && !tokens.at(last - 1).isAnyOf("::", "collate");
        if (!mayBeAlias) {
            return last;
        }
        if (tokens.at(last - 1).is("as")) {
            return last - 2;
        }
        return tokens.startsValue(last) ? last : last - 1;
    }

    /** Gives min or max if the tokens are one call of that function, and else nothing. */
    private String extremeOf(int first, int last) {
        boolean isExtreme = tokens.at(first).isAnyOf("min", "max") && tokens.endOf(first + 1) == last;
        return isExtreme ? tokens.word(first) : "";
    }

    private String companionsOf(Mention column, String label, String extreme) {
        List<String> parts = column.parts();
        if (!extreme.isEmpty() && !UserValues.TIMES.contains(column.field().type())) {
            return "";
        }
        boolean grouped = tokens.statementHas(extreme.isEmpty() ? column.first() : column.first() - 2, "group");
        StringBuilder sql = new StringBuilder();
        for (int i = 1; i < parts.size(); i++) {
            String part = parts.get(i);
            if (!extreme.isEmpty()) {
                String direction = extreme.equals("max") ? " DESC" : "";
                part = "(array_agg(" + part + " ORDER BY " + parts.get(0) + direction + " NULLS LAST, " + parts.get(1)
                        + direction + "))[1]";
            } else if (grouped) {
                part = "min(" + part + ")";
            }
            Companion companion = column.field().type().companions().get(i - 1);
            sql.append(", " + part + " AS " + quote(NativeColumn.companionName(label, companion)));
        }
        return sql.toString();
    }

    @Override
    public UserSql.Result extract(ResultSet result) throws SQLException {
        List<String> labels = new ArrayList<>();
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
            labels.add(result.getMetaData().getColumnLabel(i));
        }
        List<String> distinct = ResultSets.names(result);
        List<String> shown = new ArrayList<>();
        List<ColumnReader> readers = new ArrayList<>();
        for (int i = 0; i < labels.size(); i++) {
            boolean isOurs =
                    labels.get(i).equals(PostgresNames.ROW_ID) || NativeColumn.isCompanion(labels.get(i), labels);
            if (!isOurs) {
                shown.add(distinct.get(i));
                readers.add(readerOf(result.getMetaData().getColumnTypeName(i + 1), labels, i + 1));
            }
        }
        List<@Nullable Object[]> rows = new ArrayList<>();
        while (result.next()) {
            @Nullable Object[] row = new Object[readers.size()];
            for (int i = 0; i < row.length; i++) {
                row[i] = readers.get(i).read(result);
            }
            rows.add(row);
        }
        return new UserSql.Result(shown, rows);
    }

    private ColumnReader readerOf(String type, List<String> labels, int index) {
        String label = labels.get(index - 1);
        int nanos = companion(labels, index, Companion.NANOS);
        int zone = companion(labels, index, Companion.ZONE);
        int scale = companion(labels, index, Companion.SCALE);
        return switch (type) {
            case "timestamptz" -> row -> instant(row, index, number(row, nanos), zone);
            case "timestamp" -> row -> dateTime(PostgresDates.readDateTime(row, index), number(row, nanos));
            case "time" -> row -> time(row.getObject(index, LocalTime.class), number(row, nanos));
            case "numeric" ->
                durations.contains(SqlText.fold(label))
                        ? plain(NativeType.DURATION, index)
                        : row -> decimal(row.getObject(index), number(row, scale));
            case "bool" -> plain(NativeType.BOOLEAN, index);
            case "int2", "int4", "int8", "smallserial", "serial", "bigserial" -> plain(NativeType.BIGINT, index);
            case "float4" -> plain(NativeType.REAL, index);
            case "float8" -> plain(NativeType.DOUBLE, index);
            case "bytea" -> plain(NativeType.BYTES, index);
            case "date" -> plain(NativeType.DATE, index);
            default -> plain(NativeType.TEXT, index);
        };
    }

    /** Its JDBC index, or 0. In a join, the next of that name belongs to the column. */
    private static int companion(List<String> labels, int index, Companion companion) {
        String name = NativeColumn.companionName(labels.get(index - 1), companion);
        int distance = labels.subList(index, labels.size()).indexOf(name);
        return distance < 0 ? 0 : index + distance + 1;
    }

    private static ColumnReader plain(NativeType type, int index) {
        NativeColumn column = new NativeColumn("", type);
        return row -> column.read(row, index);
    }

    private static int number(ResultSet row, int index) throws SQLException {
        return index == 0 ? 0 : row.getInt(index);
    }

    private static @Nullable Object decimal(@Nullable Object value, int negativeScale) {
        if (!(value instanceof BigDecimal number)) {
            return value == null ? null : value.toString();
        }
        if (negativeScale < 0 && number.stripTrailingZeros().scale() <= negativeScale) {
            return stored(number.setScale(negativeScale));
        }
        return number.scale() < 0 ? number.setScale(0) : number;
    }

    private static @Nullable Object instant(ResultSet row, int index, int nanos, int zoneIndex) throws SQLException {
        OffsetDateTime time = PostgresDates.readOffsetDateTime(row, index);
        if (time == null) {
            return null;
        }
        if (time.equals(OffsetDateTime.MAX) || time.equals(OffsetDateTime.MIN)) {
            return stored(time.getYear() > 0 ? Instant.MAX : Instant.MIN);
        }
        Object instant = stored(time.toInstant().plusNanos(nanos));
        String zone = zoneIndex == 0 ? null : row.getString(zoneIndex);
        return zone == null ? instant : instant + "[" + zone + "]";
    }

    private static @Nullable Object dateTime(@Nullable LocalDateTime time, int nanos) {
        return time == null ? null : stored(time.plusNanos(nanos));
    }

    private static @Nullable Object time(@Nullable LocalTime time, int nanos) {
        return time == null ? null : stored(time.plusNanos(nanos));
    }

    private static @Nullable Object stored(Object value) {
        return requireNonNull(Scalars.of(value.getClass())).encode(value);
    }
}
