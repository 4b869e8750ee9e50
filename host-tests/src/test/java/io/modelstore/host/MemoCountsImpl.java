package io.modelstore.host;

import io.modelstore.database.Database;
import org.springframework.beans.factory.ObjectProvider;

class MemoCountsImpl implements MemoCounts {

    /** The application also starts on PostgreSQL, which has none. */
    private final ObjectProvider<Database> database;

    MemoCountsImpl(ObjectProvider<Database> database) {
        this.database = database;
    }

    @Override
    public long letters() {
        return (Long) database.getObject()
                .query("select coalesce(sum(length(text)), 0) as n from Memo")
                .get(0)
                .get("n");
    }
}
