package io.modelstore.autoconfigure;

import io.modelstore.repository.ModelRepositoryFactoryBean;
import io.modelstore.repository.internal.ModelInformation;
import io.modelstore.repository.internal.rest.ModelMappingContext;
import io.modelstore.repository.internal.rest.RestSupport;
import io.modelstore.store.internal.DefaultModelTable;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;

/** Lets Spring Data REST export the repositories. */
@AutoConfiguration
@ConditionalOnClass(
        name = {
            "org.springframework.data.rest.webmvc.json.DomainObjectReader",
            "org.springframework.hateoas.RepresentationModel"
        })
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public final class ModelStoreRestAutoConfiguration {

    ModelStoreRestAutoConfiguration() {}

    /** No candidate for injection, where an application means that of its other store. */
    @Bean(autowireCandidate = false)
    ModelMappingContext modelStoreMappingContext(ListableBeanFactory beans) {
        List<DefaultModelTable<?>> tables = new ArrayList<>();
        for (ModelRepositoryFactoryBean<?, ?, ?> repository :
                beans.getBeansOfType(ModelRepositoryFactoryBean.class).values()) {
            if (repository.getEntityInformation() instanceof ModelInformation<?, ?> information) {
                tables.add(information.table());
            }
        }
        return new ModelMappingContext(tables);
    }

    @Bean
    RestSupport modelStoreRestSupport(ListableBeanFactory beans) {
        return new RestSupport(beans);
    }
}
