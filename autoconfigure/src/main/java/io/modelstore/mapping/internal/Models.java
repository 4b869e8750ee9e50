package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.Ref;
import io.modelstore.TableMapping;
import io.modelstore.ValueConverter;
import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.ModelMapperCustomizer;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.BeanShapes;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.id.IdClasses;
import io.modelstore.mapping.internal.id.IdForm;
import io.modelstore.mapping.internal.id.IdKeys;
import io.modelstore.mapping.internal.id.IdModule;
import io.modelstore.mapping.internal.id.IdUses;
import io.modelstore.mapping.internal.id.WrapperCodec;
import io.modelstore.mapping.internal.jpa.Jpa;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;

/** The mapping of one store: which tables, columns and codecs its types have. */
public final class Models {

    private final BeanShapes shapes;
    private final Codecs codecs;
    private final IdKeys idKeys = new IdKeys(this::shapes, this::idClasses, type -> codecs().forType(type));
    private final IdUses idUses;
    private final TableClaims claims = new TableClaims();
    private final int maxDepth;
    private final LossWarnings warnings;

    public Models(
            List<ModelMapperCustomizer> customizers,
            List<ValueConverter<?>> converters,
            int maxDepth,
            Jpa jpa,
            IdForm idForm,
            LossWarnings warnings) {
        this.warnings = warnings;
        // The application's customizers come later, so that its own serializers win.
        List<ModelMapperCustomizer> withIds = new ArrayList<>(customizers);
        withIds.add(0, builder -> builder.addModule(new IdModule(this::idClasses, idKeys)));
        this.shapes = new BeanShapes(withIds, converters, maxDepth, jpa, warnings);
        this.codecs = new Codecs(shapes, idForm);
        this.idUses = new IdUses(shapes, codecs.wrappers(), codecs.idClasses());
        this.maxDepth = maxDepth;
    }

    /** Works out a type's table and those it leads to, and claims them. */
    public EntityType resolve(TableMapping<?> mapping) {
        EntityType entity = resolve(mapping, LegacyFormats.NATIVE);
        entity.reachable().forEach(this::noteIdUses);
        claims.claim(entity);
        return entity;
    }

    private void noteIdUses(EntityType entity) {
        idUses.noteModel(entity.type(), entity.id().property().type());
        entity.slots()
                .filter(slot ->
                        slot.kind() == PropertyMapping.Kind.VALUE || slot.kind() == PropertyMapping.Kind.RELATION)
                .filter(slot -> !TableRequests.isMadeBy(slot.property()))
                .filter(slot -> !entity.mapping().nested().containsKey(slot.path()))
                .forEach(slot -> idUses.noteProperty(
                        entity.name() + "." + slot.path(), slot.property().type()));
    }

    /** The same, with codecs that suit the tables which we did not create. */
    public EntityType resolve(TableMapping<?> mapping, LegacyFormats formats) {
        return new EntityResolver(shapes, codecs, formats).resolveRoot(mapping);
    }

    /** Whether a class that this store has met so far uses the table. */
    public boolean isClaimed(String table) {
        return claims.isClaimed(table);
    }

    /** The declared concrete subtypes by name; empty if the type is not polymorphic. */
    public Map<String, JavaType> subtypesOf(JavaType type) {
        return Hierarchy.subtypesOf(shapes, type);
    }

    public BeanShapes shapes() {
        return shapes;
    }

    public Jpa jpa() {
        return shapes.jpa();
    }

    public Codecs codecs() {
        return codecs;
    }

    public IdClasses idClasses() {
        return codecs.idClasses();
    }

    public IdKeys idKeys() {
        return idKeys;
    }

    /** The type of a model's id, or null if the type is no model. */
    public @Nullable JavaType idTypeOf(JavaType model) {
        Hierarchy hierarchy = Hierarchy.of(shapes, model, null);
        if (hierarchy == null) {
            return null;
        }
        BeanShape anyMember = hierarchy.members().values().iterator().next();
        return requireNonNull(Hierarchy.idOf(anyMember, null)).type();
    }

    public LossWarnings warnings() {
        return warnings;
    }

    public int maxDepth() {
        return maxDepth;
    }

    /** A query parameter in stored form, going by its own class. A model or a Ref stands for its id. */
    public @Nullable Object encode(@Nullable Object value) {
        if (value == null) {
            return null;
        }
        if (value instanceof Ref<?> ref) {
            return encode(ref.id());
        }
        if (value instanceof Optional<?> optional) {
            return encode(optional.orElse(null));
        }
        JavaType type = shapes.json().mapper().constructType(value.getClass());
        Property id = idPropertyOf(type);
        if (id == null) {
            return codecs.forType(type).encode(value);
        }
        return encode(id.get(value));
    }

    /** What a parameter stands for in a column of plain values: the id of a model or a Ref, and the value in a wrapper. */
    public @Nullable Object plainValueOf(Object parameter) {
        if (parameter instanceof Ref<?> ref) {
            return plainValueOf(ref.id());
        }
        if (Scalars.of(parameter.getClass()) != null) {
            return parameter;
        }
        JavaType type = shapes.json().mapper().constructType(parameter.getClass());
        Property idProperty = idPropertyOf(type);
        if (idProperty != null) {
            Object id = idProperty.get(parameter);
            return id == null ? null : plainValueOf(id);
        }
        WrapperCodec wrapper = codecs.wrappers().find(type);
        return wrapper == null ? parameter : wrapper.plainValueOf(parameter);
    }

    /** Whether the type is a model, even if some property stores it inline. */
    public boolean hasId(JavaType type) {
        return idPropertyOf(type) != null;
    }

    private @Nullable Property idPropertyOf(JavaType type) {
        BeanShape shape = shapes.find(type);
        if (shape == null || idClasses().isIdType(type)) {
            return null;
        }
        return Hierarchy.idOf(shape, null);
    }
}
