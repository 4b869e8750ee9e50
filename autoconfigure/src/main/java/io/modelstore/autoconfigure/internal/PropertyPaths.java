package io.modelstore.autoconfigure.internal;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Reads {@code ~} as the home folder, which no shell does for a properties file or for {@code --name=~/file}. */
public final class PropertyPaths {

    private static final Log LOG = LogFactory.getLog("io.modelstore");

    private PropertyPaths() {}

    /** The path that a property's value means. */
    public static String expand(String property, String value) {
        boolean startsAtHome = value.equals("~") || value.startsWith("~/") || value.startsWith("~" + File.separator);
        if (!startsAtHome) {
            return value;
        }
        Path atHome = Path.of(System.getProperty("user.home"), value.substring(1));
        // The first release took ~ for a folder's name, and made that folder. What it put there must still be found.
        Path literal = Path.of(value).toAbsolutePath();
        if (Files.exists(literal)) {
            LOG.warn(property + " stays at " + literal + ", which exists in a folder named ~. To use the home folder,"
                    + " stop the application and move it to " + atHome + ", with any -wal file beside it. To keep it"
                    + " where it is, write ./" + value + ".");
            return value;
        }
        return atHome.toString();
    }
}
