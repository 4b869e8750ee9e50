package io.modelstore.mapping.internal.json;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.jpa.Jpa;
import io.modelstore.mapping.internal.kotlin.KotlinClass;
import io.modelstore.mapping.internal.kotlin.PrimaryConstructor;
import io.modelstore.mapping.internal.kotlin.ValueClass;
import io.modelstore.mapping.internal.reflect.Creator;
import io.modelstore.mapping.internal.reflect.SuperBuilder;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/**
 * Decides, once a class, where Spring Data's conventions step in. Jackson's view comes first, so that a class which it
 * can see and build keeps its columns.
 */
final class Conventions {

    private final JsonMapper plain;
    private final ScalarCodecs scalars;
    private final Jpa jpa;
    private final Map<Class<?>, Convention> known = new ConcurrentHashMap<>();

    /** The mapper is set up as the store's, but follows no conventions. */
    Conventions(JsonMapper plain, ScalarCodecs scalars, Jpa jpa) {
        this.plain = plain;
        this.scalars = scalars;
        this.jpa = jpa;
    }

    Convention of(Class<?> type) {
        Convention convention = known.get(type);
        if (convention == null) {
            convention = isCandidate(type) ? decide(type) : Convention.NONE;
            known.put(type, convention);
        }
        return convention;
    }

    /** Whether JPA's rules say which members of the class are stored. */
    boolean followsJpa(Class<?> type) {
        return jpa.maps(type);
    }

    private boolean isCandidate(Class<?> type) {
        if (Modifier.isAbstract(type.getModifiers()) || ClassUtils.isInnerClass(type) || inheritsFromPlatform(type)) {
            return false;
        }
        boolean oneValue = ValueClass.of(type) != null || scalars.find(type) != null;
        return !oneValue && !plain.constructType(type).isContainerType();
    }

    /** The JDK's fields cannot be opened. */
    private static boolean inheritsFromPlatform(Class<?> type) {
        Class<?> level = type;
        while (!StoreIntrospector.isPlatform(level)) {
            level = level.getSuperclass();
        }
        return level == type || (level != Object.class && level != Record.class);
    }

    private Convention decide(Class<?> type) {
        if (type.isRecord()
                && KotlinClass.of(type) == null
                && Creator.markedIn(type).isEmpty()) {
            return Convention.NONE;
        }
        try {
            return decide(type, new PlainView(plain, type));
        } catch (JacksonException | IllegalArgumentException e) {
            // Its annotations or accessors conflict. Jackson says so itself, unless the class has its own serializer.
            return Convention.NONE;
        }
    }

    private Convention decide(Class<?> type, PlainView jackson) {
        if (jackson.isBuiltFromOneValue() || (followsJpa(type) && jackson.canBuild())) {
            return Convention.NONE;
        }
        Object singleton = KotlinClass.singletonOf(type);
        if (singleton != null) {
            return jackson.isCustom() ? Convention.NONE : new Convention(/* allFields= */ false, null, () -> singleton);
        }
        KotlinClass kotlin = KotlinClass.of(type);
        boolean asJacksonHasIt = jackson.canBuild() && jackson.seesState();
        if ((asJacksonHasIt && kotlin == null && Creator.markedIn(type).isEmpty()) || jackson.isCustom()) {
            return Convention.NONE;
        }
        Creator marked = markedCreator(type, jackson);
        if (kotlin != null) {
            // Its fields are chosen one by one, so that the compiler's flags make no difference to the columns.
            return new Convention(/* allFields= */ false, marked != null ? marked : primary(kotlin, jackson), null);
        }
        if (marked != null) {
            boolean takesUnseen = !marked.names().stream().allMatch(jackson::sees);
            return new Convention(!asJacksonHasIt || takesUnseen, marked, null);
        }
        if (jackson.canBuild()) {
            return new Convention(!asJacksonHasIt, null, null);
        }
        Creator allArguments = Creator.takingMostFields(type);
        SuperBuilder builder = allArguments == null ? SuperBuilder.of(type) : null;
        return new Convention(allArguments != null || builder != null, allArguments, builder);
    }

    /** The {@code @PersistenceCreator}, unless Jackson is told otherwise or it would cost a stored class a column. */
    private static @Nullable Creator markedCreator(Class<?> type, PlainView jackson) {
        List<Executable> marked = Creator.markedIn(type);
        if (marked.isEmpty() || jackson.hasAnnotatedCreator()) {
            return null;
        }
        Creator creator = marked.size() == 1 ? named(marked.get(0)) : null;
        if (creator != null && takesProperties(creator, jackson)) {
            boolean complete = !type.isRecord() || creator.names().size() == type.getRecordComponents().length;
            return complete ? creator : null;
        }
        if (jackson.canBuild()) {
            return null;
        }
        String problem = "the @PersistenceCreator of " + type.getSimpleName();
        if (marked.size() > 1) {
            throw new BadValueException(problem + " marks several constructors or factories. Keep one");
        }
        if (creator == null) {
            throw new BadValueException(problem + " has no parameter names. Compile it with -parameters");
        }
        throw new BadValueException(problem + " takes " + creator.names() + ", and not all of these are its"
                + " properties. Give each parameter the name and type of a field");
    }

    private static @Nullable Creator named(Executable member) {
        PrimaryConstructor primary = KotlinClass.asPrimary(member);
        return primary == null ? Creator.of(member) : new Creator(member, primary.names());
    }

    private static boolean takesProperties(Creator creator, PlainView jackson) {
        Class<?>[] types = creator.member().getParameterTypes();
        return IntStream.range(0, types.length)
                .allMatch(i ->
                        creator.takesField(i) || jackson.reads(creator.names().get(i), types[i]));
    }

    private static @Nullable Creator primary(KotlinClass kotlin, PlainView jackson) {
        PrimaryConstructor primary = kotlin.primary();
        if (primary == null) {
            return jackson.canBuild() ? null : Creator.takingMostFields(jackson.type());
        }
        Creator creator = new Creator(primary.constructor(), primary.names());
        if (jackson.creator() != null) {
            return creator.member().equals(jackson.creator()) ? creator : null;
        }
        // A parameter that is no property must be one that can be left out.
        boolean callable = IntStream.range(0, creator.names().size())
                .allMatch(i ->
                        creator.takesField(i) || primary.parameters().get(i).hasDefault());
        return callable || !jackson.canBuild() ? creator : null;
    }
}
