package io.modelstore.cli;

import io.modelstore.database.internal.write.ImportedRows;
import java.util.Iterator;
import java.util.Map;
import java.util.stream.Stream;

/** Rows that the command makes itself, to be read once and written with the checks of an import. */
record StreamedRows(Stream<Map<String, ?>> rows, Terminal terminal) implements Iterable<Map<String, ?>>, ImportedRows {

    @Override
    public Iterator<Map<String, ?>> iterator() {
        return rows.iterator();
    }

    @Override
    public void notice(String sentence) {
        terminal.note(sentence);
    }

    @Override
    public boolean isEmptyOnPurpose() {
        return false;
    }
}
