package io.modelstore.store.internal.sqlite.usersql;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.json.JsonCodec;
import io.modelstore.schema.internal.TableRecords;
import io.modelstore.schema.internal.convert.ValueShape;
import io.modelstore.schema.internal.convert.ValueShapes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Keeps SQL right that reads an id as a JSON object, as {@code buyer ->> '$.value'} does. The id is stored as the value
 * it wraps, so such a path has to end one step earlier.
 */
final class IdPaths {

    private static final Pattern STEP = Pattern.compile("\\.\"([^\"]*)\"|\\.([^.\\[]+)|\\[[^]]*]");

    /**
     * What an expression gives.
     *
     * @param shape its structure
     * @param json whether it is JSON text even where the shape is a plain value
     */
    private record Document(ValueShape shape, boolean json) {}

    /**
     * A path that was followed.
     *
     * @param path without the steps into an id
     * @param shape what it ends at
     * @param intoId whether it had such steps
     */
    private record Walk(String path, ValueShape shape, boolean intoId) {}

    private final Models models;
    private final EntityType entity;
    private final @Nullable Session session;
    private final SqlEdits edits;
    /** The tables that the SQL reads, by their aliases and by their own names. */
    private final Map<String, String> tables = new LinkedHashMap<>();
    /** The calls of json_each, likewise. */
    private final Map<String, Syntax> elements = new LinkedHashMap<>();

    /** Keeps a call that names its own result from being followed for ever. */
    private final Set<Syntax> resolving = new HashSet<>();

    private IdPaths(Models models, EntityType entity, @Nullable Session session, SqlEdits edits) {
        this.models = models;
        this.entity = entity;
        this.session = session;
        this.edits = edits;
    }

    /** With no session, the SQL is a condition on the model's table. */
    static void rewrite(Models models, EntityType entity, @Nullable Session session, SqlEdits edits) {
        if (edits.tokens.stream().noneMatch(token -> token.isAnyOf("json_extract", "->", "->>"))) {
            return;
        }
        IdPaths paths = new IdPaths(models, entity, session, edits);
        if (session == null) {
            paths.tables.put(SqlText.fold(entity.table()), SqlText.fold(entity.table()));
        }
        List<Syntax> run = SyntaxParser.parse(edits.tokens);
        paths.noteSources(run);
        run.forEach(paths::visit);
    }

    private void noteSources(List<Syntax> run) {
        boolean inFrom = false;
        for (int i = 0; i < run.size(); i++) {
            Syntax piece = run.get(i);
            noteSources(piece.parts());
            if (i > 0 && inFrom && run.get(i - 1).isKeyword("from", "update", "join", ",")) {
                noteSource(piece, aliasAfter(run, i));
            }
            inFrom = piece.isKeyword("from", "update")
                    || (inFrom && !piece.isKeyword("where", "set", "order", "group", "select"));
        }
    }

    private static String aliasAfter(List<Syntax> run, int source) {
        int at = source + 1 < run.size() && run.get(source + 1).isKeyword("as") ? source + 2 : source + 1;
        boolean aliased = at < run.size() && run.get(at).kind() == Syntax.Kind.NAME;
        return run.get(aliased ? at : source).word();
    }

    private void noteSource(Syntax source, String alias) {
        if (source.kind() == Syntax.Kind.NAME) {
            tables.put(alias, source.word());
            tables.putIfAbsent(source.word(), source.word());
        } else if (source.kind() == Syntax.Kind.CALL && source.word().equals("json_each")) {
            elements.put(alias, source);
        }
    }

    private void visit(Syntax syntax) {
        syntax.parts().forEach(this::visit);
        List<Syntax> operands = operandsOfRead(syntax);
        Document document = operands.isEmpty() ? null : documentOf(operands.get(0));
        Walk walk = document == null ? null : follow(document.shape, operands.get(1));
        if (document == null || walk == null || !walk.intoId) {
            return;
        }
        Syntax source = operands.get(0);
        int path = operands.get(1).first();
        if (document.json || document.shape.wraps.isEmpty()) {
            edits.replace(path, SqlText.literal(walk.path));
            return;
        }
        // The source is the plain value already, and a text is no JSON.
        edits.replace(path, "");
        edits.replace(path - 1, "");
        if (syntax.kind() == Syntax.Kind.CALL) {
            edits.replace(syntax.first(), "");
        } else if (syntax.word().equals("->")) {
            edits.wrap(source, "json_quote(", ")");
        }
    }

    /** The document and the path of an expression that reads one value from JSON; otherwise nothing. */
    private static List<Syntax> operandsOfRead(Syntax syntax) {
        if (syntax.kind() == Syntax.Kind.BINARY && List.of("->", "->>").contains(syntax.word())) {
            return syntax.parts();
        }
        if (syntax.kind() != Syntax.Kind.CALL || !syntax.word().equals("json_extract")) {
            return List.of();
        }
        List<Syntax> inside = syntax.parts().get(0).parts();
        return inside.size() == 3 ? List.of(inside.get(0), inside.get(2)) : List.of();
    }

    private @Nullable Document documentOf(Syntax syntax) {
        if (syntax.kind() == Syntax.Kind.NAME) {
            return column(syntax);
        }
        List<Syntax> operands = operandsOfRead(syntax);
        ValueShape inner = operands.isEmpty() ? null : shapeAt(operands.get(0), operands.get(1));
        return inner == null ? null : new Document(inner, syntax.word().equals("->"));
    }

    private @Nullable ValueShape shapeAt(Syntax source, @Nullable Syntax path) {
        Document document = documentOf(source);
        if (document == null) {
            return null;
        }
        if (path == null) {
            return document.shape;
        }
        Walk walk = follow(document.shape, path);
        return walk == null ? null : walk.shape;
    }

    /** Null unless the name can mean only one thing. */
    private @Nullable Document column(Syntax name) {
        String qualifier = name.first() == name.last()
                ? null
                : SqlText.fold(edits.tokens.get(name.last() - 2).unquoted());
        List<Document> found = new ArrayList<>();
        tables.keySet().stream()
                .filter(alias -> qualifier == null || qualifier.equals(alias))
                .map(tables::get)
                .distinct()
                .forEach(table -> columnOf(table, name.word()).ifPresent(found::add));
        if (name.word().equals("value")) {
            elements.forEach((alias, call) -> {
                if (alias.equals(qualifier) || (qualifier == null && elements.size() == 1)) {
                    elementOf(call).ifPresent(found::add);
                }
            });
        }
        return found.size() == 1 ? found.get(0) : null;
    }

    private Optional<Document> elementOf(Syntax call) {
        List<Syntax> arguments = call.parts().get(0).parts();
        if (arguments.isEmpty() || !resolving.add(call)) {
            return Optional.empty();
        }
        ValueShape container = shapeAt(arguments.get(0), arguments.size() == 3 ? arguments.get(2) : null);
        resolving.remove(call);
        return Optional.ofNullable(container).map(shape -> new Document(shape.element(), /* json= */ false));
    }

    private Optional<Document> columnOf(String table, String name) {
        for (EntityType reachable : entity.reachable()) {
            if (SqlText.fold(reachable.table()).equals(table)) {
                return reachable
                        .slots()
                        .filter(slot -> slot.kind() == PropertyMapping.Kind.VALUE)
                        .filter(slot -> SqlText.fold(
                                        reachable.columns().get(slot.column()).name())
                                .equals(name))
                        .findFirst()
                        .map(this::documentIn);
            }
        }
        if (session == null) {
            return Optional.empty();
        }
        return TableRecords.fieldsOf(session, table)
                .filter(field -> SqlText.fold(field.name()).equals(name))
                .findFirst()
                .map(field -> new Document(ValueShape.fromJson(field.shape()), field.json()));
    }

    private Document documentIn(PropertyMapping slot) {
        boolean json = requireNonNull(slot.codec()).kind().equals(JsonCodec.KIND);
        return new Document(new ValueShapes(models).of(slot.property()), json);
    }

    /** Null if the path is no literal, or leads to nothing that the shape knows. */
    private @Nullable Walk follow(ValueShape start, Syntax literal) {
        String path = pathIn(literal);
        if (path == null) {
            return null;
        }
        ValueShape shape = start;
        StringBuilder kept = new StringBuilder("$");
        List<String> intoId = new ArrayList<>();
        Matcher step = STEP.matcher(path);
        for (int at = 1; at < path.length(); at = step.end()) {
            if (!step.region(at, path.length()).lookingAt()) {
                return null;
            }
            String member = step.group(1) == null ? step.group(2) : step.group(1);
            if (shape.wraps.isEmpty()) {
                shape = shape.inside(member);
                kept.append(step.group());
            } else {
                intoId.add(String.valueOf(member));
            }
        }
        if (!intoId.isEmpty() && !intoId.equals(shape.wraps)) {
            return null;
        }
        return new Walk(kept.toString(), shape, !intoId.isEmpty());
    }

    /** The operators also take a bare name or index. */
    private @Nullable String pathIn(Syntax literal) {
        SqlToken token = edits.tokens.get(literal.first());
        if (literal.kind() != Syntax.Kind.LITERAL) {
            return null;
        }
        if (token.kind() != SqlToken.Kind.STRING) {
            return "$[" + token.text() + "]";
        }
        String text = token.text()
                .substring(1, Math.max(1, token.text().length() - 1))
                .replace("''", "'");
        return text.startsWith("$") ? text : "$." + text;
    }
}
