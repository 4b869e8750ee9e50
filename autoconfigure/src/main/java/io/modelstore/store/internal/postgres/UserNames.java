package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken.Kind;
import io.modelstore.store.internal.postgres.UserTable.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the tables and columns in a user's SQL, and quotes them. PostgreSQL would put {@code firstName} in lower case,
 * and take {@code user} for the name of the role.
 */
final class UserNames {

    /** Words that are never a name, even where a value is due. */
    private static final Set<String> RESERVED = Set.of(
            "select",
            "distinct",
            "all",
            "not",
            "null",
            "true",
            "false",
            "case",
            "when",
            "exists",
            "from",
            "in",
            "like",
            "ilike",
            "between",
            "order",
            "set",
            "default",
            "values",
            "current_date",
            "current_time",
            "current_timestamp",
            "recursive",
            "lateral",
            "conflict",
            "update");

    /** Words that follow a table without being its alias. */
    private static final Set<String> AFTER_TABLE = Set.of(
            "left",
            "right",
            "full",
            "inner",
            "cross",
            "natural",
            "for",
            "fetch",
            "default",
            "tablesample",
            "with",
            "overriding");

    /**
     * A column in the SQL.
     *
     * @param first its first token, which may be a qualifier
     * @param last its name
     * @param sql the column, quoted
     * @param field what it holds
     * @param row what its companions are qualified with; null if they are out of reach
     */
    record Mention(
            int first,
            int last,
            String sql,
            Field field,
            @Nullable String row) {

        /** The column and its companions. */
        List<String> parts() {
            return row == null ? List.of() : field.column().parts(row);
        }
    }

    private record Source(
            int scope,
            String alias,
            String aliasSql,
            @Nullable UserTable table) {}

    private final UserTokens tokens;
    private final Function<String, Optional<UserTable>> tables;
    private final List<Source> sources = new ArrayList<>();
    private final Set<Integer> ofSources = new HashSet<>();
    private final Set<String> commonTables = new HashSet<>();

    /** The spelling of each name that follows an AS. */
    private final Map<String, String> aliases = new HashMap<>();

    private final Map<Integer, Mention> mentions = new TreeMap<>();

    /** A condition has its model's table without naming it. */
    UserNames(UserTokens tokens, Function<String, Optional<UserTable>> tables, @Nullable UserTable implied) {
        this.tokens = tokens;
        this.tables = tables;
        if (implied != null) {
            sources.add(new Source(-1, SqlText.fold(implied.name()), quote(implied.name()), implied));
        }
        for (int i = 0; i < tokens.size(); i++) {
            if (isCommonTable(i)) {
                commonTables.add(tokens.word(i));
                name(i, tokens.word(i));
            } else if (startsSource(i)) {
                addSource(i);
            } else if (tokens.at(i - 1).is("as") && isName(i) && !ofSources.contains(i)) {
                aliases.putIfAbsent(tokens.word(i), tokens.at(i).unquoted());
            }
        }
        for (int i = 0; i < tokens.size(); i++) {
            if (!ofSources.contains(i) && isName(i)) {
                resolve(i);
            } else if (tokens.at(i).kind() == Kind.QUOTED_NAME && !tokens.isReplaced(i)) {
                tokens.replace(i, quote(tokens.at(i).unquoted()));
            }
        }
    }

    List<Mention> mentions() {
        return List.copyOf(mentions.values());
    }

    /** The column that these tokens name, if they do nothing else. */
    @Nullable
    Mention mention(int first, int last) {
        Mention found = mentions.get(first);
        return found != null && found.last == last ? found : null;
    }

    @Nullable
    Mention mentionAt(int first) {
        return mentions.get(first);
    }

    /** The columns of all tables in the SQL. */
    List<Field> fields() {
        return sources.stream()
                .flatMap(source -> source.table == null ? null : source.table.fields().values().stream())
                .toList();
    }

    /** The row id of the one table that a SELECT reads; null if it reads several, or one that has none. */
    @Nullable
    String rowIdOf(int select) {
        List<Source> read =
                sources.stream().filter(source -> source.scope == select).toList();
        UserTable table = read.size() == 1 ? read.get(0).table : null;
        return table == null || table.rowId() == null ? null : read.get(0).aliasSql + "." + quote(table.rowId());
    }

    private boolean isCommonTable(int i) {
        int next = tokens.at(i + 1).is("(") ? tokens.endOf(i + 1) + 1 : i + 1;
        return tokens.at(i).isName()
                && tokens.at(i - 1).isAnyOf("with", "recursive", ",")
                && tokens.at(next).is("as")
                && tokens.at(next + 1).isAnyOf("(", "materialized", "not");
    }

    private boolean startsSource(int i) {
        if (i == 0 || tokens.at(i).isAnyOf("set", "lateral")) {
            return tokens.at(i).is("lateral");
        }
        String clause = tokens.place(i - 1).clause();
        if (tokens.at(i - 1).is(",")) {
            return List.of("from", "join", "on").contains(clause);
        }
        if (tokens.at(i - 1).is("using")) {
            return tokens.at(i).isName() && clause.equals("using");
        }
        boolean isClause = tokens.at(i - 1).is(clause) && !tokens.at(i - 2).isAnyOf("distinct", "for", "key");
        return isClause && List.of("from", "join", "update", "into").contains(clause);
    }

    private void addSource(int start) {
        int last = tokens.at(start).is("lateral") ? start + 1 : start;
        while (tokens.at(last + 1).is(".")) {
            ofSources.add(last);
            last += 2;
        }
        boolean isCall = tokens.at(last + 1).is("(") && !tokens.at(start - 1).is("into");
        boolean isTable = tokens.at(last).isName() && !isCall;
        UserTable table = null;
        String alias = tokens.word(last);
        String spelled =
                tokens.at(last).kind() == Kind.QUOTED_NAME ? tokens.at(last).unquoted() : alias;
        if (isTable && commonTables.contains(alias)) {
            spelled = alias;
        } else if (isTable) {
            table = tables.apply(tokens.at(last).unquoted()).orElse(null);
            spelled = table == null ? spelled : table.name();
        }
        if (isTable) {
            name(last, spelled);
        }
        int end = tokens.endOf(isCall && tokens.at(last).isName() ? last + 1 : last);
        int next = tokens.at(end + 1).is("as") ? end + 2 : end + 1;
        if (isAlias(next, end)) {
            alias = tokens.word(next);
            spelled = alias;
            name(next, alias);
        } else if (tokens.at(last).is("(") && tokens.at(last + 1).isAnyOf("select", "with", "values")) {
            // PostgreSQL before 16 insists on a name.
            tokens.append(end, " AS _q" + last);
        }
        int scope = tokens.place(start).scope();
        sources.add(new Source(scope, alias, quote(spelled), table));
        if (tokens.at(start - 1).is("into")) {
            sources.add(new Source(scope, "excluded", "excluded", table));
        }
    }

    private boolean isAlias(int index, int endOfSource) {
        boolean isKeyword = tokens.at(index).kind() == Kind.WORD
                && (AFTER_TABLE.contains(tokens.word(index))
                        || tokens.at(index).is(tokens.place(index).clause()));
        return tokens.at(index).isName() && (index > endOfSource + 1 || !isKeyword);
    }

    private void name(int index, String spelled) {
        ofSources.add(index);
        tokens.replace(index, quote(spelled));
    }

    /** False for keywords, functions and types. */
    private boolean isName(int i) {
        if (!tokens.at(i).isName()
                || tokens.at(i + 1).is("(")
                || tokens.at(i - 1).is("collate")) {
            return false;
        }
        if (tokens.at(i).kind() == Kind.QUOTED_NAME || tokens.at(i - 1).is(".")) {
            return true;
        }
        String call = tokens.word(tokens.place(i).opener() - 1);
        boolean isType = tokens.at(i + 1).kind() == Kind.STRING
                || tokens.at(i - 1).is("::")
                || (call.equals("cast") && tokens.at(i - 1).is("as"))
                || (call.equals("extract") && tokens.at(i - 1).is("("));
        if (isType || RESERVED.contains(tokens.word(i)) || tokens.at(i + 1).is("by")) {
            return false;
        }
        boolean isBareAlias = tokens.place(i).clause().equals("select")
                && tokens.at(i + 1).isAnyOf(",", "from")
                && !tokens.at(i).isAnyOf("end", "zone", "precision");
        return tokens.startsValue(i) || isBareAlias;
    }

    private void resolve(int i) {
        String word = tokens.word(i);
        int scope = tokens.place(i).scope();
        if (tokens.at(i + 1).is(".")) {
            Source source = sourceNamed(word, scope);
            tokens.replace(i, source == null ? asWritten(i) : source.aliasSql);
            return;
        }
        boolean isQualified = tokens.at(i - 1).is(".");
        Source source = isQualified ? sourceNamed(tokens.word(i - 2), scope) : sourceOf(word, scope);
        Field direct = fieldIn(source, word);
        Field field = direct != null ? direct : anyField(word);
        if (field == null) {
            tokens.replace(i, aliases.containsKey(word) ? quote(aliases.get(word)) : asWritten(i));
            return;
        }
        tokens.replace(i, quote(field.column().name()));
        boolean isNewName = tokens.at(i - 1).is("as") || !tokens.startsValue(i);
        boolean mayBeAlias =
                direct == null || (!isQualified && tokens.place(i).clause().equals("order"));
        if (!isNewName && !(mayBeAlias && aliases.containsKey(word))) {
            int first = isQualified ? i - 2 : i;
            String qualifier = isQualified && source != null ? source.aliasSql + "." : "";
            String sql = qualifier + quote(field.column().name());
            mentions.put(first, new Mention(first, i, sql, field, rowOfCompanions(source, direct)));
        }
        if (source != null && direct != null && !isQualified && isReadInUpsert(i, source)) {
            tokens.replace(i, source.aliasSql + "." + quote(field.column().name()));
        }
    }

    /** What qualifies the companions of a source's own column; null if there are none, or their table is not known. */
    private static @Nullable String rowOfCompanions(@Nullable Source source, @Nullable Field own) {
        if (source == null || own == null || !own.hasCompanions()) {
            return null;
        }
        return source.aliasSql;
    }

    /** There PostgreSQL would not know whether the stored row is meant, or the excluded one. */
    private boolean isReadInUpsert(int i, Source source) {
        boolean afterDoUpdate = false;
        for (int earlier = 0; earlier < i; earlier++) {
            afterDoUpdate |=
                    tokens.at(earlier).is("do") && tokens.at(earlier + 1).is("update");
        }
        boolean isAssigned =
                tokens.place(i).clause().equals("set") && tokens.at(i - 1).isAnyOf("set", ",");
        return afterDoUpdate && !isAssigned && tokens.at(source.scope).is("insert");
    }

    private String asWritten(int i) {
        return tokens.at(i).kind() == Kind.WORD
                ? tokens.at(i).text()
                : quote(tokens.at(i).unquoted());
    }

    private @Nullable Source sourceNamed(String alias, int scope) {
        for (Source source : visibleFrom(scope)) {
            if (source.alias.equals(alias)) {
                return source;
            }
        }
        return sources.stream()
                .filter(any -> any.alias.equals(alias))
                .findFirst()
                .orElse(null);
    }

    /** A source with unknown columns hides those of the statements around it. */
    private @Nullable Source sourceOf(String column, int scope) {
        Source unknown = null;
        for (Source source : visibleFrom(scope)) {
            if (unknown != null && unknown.scope != source.scope) {
                return null;
            }
            if (fieldIn(source, column) != null) {
                return source;
            }
            unknown = source.table == null ? source : unknown;
        }
        return null;
    }

    /** The innermost first. */
    private List<Source> visibleFrom(int scope) {
        List<Source> visible = new ArrayList<>(
                sources.stream().filter(source -> source.scope == scope).toList());
        if (scope >= 0) {
            visible.addAll(visibleFrom(tokens.outerScope(scope)));
        }
        return visible;
    }

    /** A subquery may hand a column on. */
    private @Nullable Field anyField(String column) {
        for (Source source : sources) {
            Field field = fieldIn(source, column);
            if (field != null) {
                return field;
            }
        }
        return null;
    }

    private static @Nullable Field fieldIn(@Nullable Source source, String column) {
        return source == null || source.table == null
                ? null
                : source.table.fields().get(column);
    }
}
