package io.modelstore.transfer.internal.source;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A file whose rows name their values, and whose values have types of their own, as in JSON. */
public abstract class KeyedFile extends RowFile {

    protected KeyedFile(Input input, Format format, ImportSettings settings, List<String> notices) {
        super(input, format, settings, notices);
    }

    /** Hears, before the first reading, which keys are columns or properties of the destination. */
    public void expect(Predicate<String> isColumn) {}

    /** Asks, before the first reading, for {@link ExactNumbers} to be given as Jackson's raw values. */
    public void keepExactNumbers() {}

    /** The rows from the first on. The caller may change each. */
    public abstract Iterator<Map<String, Object>> rows(Progress progress);
}
