package io.modelstore.autoconfigure.internal.postgres;

import io.modelstore.autoconfigure.internal.DatabaseUrls;
import io.modelstore.autoconfigure.internal.diagnostics.SetUpException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Properties;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * A {@code jdbc:postgresql:} URL, taken apart. The driver and the pool put URLs into their logs and errors, so they get
 * one with no parameters, and the parameters, which may hold passwords, beside it.
 */
final class ServerAddress {

    private static final String HOST = "(?:[\\w.-]*|\\[[\\w:.%]+\\])(?::\\d{1,5})?";
    private static final String DATABASE = "[^/:@&;=]*";
    private static final Pattern WITHOUT_PARAMETERS =
            Pattern.compile(DatabaseUrls.POSTGRES + "(?://" + HOST + "(?:," + HOST + ")*/)?" + DATABASE);

    private final String url;
    private final Properties parameters = new Properties();

    /** @param origin where the URL comes from, for messages, which never repeat a URL that is wrong */
    ServerAddress(String origin, String fullUrl, @Nullable String username, @Nullable String password) {
        String[] parts = fullUrl.strip().split("\\?", 2);
        if (!WITHOUT_PARAMETERS.matcher(parts[0]).matches()) {
            throw malformed(origin);
        }
        this.url = parts[0];
        if (parts.length > 1) {
            readParameters(origin, parts[1]);
        }
        add(origin, "user", "modelstore.username", username);
        add(origin, "password", "modelstore.password", password);
    }

    private void readParameters(String origin, String query) {
        for (String parameter : StringUtils.tokenizeToStringArray(query, "&", /* trimTokens= */ false, true)) {
            String[] nameAndValue = parameter.split("=", 2);
            String value = nameAndValue.length > 1 ? nameAndValue[1] : "";
            // After a wrong separator, a password would be part of the user's name, which the server repeats.
            if (!isSecret(nameAndValue[0]) && value.toLowerCase(Locale.ROOT).contains("password=")) {
                throw malformed(origin);
            }
            try {
                parameters.setProperty(nameAndValue[0], URLDecoder.decode(value, StandardCharsets.UTF_8));
            } catch (IllegalArgumentException quotesTheValue) {
                throw malformed(origin);
            }
        }
    }

    private static boolean isSecret(String name) {
        return name.endsWith("password");
    }

    private void add(String origin, String parameter, String property, @Nullable String value) {
        if (!StringUtils.hasLength(value)) {
            return;
        }
        Object inUrl = parameters.setProperty(parameter, value);
        if (inUrl != null && !inUrl.equals(value)) {
            throw new SetUpException(
                    "The " + parameter + " in " + origin + " differs from " + property + ".", "Remove one of them.");
        }
    }

    private static SetUpException malformed(String origin) {
        return new SetUpException(
                origin + " is no address that PostgreSQL's driver can read.",
                "Write it as jdbc:postgresql://host:5432/database, with any parameters URL-encoded after a '?' and"
                        + " parted by '&'. Set the user and the password in modelstore.username and modelstore.password.");
    }

    /** It holds no secret. */
    String url() {
        return url;
    }

    Properties parameters() {
        return parameters;
    }
}
