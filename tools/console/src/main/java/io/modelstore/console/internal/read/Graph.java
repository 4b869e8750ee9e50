package io.modelstore.console.internal.read;

import java.util.ArrayList;
import java.util.List;

/**
 * A row and the rows around it, as its page shows them. {@link GraphReader} fills the parts in, level by level.
 *
 * @param entries the row's own values, with a model's references and collections in them
 * @param referrers the other rows that refer to it
 */
public record Graph(List<Entry> entries, List<Group> referrers) {

    /** One value of a row. It shows its cell, unless it is a collection that was read. */
    static final class Entry {

        final String column;
        final Cell cell;

        // Lists of at most one, since a template that finds null looks in the entries around this one.
        final List<Target> targets = new ArrayList<>();
        final List<Group> contents = new ArrayList<>();

        Entry(String column, Cell cell) {
            this.column = column;
            this.cell = cell;
        }

        boolean isPlain() {
            return targets.isEmpty() && contents.isEmpty();
        }
    }

    /** The model that a reference leads to. */
    record Target(String table, boolean unfolded, List<Entry> entries) {}

    /** One row of a group, under its place or map key. It has no address and no entries if it is a null element. */
    record Line(String lead, String href, List<Entry> entries) {}

    /** The first rows of a relation. */
    static final class Group {

        final String table;
        final String name;
        final String href;
        final List<String> headings = new ArrayList<>();
        final List<Line> lines = new ArrayList<>();
        String count = "";
        boolean hasMore;

        Group(String table, String name, String href) {
            this.table = table;
            this.name = name;
            this.href = href;
        }

        int width() {
            return headings.size();
        }
    }
}
