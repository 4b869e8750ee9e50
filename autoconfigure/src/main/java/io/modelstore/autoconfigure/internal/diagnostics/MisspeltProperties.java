package io.modelstore.autoconfigure.internal.diagnostics;

import io.modelstore.internal.Suggestions;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;

/**
 * Finds properties that bind to nothing but look like one of ours. Other unknown names under the prefix pass in silence:
 * they may be the application's own, or variables that a container platform derives from a service's name.
 */
final class MisspeltProperties {

    private static final String PATH = "modelstore.path";
    private static final String URL = "modelstore.url";

    /** The properties that say where the data is. */
    static final Set<String> PLACES = Set.of(PATH, URL, "modelstore.data-source", "modelstore.connection-details");

    private static final String PREFIX = "modelstore";
    private static final Set<String> OTHER_WORDS_FOR_PATH =
            Set.of("file", "filename", "filepath", "location", "database", "databasepath", "db", "dbpath", "dbfile");
    private static final Set<String> OTHER_WORDS_FOR_URL = Set.of("jdbcurl", "datasourceurl", "databaseurl", "dburl");

    /** By their letters after the prefix, which all of Boot's spellings of a name share. */
    private final Map<String, ConfigurationPropertyName> known = new LinkedHashMap<>();

    /** The names that have entries of any name below them. The console's module binds its own. */
    private final List<ConfigurationPropertyName> open =
            new ArrayList<>(List.of(ConfigurationPropertyName.of("modelstore.console")));

    MisspeltProperties(Class<? extends Record> properties) {
        learn(ConfigurationPropertyName.of(PREFIX), properties);
    }

    private void learn(ConfigurationPropertyName parent, Class<?> group) {
        for (RecordComponent component : group.getRecordComponents()) {
            ConfigurationPropertyName name = parent.append(DataObjectPropertyName.toDashedForm(component.getName()));
            Class<?> type = component.getType();
            if (type.isRecord()) {
                learn(name, type);
                continue;
            }
            known.put(letters(name).substring(PREFIX.length()), name);
            if (type == Map.class || type == List.class) {
                open.add(name);
            }
        }
    }

    /** Each such name, with the one that was probably meant. */
    Map<String, String> findIn(Environment environment) {
        Map<String, String> found = new LinkedHashMap<>();
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource names) {
                for (ConfigurationPropertyName name : names) {
                    meantBy(name, source).ifPresent(meant -> found.put(name.toString(), meant));
                }
            }
        }
        return found;
    }

    private Optional<String> meantBy(ConfigurationPropertyName name, ConfigurationPropertySource source) {
        if (open.stream().anyMatch(parent -> parent.isAncestorOf(name))) {
            return Optional.empty();
        }
        String letters = letters(name).replaceFirst("^spring(data)?", "");
        if (!letters.startsWith(PREFIX)) {
            boolean nearPath = Suggestions.distance(letters, PREFIX + "path") <= 2;
            return nearPath ? Optional.of(PATH) : Optional.empty();
        }
        String rest = letters.substring(PREFIX.length());
        ConfigurationPropertyName same = known.get(rest);
        if (same != null) {
            // MODELSTORE_BUSY_TIMEOUT binds as a variable, but modelstore.busy.timeout in a file does not.
            boolean binds = source.getConfigurationProperty(same) != null;
            return binds ? Optional.empty() : Optional.of(same.toString());
        }
        if (OTHER_WORDS_FOR_PATH.contains(rest)) {
            return Optional.of(PATH);
        }
        if (OTHER_WORDS_FOR_URL.contains(rest)) {
            return Optional.of(URL);
        }
        return nearest(rest).or(() -> nearestParentOf(name));
    }

    private Optional<String> nearest(String letters) {
        return Suggestions.nearest(letters, known.keySet()).map(known::get).map(Object::toString);
    }

    /** For an entry of a misspelt map or list, such as modelstore.pragma.cache_size. */
    private Optional<String> nearestParentOf(ConfigurationPropertyName name) {
        if (name.getNumberOfElements() < 3 || !letters(name.chop(1)).equals(PREFIX)) {
            return Optional.empty();
        }
        return nearest(letters(name.chop(2).subName(1)))
                .filter(parent -> open.contains(ConfigurationPropertyName.of(parent)));
    }

    private static String letters(ConfigurationPropertyName name) {
        return name.toString().toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }
}
