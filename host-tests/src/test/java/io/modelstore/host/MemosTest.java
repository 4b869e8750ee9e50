package io.modelstore.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.autoconfigure.test.ModelStoreTest;
import io.modelstore.host.HostApplication.Memo;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

/** The test that docs/spring.md shows. */
@ModelStoreTest
class MemosTest {
    @Autowired
    Memos memos;

    @Test
    void savesAMemo() {
        memos.save(new Memo("Lunch?"));
        assertThat(memos.count()).isEqualTo(1);
    }
}
