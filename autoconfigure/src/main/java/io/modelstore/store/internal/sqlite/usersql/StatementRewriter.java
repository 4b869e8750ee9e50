package io.modelstore.store.internal.sqlite.usersql;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Follows the clauses of a user's SQL, to learn which column each name means and what is assigned to it. */
final class StatementRewriter {

    /**
     * What a statement gives.
     *
     * @param columns by name in lower case, in order
     * @param rows the expressions of each SELECT of a compound, and of each row of VALUES
     * @param names the name of every column as it is written, in order; none if they are not all known
     */
    record Result(Map<String, Operand> columns, List<List<Operand>> rows, List<String> names) {
        static final Result UNKNOWN = new Result(Map.of(), List.of(), List.of());
    }

    private enum Change {
        INSERT,
        UPDATE
    }

    private static final String[] CLAUSES = {
        "select", "from", "where", "group", "having", "order", "limit", "set", "values", "returning", "update", "into"
    };

    private final SqlEdits edits;
    private final TableColumns tables;
    private final ExpressionRewriter expressions;
    private final DecimalRules decimals;
    private final List<Syntax> unnamed = new ArrayList<>();
    private @Nullable NameScope conditionScope;
    private @Nullable EntityType conditionModel;

    StatementRewriter(SqlEdits edits, TableColumns tables) {
        this.edits = edits;
        this.tables = tables;
        this.expressions = new ExpressionRewriter(edits, this);
        this.decimals = new DecimalRules(edits);
    }

    void rewriteCondition(EntityType entity) {
        List<Syntax> run = SyntaxParser.parse(edits.tokens);
        NameScope scope = new NameScope(null);
        scope.sources.put(SqlText.fold(entity.table()), NameScope.columnsOf(entity, run.get(0)));
        conditionScope = scope;
        conditionModel = entity;
        expressions.visitAll(run, scope);
        unnamed.forEach(edits::keepName);
    }

    /** A name that is no column. In a condition it may be the Java path of a property that JPA's rules have named. */
    Operand byPropertyName(Syntax name, NameScope scope) {
        EntityType entity = conditionModel;
        if (entity == null) {
            return Operand.of(name, Operand.Type.UNKNOWN);
        }
        String path = edits.tokens.subList(name.first(), name.last() + 1).stream()
                .map(SqlToken::unquoted)
                .collect(Collectors.joining());
        List<Column> columns = entity.columnsAt(path);
        if (!scope.equals(conditionScope) || !entity.id().property().followsJpa() || columns.size() != 1) {
            return Operand.of(name, Operand.Type.UNKNOWN);
        }
        edits.replace(
                name.first(),
                SqlText.quote(entity.table()) + "."
                        + SqlText.quote(columns.get(0).name()));
        IntStream.rangeClosed(name.first() + 1, name.last()).forEach(token -> edits.replace(token, ""));
        return Operand.of(name, columns.get(0));
    }

    Result rewriteStatement() {
        Result result = statement(SyntaxParser.parse(edits.tokens), new NameScope(null));
        unnamed.forEach(edits::keepName);
        return result;
    }

    Result statement(List<Syntax> run, NameScope outer) {
        NameScope scope = new NameScope(outer);
        int start = commonTables(run, scope);
        List<Syntax> body = run.subList(start, run.size());
        if (body.stream().anyMatch(piece -> piece.isKeyword("into"))) {
            insert(body, scope);
            return Result.UNKNOWN;
        }
        return compound(body, scope);
    }

    /** Reads a WITH clause, and tells where the rest starts. */
    private int commonTables(List<Syntax> run, NameScope scope) {
        int end = indexOf(run, 0, piece -> piece.isKeyword("select", "values", "insert", "update", "delete", "into"));
        for (List<Syntax> table : Syntax.split(run.subList(0, end))) {
            int as = indexOf(table, 0, piece -> piece.isKeyword("as"));
            if (as == 0 || as == table.size()) {
                continue;
            }
            Syntax name = table.get(as - 1);
            Syntax body = table.get(table.size() - 1);
            if (body.kind() == Syntax.Kind.CALL) {
                body = body.parts().get(0);
            }
            scope.commonTables.put(name.word(), Map.of());
            scope.namesInCommonTables.put(name.word(), List.of());
            Result result = statement(body.parts(), scope);
            List<Operand> values = List.copyOf(result.columns().values());
            List<String> names = List.copyOf(result.columns().keySet());
            List<String> written = result.names();
            if (!name.parts().isEmpty()) {
                names = names(name.parts().get(0));
                written = Syntax.split(name.parts().get(0).parts()).stream()
                        .map(item -> edits.nameOf(item.get(0)))
                        .toList();
            }
            scope.namesInCommonTables.put(name.word(), written);
            Map<String, Operand> columns = new LinkedHashMap<>();
            for (int i = 0; i < Math.min(names.size(), values.size()); i++) {
                columns.put(names.get(i), values.get(i));
            }
            scope.commonTables.put(name.word(), columns);
        }
        return end;
    }

    private Result compound(List<Syntax> run, NameScope scope) {
        List<Result> arms = new ArrayList<>();
        for (int start = 0; start < run.size(); ) {
            int end = indexOf(run, start, piece -> piece.isKeyword("union", "intersect", "except"));
            arms.add(simple(run.subList(start, end), new NameScope(scope), start > 0));
            start = end + 1;
        }
        if (arms.isEmpty()) {
            return Result.UNKNOWN;
        }
        if (arms.size() == 1) {
            return arms.get(0);
        }
        List<List<Operand>> rows = new ArrayList<>();
        arms.forEach(arm -> arm.rows().forEach(row -> rows.add(new ArrayList<>(row))));
        Result first = arms.get(0);
        if (arms.stream().anyMatch(arm -> arm.rows().isEmpty())) {
            return new Result(first.columns(), List.of(), first.names());
        }
        boolean recursive = isRecursive(run, scope);
        Map<String, Operand> columns = new LinkedHashMap<>();
        for (int i = 0; i < first.names().size(); i++) {
            Operand column = unite(rows.get(0).get(i).syntax(), rows, i, recursive);
            columns.putIfAbsent(SqlText.fold(first.names().get(i)), column);
        }
        Result united = new Result(columns, rows, first.names());
        if (!recursive) {
            new WholeRowRules(edits, run, united).rewriteCompound();
        }
        return united;
    }

    /** A table that is still being defined has columns of no known type, so it must hold plain numbers. */
    private static boolean isRecursive(List<Syntax> run, NameScope scope) {
        return run.stream().anyMatch(piece -> Map.of().equals(scope.commonTables.get(piece.word())));
    }

    /** Makes one column of a compound hold values that compare with each other. */
    private Operand unite(Syntax place, List<List<Operand>> rows, int index, boolean recursive) {
        List<Operand> values = columnAt(rows, index);
        boolean exact = !recursive && values.stream().anyMatch(Operand::isDecimalText);
        for (List<Operand> row : rows) {
            if (index < row.size()) {
                Operand value = row.get(index);
                row.set(index, exact ? decimals.choice(value.syntax(), List.of(value)) : decimals.toNumber(value));
            }
        }
        if (!exact) {
            return ExpressionRewriter.common(place, columnAt(rows, index));
        }
        return values.stream()
                .filter(Operand::isDecimalText)
                .max(Comparator.comparing(one -> one.type() == Operand.Type.COMPUTED))
                .orElseThrow()
                .at(place);
    }

    /** One SELECT, VALUES, UPDATE or DELETE. */
    private Result simple(List<Syntax> run, NameScope scope, boolean inCompound) {
        Map<String, List<Syntax>> clauses = new LinkedHashMap<>();
        for (int start = indexOf(run, 0, piece -> piece.isKeyword(CLAUSES)); start < run.size(); ) {
            int end = indexOf(run, start + 1, piece -> piece.isKeyword(CLAUSES));
            clauses.put(run.get(start).word(), run.subList(start + 1, end));
            start = end;
        }
        Map<String, List<Syntax>> written = Map.copyOf(clauses);
        List<Syntax> updated = take(clauses, "update");
        sources(withoutConflictClause(updated), scope);
        Map<String, Operand> target =
                scope.sources.values().stream().findFirst().orElse(Map.of());
        List<Syntax> joins = sources(take(clauses, "from"), scope);
        Result result = resultOf(clauses, scope);
        assignments(take(clauses, "set"), target, scope);
        expressions.visitAll(joins, scope);
        if (inCompound) {
            // There, ORDER BY can only name result columns.
            clauses.remove("order");
        }
        List<Operand> row = result.rows().isEmpty() ? List.of() : result.rows().get(0);
        clauses.forEach((keyword, clause) -> {
            if (keyword.equals("order") || keyword.equals("group")) {
                expressions.visitTerms(keyword, clause, row, scope);
            } else {
                expressions.visitAll(clause, scope);
            }
        });
        if (!isRecursive(run, scope) && !new KeyRules(edits).groupInPlaceOfDistinct(written, row)) {
            List<Syntax> own = inCompound ? WholeRowRules.bodyOf(run) : run;
            new WholeRowRules(edits, own, result).rewriteDistinct();
        }
        return result;
    }

    /** Notes the tables of a FROM clause, and gives back the conditions of its joins. */
    private List<Syntax> sources(List<Syntax> run, NameScope scope) {
        List<Syntax> conditions = new ArrayList<>();
        for (int start = 0; start < run.size(); ) {
            int end = indexOf(run, start + 1, piece -> piece.isKeyword(",", "join"));
            List<Syntax> source = run.subList(start, end);
            Syntax table = source.get(0);
            int at = source.size() > 1 && source.get(1).isKeyword("as") ? 2 : 1;
            boolean aliased = at < source.size()
                    && source.get(at).kind() == Syntax.Kind.NAME
                    && !source.get(at).is("left", "right", "full", "inner", "cross", "natural", "indexed", "window");
            String alias = aliased ? source.get(at).word() : nameOf(table);
            if (table.isSubquery()) {
                Result subquery = statement(table.parts(), scope);
                scope.sources.put(alias, subquery.columns());
                scope.stars.addSource(alias, subquery.names());
            } else if (table.kind() == Syntax.Kind.BRACKETS) {
                conditions.addAll(sources(table.parts(), scope));
                scope.stars.addSource(alias, List.of());
            } else {
                Map<String, Operand> common = scope.commonTables.get(table.word());
                scope.sources.put(alias, Objects.requireNonNullElseGet(common, () -> tables.of(table)));
                List<String> names = scope.namesInCommonTables.get(table.word());
                scope.stars.addSource(alias, Objects.requireNonNullElseGet(names, () -> tables.namesBehindStar(table)));
            }
            if (source.stream().anyMatch(piece -> piece.is("using", "natural"))) {
                scope.stars.noteMergedColumns();
            }
            conditions.addAll(source.subList(indexOf(source, 0, piece -> piece.isKeyword("on")), source.size()));
            start = end + 1;
        }
        return conditions;
    }

    private Result selected(List<Syntax> run, NameScope scope) {
        Map<String, Operand> columns = new LinkedHashMap<>();
        Map<String, Operand> aliases = new HashMap<>();
        List<Operand> row = new ArrayList<>();
        List<String> names = new ArrayList<>();
        boolean star = false;
        boolean namesAreKnown = true;
        for (List<Syntax> item : Syntax.split(Syntax.withoutQuantifier(run))) {
            Syntax first = item.get(0);
            if (first.isKeyword("*")
                    || (first.kind() == Syntax.Kind.NAME && first.word().equals("*"))) {
                String table = expressions.qualifier(first);
                scope.sources.entrySet().stream()
                        .filter(source -> table == null || source.getKey().equals(table))
                        .forEach(source -> source.getValue().forEach(columns::putIfAbsent));
                star = true;
                List<String> behindStar = scope.stars.namesOf(table);
                names.addAll(behindStar);
                if (behindStar.isEmpty()) {
                    namesAreKnown = false;
                } else {
                    edits.stars.put(first, scope.stars.selectListOf(table));
                }
                continue;
            }
            int size = item.size();
            boolean as = size > 2 && item.get(size - 2).isKeyword("as");
            boolean bareAlias = size == 2
                    && first.kind() != Syntax.Kind.KEYWORD
                    && item.get(1).kind() != Syntax.Kind.KEYWORD;
            int expressionEnd = size;
            if (as) {
                expressionEnd = size - 2;
            } else if (bareAlias) {
                expressionEnd = size - 1;
            }
            Operand value = expressions.value(item.subList(0, expressionEnd), scope);
            row.add(value);
            if (as || bareAlias) {
                aliases.put(item.get(size - 1).word(), value);
            } else if (size == 1 && first.kind() != Syntax.Kind.NAME) {
                unnamed.add(first);
            }
            boolean aliased = as || bareAlias;
            String name =
                    aliased ? edits.tokens.get(item.get(size - 1).last()).unquoted() : edits.nameOf(value.syntax());
            names.add(name);
            columns.putIfAbsent(SqlText.fold(name), value);
        }
        scope.aliases.putAll(aliases);
        // Behind a star, the expressions no longer line up with the columns.
        List<List<Operand>> knownRows = star ? List.of() : List.of(row);
        List<String> knownNames = namesAreKnown ? names : List.of();
        return new Result(columns, knownRows, knownNames);
    }

    private Result resultOf(Map<String, List<Syntax>> clauses, NameScope scope) {
        if (clauses.containsKey("values")) {
            return values(take(clauses, "values"), scope);
        }
        return selected(take(clauses, "select"), scope);
    }

    /** Skips OR REPLACE and its kin. */
    private static List<Syntax> withoutConflictClause(List<Syntax> updated) {
        if (!updated.isEmpty() && updated.get(0).is("or")) {
            return updated.stream().skip(2).toList();
        }
        return updated;
    }

    /** A subquery without an alias gets a name that no table can have. */
    private static String nameOf(Syntax table) {
        if (table.isSubquery()) {
            return "(" + table.first();
        }
        return table.word();
    }

    private Result values(List<Syntax> run, NameScope scope) {
        List<List<Operand>> rows = run.stream()
                .filter(piece -> piece.kind() == Syntax.Kind.BRACKETS)
                .flatMap(row -> expressions.rows(row, scope).stream())
                .toList();
        return new Result(Map.of(), rows, List.of());
    }

    private void assignments(List<Syntax> run, Map<String, Operand> table, NameScope scope) {
        for (List<Syntax> item : Syntax.split(run)) {
            if (item.size() < 3) {
                continue;
            }
            if (item.get(0).kind() == Syntax.Kind.BRACKETS) {
                assign(table, names(item.get(0)), expressions.rows(item.get(2), scope), Change.UPDATE);
            } else {
                Operand value = expressions.value(item.subList(2, item.size()), scope);
                assign(table, List.of(item.get(0).word()), List.of(List.of(value)), Change.UPDATE);
            }
        }
    }

    private void insert(List<Syntax> run, NameScope scope) {
        int into = indexOf(run, 0, piece -> piece.isKeyword("into"));
        int source = indexOf(run, into, piece -> piece.isKeyword("select", "values") || piece.is("with"));
        if (source == run.size() || source == into + 1) {
            return;
        }
        int upsert = source;
        while (upsert < run.size()
                && !(run.get(upsert).word().equals("conflict")
                        && run.get(upsert - 1).isKeyword("on"))) {
            upsert++;
        }
        Syntax table = run.get(into + 1);
        Syntax header = run.get(source - 1);
        Map<String, Operand> columns = tables.of(table);
        List<String> names =
                header.kind() == Syntax.Kind.CALL ? names(header.parts().get(0)) : tables.names(table.word());
        assign(columns, names, statement(run.subList(source, upsert), scope).rows(), Change.INSERT);
        scope.sources.put(header.kind() == Syntax.Kind.KEYWORD ? table.word() : header.word(), columns);
        scope.sources.put("excluded", columns);
        for (int start = upsert; start < run.size(); ) {
            int end = indexOf(run, start + 1, piece -> piece.isKeyword("set", "where", "on", "returning"));
            if (run.get(start).isKeyword("set")) {
                assignments(run.subList(start + 1, end), columns, scope);
            } else if (run.get(start).isKeyword("where")) {
                expressions.visitAll(run.subList(start + 1, end), scope);
            }
            start = end;
        }
    }

    private void assign(Map<String, Operand> table, List<String> names, List<List<Operand>> rows, Change change) {
        for (int i = 0; i < names.size(); i++) {
            Operand target = table.get(names.get(i));
            List<Operand> values = columnAt(rows, i);
            if (target != null && (change == Change.UPDATE || target.type() != Operand.Type.OTHER)) {
                expressions.bind(target.column(), values);
            }
            values.forEach(value -> expressions.assign(target, value));
        }
    }

    /** A column of a view, say, is taken for the model's column of that name. Times may be anything there. */
    Operand guess(Operand operand) {
        if (operand.type() != Operand.Type.UNKNOWN || operand.syntax().kind() != Syntax.Kind.NAME) {
            return operand;
        }
        return tables.models().stream()
                .flatMap(table -> table.columns().stream())
                .filter(column ->
                        SqlText.fold(column.name()).equals(operand.syntax().word()))
                .map(column -> Operand.of(operand.syntax(), column))
                .findFirst()
                .map(found -> found.type() == Operand.Type.TIME
                        ? new Operand(found.syntax(), operand.type(), found.column())
                        : found)
                .orElse(operand);
    }

    static List<Operand> columnAt(List<List<Operand>> rows, int index) {
        return rows.stream()
                .filter(row -> index < row.size())
                .map(row -> row.get(index))
                .toList();
    }

    private static List<String> names(Syntax brackets) {
        return Syntax.split(brackets.parts()).stream()
                .map(item -> item.get(0).word())
                .toList();
    }

    private static List<Syntax> take(Map<String, List<Syntax>> clauses, String keyword) {
        return Objects.requireNonNullElse(clauses.remove(keyword), List.of());
    }

    /** The index of the first such piece, or the run's size. */
    static int indexOf(List<Syntax> run, int from, Predicate<Syntax> wanted) {
        int index = from;
        while (index < run.size() && !wanted.test(run.get(index))) {
            index++;
        }
        return index;
    }
}
