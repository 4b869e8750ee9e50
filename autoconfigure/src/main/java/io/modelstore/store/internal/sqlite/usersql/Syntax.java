package io.modelstore.store.internal.sqlite.usersql;

import java.util.ArrayList;
import java.util.List;

/**
 * A piece of a user's SQL. Only expressions have a structure; a clause is a flat run of keywords and expressions.
 *
 * @param kind what sort of piece it is
 * @param first the index of its first token
 * @param last the index of its last token
 * @param word its keyword, operator or unqualified name, in lower case
 * @param parts its operands, or what stands inside it
 */
record Syntax(Kind kind, int first, int last, String word, List<Syntax> parts) {

    enum Kind {
        KEYWORD,
        NAME,
        LITERAL,
        PARAMETER,
        BRACKETS,
        CALL,
        CASE,
        UNARY,
        BINARY,
        COMPARISON
    }

    boolean is(String... words) {
        return (kind == Kind.KEYWORD || (kind == Kind.NAME && first == last))
                && List.of(words).contains(word);
    }

    boolean isKeyword(String... words) {
        return kind == Kind.KEYWORD && is(words);
    }

    boolean isSubquery() {
        return kind == Kind.BRACKETS && !parts.isEmpty() && parts.get(0).is("select", "with", "values");
    }

    boolean encloses(Syntax other) {
        return first <= other.first && other.last <= last;
    }

    /** Cuts a run at its commas. */
    static List<List<Syntax>> split(List<Syntax> run) {
        List<List<Syntax>> items = new ArrayList<>();
        int start = 0;
        for (int i = 0; i <= run.size(); i++) {
            if (i == run.size() || run.get(i).isKeyword(",")) {
                if (i > start) {
                    items.add(run.subList(start, i));
                }
                start = i + 1;
            }
        }
        return items;
    }

    /** The pieces behind a leading DISTINCT or ALL. */
    static List<Syntax> withoutQuantifier(List<Syntax> run) {
        if (!run.isEmpty() && run.get(0).isKeyword("distinct", "all")) {
            return run.subList(1, run.size());
        }
        return run;
    }
}
