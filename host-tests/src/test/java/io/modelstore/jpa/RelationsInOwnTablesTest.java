package io.modelstore.jpa;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.jpa.Firm.Dept;
import io.modelstore.jpa.Firm.Desk;
import io.modelstore.jpa.Firm.Memo;
import io.modelstore.jpa.Firm.Plan;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RelationsInOwnTablesTest extends RelationsContract {

    @Override
    HibernateFile createFile(Path folder) {
        HibernateFile created = new HibernateFile(folder, Map.of("hibernate.hbm2ddl.auto", "none"), Firm.ENTITIES);
        ModelStore creator = created.store(SETTINGS);
        // The children come first, so that their tables have to gain the columns that point back.
        List.of(new Memo(), new Desk(), new Dept(), new Plan()).forEach(creator::save);
        return created;
    }

    @Test
    void theTablesAndColumnsHaveTheNamesThatHibernateGives(@TempDir Path other) {
        try (HibernateFile hibernates = new HibernateFile(other, Firm.ENTITIES)) {
            assertThat(columnsIn(file)).isEqualTo(columnsIn(hibernates)).contains("plans_booked_desks.work_plan_id");
        }
    }

    private static List<String> columnsIn(HibernateFile file) {
        return file.jdbc().queryForList("""
        select t.name || '.' || c.name from sqlite_schema t, pragma_table_info(t.name) c
        where t.type = 'table' and t.name not glob '_modelstore*' and t.name not glob 'sqlite*' order by 1""", String.class);
    }
}
