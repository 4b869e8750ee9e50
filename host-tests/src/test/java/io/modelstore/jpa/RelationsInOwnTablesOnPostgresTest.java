package io.modelstore.jpa;

import io.modelstore.ModelStore;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

class RelationsInOwnTablesOnPostgresTest extends RelationsContract {

    @Override
    HibernateFile createFile(Path folder) {
        HibernateFile created = HibernateFile.onPostgres(Map.of("hibernate.hbm2ddl.auto", "none"), Firm.ENTITIES);
        ModelStore creator = created.store(SETTINGS);
        List.of(new Firm.Memo(), new Firm.Desk(), new Firm.Dept(), new Firm.Plan())
                .forEach(creator::save);
        return created;
    }
}
