package io.modelstore.repository.internal.rest;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.repository.internal.rest.JsonUpdate.Method;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.data.mapping.context.PersistentEntities;
import org.springframework.data.rest.webmvc.json.DomainObjectReader;
import org.springframework.data.rest.webmvc.mapping.Associations;
import org.springframework.util.ReflectionUtils;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * Reads PUT and PATCH requests for models with immutable or unwrapped parts. Spring Data REST's own reader changes objects
 * in place: it drops a change to a nested record, and a PUT to a record clears its links and its version.
 */
final class ModelUpdateReader extends DomainObjectReader {

    private final ModelMappingContext models;
    private final Associations associations;
    private final Map<Class<?>, Boolean> needed = new ConcurrentHashMap<>();

    ModelUpdateReader(ModelMappingContext models, PersistentEntities entities, Associations associations) {
        super(entities, associations);
        this.models = models;
        this.associations = associations;
    }

    /** Spring Data REST has no setting for its reader. False if this version does not hold it where expected. */
    boolean installIn(Object argumentResolver) {
        Field handler = ReflectionUtils.findField(argumentResolver.getClass(), "jsonPatchHandler");
        if (handler == null) {
            return false;
        }
        Field reader =
                ReflectionUtils.findField(/* clazz= */ handler.getType(), null, /* type= */ DomainObjectReader.class);
        if (reader == null || !handler.trySetAccessible() || !reader.trySetAccessible()) {
            return false;
        }
        ReflectionUtils.setField(reader, ReflectionUtils.getField(handler, argumentResolver), this);
        return true;
    }

    @Override
    public <T> T read(InputStream source, T target, ObjectMapper mapper) {
        if (!isNeededFor(target.getClass())) {
            return super.read(source, target, mapper);
        }
        return new JsonUpdate(models, associations, mapper)
                .apply(Method.PATCH, mapper.readValue(source, ObjectNode.class), target);
    }

    @Override
    public <T> T readPut(ObjectNode source, T target, ObjectMapper mapper) throws Exception {
        if (!isNeededFor(target.getClass())) {
            return super.readPut(source, target, mapper);
        }
        return new JsonUpdate(models, associations, mapper).apply(Method.PUT, source, target);
    }

    boolean isNeededFor(Class<?> type) {
        return needed.computeIfAbsent(
                type, first -> partsOf(type).stream().anyMatch(part -> part.needsCopies() || hasUnwrapped(part)));
    }

    private static boolean hasUnwrapped(ModelEntity<?> entity) {
        return entity.storedProperties().stream().anyMatch(property -> property.has(JsonUnwrapped.class));
    }

    /** The class and its subclasses, and all classes that their JSON holds rather than links to. */
    List<ModelEntity<?>> partsOf(Class<?> type) {
        List<ModelEntity<?>> parts = new ArrayList<>();
        addWithSubclasses(type, parts);
        for (int i = 0; i < parts.size(); i++) {
            for (ModelProperty property : parts.get(i)) {
                if (property.isEntity() && !associations.isLinkableAssociation(property)) {
                    addWithSubclasses(property.getActualType(), parts);
                }
            }
        }
        return parts;
    }

    private void addWithSubclasses(Class<?> type, List<ModelEntity<?>> parts) {
        for (ModelEntity<?> entity : models.getPersistentEntities()) {
            if (type.isAssignableFrom(entity.getType()) && !parts.contains(entity)) {
                parts.add(entity);
            }
        }
    }
}
