package io.modelstore.mapping.internal.bean;

import static java.util.stream.Collectors.joining;

import io.modelstore.internal.LossWarnings;
import io.modelstore.mapping.internal.json.StoreIntrospector;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import tools.jackson.databind.util.ClassUtil;

/** Warns of the annotations in Jackson 2's databind package, which look like Jackson 3's but mean nothing to it. */
final class JacksonTwoAnnotations {

    private static final Log LOG = LogFactory.getLog("io.modelstore.mapping");

    private static final String OLD_PACKAGE = "com.fasterxml.jackson.databind.annotation.";
    private static final String NEW_PACKAGE = "tools.jackson.databind.annotation.";
    private static final List<String> NAMES = List.of("JsonSerialize", "JsonDeserialize", "JsonNaming");
    private static final List<String> HANDLERS =
            List.of("using", "contentUsing", "keyUsing", "converter", "contentConverter");

    private record Use(String name, AnnotatedElement place, MergedAnnotation<Annotation> annotation) {}

    private final LossWarnings warnings;
    private final Set<Class<?>> noted = ConcurrentHashMap.newKeySet();

    JacksonTwoAnnotations(LossWarnings warnings) {
        this.warnings = warnings;
    }

    /** Reports the class and its supertypes, each once. */
    void report(Class<?> type) {
        for (Class<?> level : ClassUtil.findRawSuperTypes(type, Object.class, /* addClassItself= */ true)) {
            if (!StoreIntrospector.isPlatform(level)) {
                reportOwn(level);
            }
        }
    }

    private void reportOwn(Class<?> type) {
        List<Use> uses = placesIn(type).flatMap(JacksonTwoAnnotations::usesOn).toList();
        if (uses.isEmpty()) {
            return;
        }
        String message = type.getName() + " has annotations of Jackson 2, which the store ignores: "
                + uses.stream().map(JacksonTwoAnnotations::describe).distinct().collect(joining(", "))
                + ". Import them from tools.jackson.databind.annotation, or add Jackson 3's beside them; for Lombok's"
                + " @Jacksonized, set lombok.jacksonized.jacksonVersion += 3. If rows are stored already, that may"
                + " change their columns or values.";
        if (uses.stream().anyMatch(JacksonTwoAnnotations::namesCodeToRead)) {
            warnings.report("Jackson 2 " + type.getName(), message);
        } else if (noted.add(type)) {
            LOG.warn(message);
        }
    }

    private static Stream<AnnotatedElement> placesIn(Class<?> type) {
        List<AnnotatedElement> places = new ArrayList<>(List.of(type));
        places.addAll(List.of(type.getDeclaredFields()));
        Stream.<Executable[]>of(type.getDeclaredMethods(), type.getDeclaredConstructors())
                .flatMap(Arrays::stream)
                .forEach(member -> {
                    places.add(member);
                    places.addAll(List.of(member.getParameters()));
                });
        return places.stream();
    }

    /** Also finds one inside a bundle of annotations. One with its Jackson 3 twin beside it is no mistake. */
    private static Stream<Use> usesOn(AnnotatedElement place) {
        Annotation[] declared = place.getDeclaredAnnotations();
        if (declared.length == 0) {
            return Stream.empty();
        }
        MergedAnnotations all = MergedAnnotations.from(declared);
        return NAMES.stream()
                .filter(name -> all.isPresent(OLD_PACKAGE + name) && !all.isPresent(NEW_PACKAGE + name))
                .map(name -> new Use(name, place, all.get(OLD_PACKAGE + name)));
    }

    /**
     * A deserializer belongs to a stored form that the store would not keep to, such as an encrypted one. Names, a
     * builder and a lone serializer, which shapes JSON for the web, cost nothing.
     */
    private static boolean namesCodeToRead(Use use) {
        return use.name().equals("JsonDeserialize") && HANDLERS.stream().anyMatch(use.annotation()::hasNonDefaultValue);
    }

    private static String describe(Use use) {
        String annotation = "@" + use.name() + " on ";
        if (use.place() instanceof Parameter parameter) {
            return annotation + (parameter.isNamePresent() ? parameter.getName() : "a parameter");
        }
        return annotation + (use.place() instanceof Member member ? member.getName() : "the class");
    }
}
