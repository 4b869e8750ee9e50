package io.modelstore.host;

import io.modelstore.database.Database;

class MemoCountsImpl implements MemoCounts {

    private final Database database;

    MemoCountsImpl(Database database) {
        this.database = database;
    }

    @Override
    public long letters() {
        return (Long) database.query("select coalesce(sum(length(text)), 0) as n from Memo")
                .get(0)
                .get("n");
    }
}
