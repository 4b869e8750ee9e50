package io.modelstore.host;

import io.modelstore.failsafe.FailSafe;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
class Work {
    @Transactional
    public void inHost(Runnable work) {
        work.run();
    }

    @Transactional(readOnly = true)
    public void readingInHost(Runnable work) {
        work.run();
    }

    @FailSafe
    @Transactional("modelStoreTransactionManager")
    public void inOurs(Runnable work) {
        work.run();
    }
}
