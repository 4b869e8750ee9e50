package io.modelstore.console.internal.alter;

import static io.modelstore.database.Database.quoteName;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.database.IndexDefinition;
import io.modelstore.database.IndexInfo;
import io.modelstore.database.SearchOptions;
import io.modelstore.database.internal.search.FullText;
import java.util.List;
import java.util.Set;

/** Adds and drops indexes, ordinary and full-text. */
final class IndexChanges {

    /** The ways to find words, by the name of their tokenizer. The first is the default. */
    static final List<String> TOKENIZERS = List.of("unicode61", "porter", "trigram");

    private IndexChanges() {}

    static Change add(Subject subject, Link form) {
        List<String> columns = subject.chosenColumns(form);
        boolean isUnique = !form.get("unique").isEmpty();
        IndexDefinition index = new IndexDefinition(columns, Set.of(), isUnique, "");
        return new SimpleChange(
                "Add " + (isUnique ? "a unique" : "an") + " index to " + subject.name + " on "
                        + String.join(", ", columns),
                findings -> {
                    if (isUnique) {
                        findings.requireUnique(
                                columns, columns.stream().map(Findings::value).toList());
                    }
                },
                database -> database.table(subject.name).createIndex(index));
    }

    static Change drop(Subject subject, Link form) {
        IndexInfo index = Subject.at(subject.droppableIndexes(), form.get("index"));
        return new SimpleChange(
                "Drop the index " + index.name() + " of " + subject.name,
                findings -> {
                    findings.loss("The index " + index.name() + " is dropped.");
                    if (index.unique()) {
                        findings.loss("Rows may then share the values that it keeps unique.");
                    }
                },
                database -> database.execute("DROP INDEX " + quoteName(index.name())));
    }

    static Change addSearch(Subject subject, Link form) {
        List<String> columns = subject.chosenColumns(form);
        SearchOptions options = new SearchOptions().replace().tokenizer(Subject.at(TOKENIZERS, form.get("words")));
        return new SimpleChange(
                "Index " + String.join(", ", columns) + " of " + subject.name + " for search",
                findings -> subject.search.ifPresent(present -> findings.loss(label(present) + " is replaced.")),
                database -> database.table(subject.name).searchIndex().enable(options, columns.toArray(String[]::new)));
    }

    static Change dropSearch(Subject subject) {
        FullText search = subject.search.orElseThrow(() -> new Refusal(400, subject.name + " has no search index."));
        return new SimpleChange(
                "Drop the search index of " + subject.name,
                findings -> findings.loss(label(search) + " is dropped. The rows stay."),
                database -> database.table(subject.name).searchIndex().disable());
    }

    private static String label(FullText search) {
        return "The search index " + search.name() + ", on " + String.join(", ", search.columns()) + ",";
    }
}
