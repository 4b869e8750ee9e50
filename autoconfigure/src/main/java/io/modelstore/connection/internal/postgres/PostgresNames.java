package io.modelstore.connection.internal.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.modelstore.connection.internal.text.SqlText;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.util.ConcurrentLruCache;
import org.springframework.util.DigestUtils;

/**
 * The names that PostgreSQL cannot take as they are. Our SQL always spells the full name, in quotes, and the session
 * puts the server's name in its place. Only the catalog, and a name inside a string, need {@link #physical}.
 */
public final class PostgresNames {

    /** The identity column that keeps the order of insertion, in each table of ours whose id is no integer. */
    public static final String ROW_ID = "_rowid_";

    /** A read locks this table before it takes its snapshot. Whoever rewrites tables locks it to wait for those reads. */
    public static final String READERS_GATE = "_modelstore_meta";

    /** The server would silently cut a longer name, and two could become one. */
    private static final int MOST_BYTES = 63;

    private static final int HASH_LENGTH = 8;
    private static final Set<String> SYSTEM_COLUMNS = Set.of("xmin", "xmax", "cmin", "cmax", "ctid", "tableoid");

    /** A quoted name, as the group {@code name}, or anything in which a double quote starts none. */
    private static final Pattern QUOTED = Pattern.compile(
            "\"(?<name>(?:[^\"]++|\"\")*+)\""
                    + "|(?<![\\w$])[eE]'(?:[^'\\\\]++|\\\\.|'')*+'"
                    + "|'[^']*+'"
                    + "|(?<![\\w$])(?<tag>\\$(?:[A-Za-z_]\\w*+)?\\$).*?\\k<tag>"
                    + "|--[^\\n]*+"
                    + "|/\\*.*?\\*/",
            Pattern.DOTALL);

    private static final int LONGEST_CACHED_SQL = 20_000;
    private static final ConcurrentLruCache<String, String> EXPANDED =
            new ConcurrentLruCache<>(2048, PostgresNames::inSql);

    private PostgresNames() {}

    /** Like {@link #inSql}, for a statement that is likely to come again. */
    static String inRepeatedSql(String sql) {
        return sql.length() > LONGEST_CACHED_SQL ? inSql(sql) : EXPANDED.get(sql);
    }

    /** The name that the server has for a table, column or index. Such a name stands for itself. */
    public static String physical(String name) {
        if (SYSTEM_COLUMNS.contains(name)) {
            return name + "__";
        }
        if (byteLength(name) <= MOST_BYTES) {
            return name;
        }
        String start = name;
        while (byteLength(start) > MOST_BYTES - HASH_LENGTH - 1) {
            start = start.substring(0, start.offsetByCodePoints(start.length(), -1));
        }
        // Names that differ only in case are one name to the store, wherever they differ.
        return start + "_"
                + DigestUtils.md5DigestAsHex(SqlText.fold(name).getBytes(UTF_8)).substring(0, HASH_LENGTH);
    }

    /** The same SQL with the server's name for each quoted one. */
    public static String inSql(String sql) {
        StringBuilder result = new StringBuilder();
        int copied = 0;
        for (Matcher quoted = QUOTED.matcher(sql); quoted.find(); ) {
            String spelled = quoted.group("name");
            if (spelled == null) {
                continue;
            }
            String name = spelled.replace("\"\"", "\"");
            String physical = physical(name);
            if (!physical.equals(name)) {
                result.append(sql, copied, quoted.start()).append(SqlText.quote(physical));
                copied = quoted.end();
            }
        }
        return copied == 0 ? sql : result.append(sql, copied, sql.length()).toString();
    }

    private static int byteLength(String name) {
        return name.getBytes(UTF_8).length;
    }
}
