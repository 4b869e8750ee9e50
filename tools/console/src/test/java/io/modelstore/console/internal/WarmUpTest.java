package io.modelstore.console.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WarmUpTest {

    /** An error page would load none of the classes that the real page needs. */
    @Test
    void everyPageThatItAsksForIsThere() {
        assertThat(WarmUp.statuses()).containsExactly(200, 200, 200);
    }
}
