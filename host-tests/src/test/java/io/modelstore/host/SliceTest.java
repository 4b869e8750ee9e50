package io.modelstore.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.autoconfigure.test.ModelStoreTest;
import io.modelstore.host.HostApplication.Memo;
import java.nio.file.Path;
import javax.sql.DataSource;
import org.junit.jupiter.api.RepeatedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;

@ModelStoreTest(properties = "modelstore.path=target/never-touched.db")
class SliceTest {

    @Autowired
    Memos memos;

    @RepeatedTest(2)
    void eachTestStartsEmptyAndLeavesTheFileAlone(@Autowired ApplicationContext context) {
        memos.save(new Memo("rolled back"));

        assertThat(memos.count()).isEqualTo(1);
        assertThat(Path.of("target/never-touched.db")).doesNotExist();
        assertThat(context.getBeanNamesForType(Work.class)).isEmpty();
        assertThat(context.getBeanNamesForType(DataSource.class)).isEmpty();
    }
}
