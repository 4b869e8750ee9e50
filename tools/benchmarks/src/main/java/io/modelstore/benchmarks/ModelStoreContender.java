package io.modelstore.benchmarks;

import io.modelstore.ModelStore;
import io.modelstore.autoconfigure.ModelStoreAutoConfiguration;
import io.modelstore.autoconfigure.ModelStoreTransactionAutoConfiguration;
import io.modelstore.benchmarks.Data.Member;
import io.modelstore.repository.EnableModelRepositories;
import io.modelstore.repository.ModelRepository;
import java.util.List;
import java.util.Optional;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** ModelStore as its auto-configuration sets it up, with default settings. */
final class ModelStoreContender implements Contender {

    interface Members extends ModelRepository<Member, Long> {
        List<Member> findByCity(String city);
    }

    @ImportAutoConfiguration({ModelStoreAutoConfiguration.class, ModelStoreTransactionAutoConfiguration.class})
    @EnableModelRepositories(
            considerNestedRepositories = true,
            includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Members.class))
    static class Setup {}

    final ModelStore store;
    private final ConfigurableApplicationContext context;
    private final Members members;
    private final TransactionTemplate transaction;

    ModelStoreContender(Storage storage) {
        this.context = Workspace.start(Setup.class, storage);
        this.store = context.getBean(ModelStore.class);
        this.members = context.getBean(Members.class);
        this.transaction = new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
    }

    @Override
    public void saveMembers(List<?> all) {
        store.saveAll(all);
    }

    @Override
    public void saveMember(Object member) {
        members.save((Member) member);
    }

    @Override
    public List<?> findMembers() {
        return members.findAll();
    }

    @Override
    public Optional<?> findMember(long id) {
        return members.findById(id);
    }

    @Override
    public List<?> findMembersIn(String city) {
        return members.findByCity(city);
    }

    @Override
    public void growOlder(long id) {
        transaction.executeWithoutResult(
                status -> members.save(Data.older(members.findById(id).orElseThrow())));
    }

    @Override
    public void saveCars(List<?> cars) {
        store.saveAll(cars);
    }

    @Override
    public List<?> findCars() {
        return store.findAll(Data.Car.class);
    }

    @Override
    public List<?> findInvoices() {
        return store.findAll(Chinook.Invoice.class);
    }

    @Override
    public void close() {
        context.close();
    }
}
