package io.modelstore.store.internal.lifecycle;

import io.modelstore.internal.LossWarnings;
import java.time.Instant;
import java.time.temporal.TemporalAccessor;
import java.util.Optional;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.NoUniqueBeanDefinitionException;
import org.springframework.data.auditing.DateTimeProvider;
import org.springframework.data.domain.AuditorAware;
import org.springframework.data.util.Lazy;

/** Tells the time and who is saving. Its beans are looked up on first use, since they may need the store. */
public final class AuditSources {

    private final ListableBeanFactory beans;
    private final LossWarnings warnings;
    private final Lazy<DateTimeProvider> clock = Lazy.of(this::findClock);
    private final Lazy<AuditorAware<?>> auditors = Lazy.of(this::findAuditors);

    AuditSources(ListableBeanFactory beans, LossWarnings warnings) {
        this.beans = beans;
        this.warnings = warnings;
    }

    public Optional<TemporalAccessor> now() {
        return clock.get().getNow();
    }

    public Optional<?> auditor() {
        return auditors.get().getCurrentAuditor();
    }

    private DateTimeProvider findClock() {
        return find(DateTimeProvider.class, "the system's clock is used").orElse(() -> Optional.of(Instant.now()));
    }

    private AuditorAware<?> findAuditors() {
        AuditorAware<?> nobody = Optional::empty;
        return find(AuditorAware.class, "@CreatedBy and @LastModifiedBy are not filled in")
                .<AuditorAware<?>>map(bean -> bean)
                .orElse(nobody);
    }

    private <B> Optional<B> find(Class<B> type, String consequence) {
        try {
            return Optional.ofNullable(beans.getBeanProvider(type).getIfAvailable());
        } catch (NoUniqueBeanDefinitionException several) {
            warnings.report(
                    "several " + type.getName(),
                    "There are several " + type.getSimpleName() + " beans, so " + consequence + ". Mark one @Primary.");
            return Optional.empty();
        }
    }
}
