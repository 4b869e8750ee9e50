package io.modelstore.jpa;

import java.util.Map;

import java.nio.file.Path;

class RelationsInHibernateTablesOnPostgresTest extends RelationsContract {

    @Override
    HibernateFile createFile(Path folder) {
        return HibernateFile.onPostgres(Map.of(), Firm.ENTITIES);
    }
}
