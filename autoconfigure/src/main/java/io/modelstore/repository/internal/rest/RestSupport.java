package io.modelstore.repository.internal.rest;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.store.internal.DefaultModelTable;
import java.util.Optional;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.mapping.context.PersistentEntities;
import org.springframework.data.repository.support.Repositories;
import org.springframework.data.rest.core.config.RepositoryRestConfiguration;
import org.springframework.data.rest.core.mapping.ResourceMappings;
import org.springframework.data.rest.webmvc.mapping.Associations;
import org.springframework.data.rest.webmvc.spi.BackendIdConverter;

/** Fits Spring Data REST to the exported models at start-up, and refuses those that it would serve wrongly. */
public final class RestSupport implements SmartInitializingSingleton {

    private static final String ARGUMENT_RESOLVER = "persistentEntityArgumentResolver";

    private final ListableBeanFactory beans;

    public RestSupport(ListableBeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public void afterSingletonsInstantiated() {
        Associations associations = beans.getBeanProvider(Associations.class).getIfUnique();
        if (associations == null) {
            // Spring Data REST is on the class path, but is turned off.
            return;
        }
        ModelMappingContext models = beans.getBean(ModelMappingContext.class);
        ModelUpdateReader reader = new ModelUpdateReader(models, beans.getBean(PersistentEntities.class), associations);
        boolean installed = beans.containsBean(ARGUMENT_RESOLVER) && reader.installIn(beans.getBean(ARGUMENT_RESOLVER));
        ResourceMappings resources = associations.getMappings();
        for (DefaultModelTable<?> table : models.tables()) {
            Class<?> type = table.type();
            if (!resources.exportsMappingFor(type)) {
                continue;
            }
            requireAddressableId(type, models.getRequiredPersistentEntity(type));
            if (reader.isNeededFor(type) && !installed) {
                throw refusal(type, "this version of it would drop changes to immutable objects. Use mutable classes");
            }
            for (ModelEntity<?> part : reader.partsOf(type)) {
                requireLinkable(type, part, resources);
                if (reader.isNeededFor(type)) {
                    requireDeclaredProperties(type, part);
                }
            }
        }
    }

    private void requireAddressableId(Class<?> type, ModelEntity<?> entity) {
        ModelProperty id = entity.getIdProperty();
        if (id == null) {
            throw refusal(type, "it has no field for its id. Export a repository for each subtype instead");
        }
        boolean plain = Scalars.of(id.getType()) != null || id.getType().isEnum();
        if (!plain && !hasOwnAddresses(type)) {
            throw refusal(
                    type,
                    "its id is a " + id.getType().getSimpleName() + ", which has no form in a URL. Make that"
                            + " Serializable and declare a BackendIdConverter bean for it");
        }
    }

    private boolean hasOwnAddresses(Class<?> type) {
        return beans.getBeanProvider(BackendIdConverter.class).stream().anyMatch(converter -> converter.supports(type))
                || beans
                        .getBean(RepositoryRestConfiguration.class)
                        .getEntityLookups(beans.getBean(Repositories.class))
                        .stream()
                        .anyMatch(lookup -> lookup.supports(type));
    }

    /** It would show such a model in place and without its id, so that a PUT would make a second one. */
    private static void requireLinkable(Class<?> type, ModelEntity<?> part, ResourceMappings resources) {
        for (Property property : part.storedProperties()) {
            boolean optionalResource = property.type().hasRawClass(Optional.class)
                    && resources.exportsMappingFor(
                            property.type().containedTypeOrUnknown(0).getRawClass());
            if (optionalResource) {
                throw refusal(
                        type,
                        nameOf(part, property) + " is an Optional, which it cannot link. Declare the model's own type");
            }
        }
    }

    private static void requireDeclaredProperties(Class<?> type, ModelEntity<?> part) {
        for (Property property : part.storedProperties()) {
            if (property.has(JsonAnyGetter.class)) {
                throw refusal(
                        type, "an update cannot reach " + nameOf(part, property) + ". Make it a plain Map property");
            }
        }
    }

    private static String nameOf(ModelEntity<?> owner, Property property) {
        return owner.getType().getSimpleName() + "." + property.javaName();
    }

    private static InvalidDataAccessApiUsageException refusal(Class<?> type, String reason) {
        return new InvalidDataAccessApiUsageException("Spring Data REST cannot export " + type.getSimpleName() + ": "
                + reason + ", or mark its repository @RepositoryRestResource(exported = false).");
    }
}
