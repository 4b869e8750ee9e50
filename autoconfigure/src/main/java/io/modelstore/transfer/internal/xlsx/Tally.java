package io.modelstore.transfer.internal.xlsx;

import java.util.List;
import java.util.function.Supplier;

/** Counts the places in a sheet that deserve the same notice, and remembers the first. */
final class Tally {

    private long count;
    private String first = "";

    void add(Supplier<String> place) {
        if (count++ == 0) {
            first = place.get();
        }
    }

    /** Adds the notice, with the places where it has {@code %s}, unless there are none. */
    void report(List<String> notices, String notice) {
        if (count > 0) {
            String places = count == 1 ? first : first + " and " + (count - 1) + " more";
            notices.add(notice.replace("%s", places));
        }
    }
}
