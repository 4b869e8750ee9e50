package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.support.ui.WebDriverWait;

/**
 * One headless Chromium for a test class. Each test starts on the console's first page, in a light desktop window.
 * With {@code -Dmodelstore.test.screenshots=FOLDER}, the pages that tests {@linkplain #checkLooks check} are kept there.
 */
abstract class BrowserFixture extends ConsoleFixture {

    static final int DESKTOP = 1300;
    static final int PHONE = 390;

    private static final int WINDOW_HEIGHT = 900;
    private static final int TALLEST_SCREENSHOT = 1800;
    private static final int MOST_TAB_STOPS = 400;

    static ChromeDriver browser;

    @BeforeAll
    static void startBrowser() {
        File driver = onPath("chromedriver");
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments("--headless", "--disable-dev-shm-usage", "--hide-scrollbars")
                .addArguments("--disable-background-networking", "--disable-component-update", "--disable-quic");
        if (System.getProperty("user.name").equals("root")) {
            // Chromium refuses to start as root otherwise.
            options.addArguments("--no-sandbox");
        }
        browser = new ChromeDriver(
                new ChromeDriverService.Builder().usingDriverExecutable(driver).build(), options);
    }

    private static File onPath(String name) {
        Optional<File> program = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(each -> new File(each, name))
                .filter(File::canExecute)
                .findFirst();
        Assumptions.assumeTrue(
                program.isPresent() || Boolean.getBoolean("modelstore.test.strict"), name + " is not installed");
        return program.orElseThrow();
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.quit();
            browser = null;
        }
    }

    @BeforeEach
    void visitFirstPage() {
        resize(DESKTOP, WINDOW_HEIGHT);
        darkMode(false);
        // The first diagram is ready only when its library has loaded.
        new WebDriverWait(browser, Duration.ofSeconds(60)).until(driver -> {
            visit("./");
            return findAll("#pending").isEmpty();
        });
    }

    void visit(Object link) {
        browser.get(console.url().resolve(link.toString()).toString());
    }

    static WebElement find(String selector) {
        return browser.findElement(By.cssSelector(selector));
    }

    static List<WebElement> findAll(String selector) {
        return browser.findElements(By.cssSelector(selector));
    }

    static String text(String selector) {
        return find(selector).getText();
    }

    /** Clicks a link or a button, and waits for the page that it leads to. */
    static void click(By target) {
        awaitNextPage(() -> browser.findElement(target).click());
    }

    static void follow(String label) {
        click(By.partialLinkText(label));
    }

    static void awaitNextPage(Runnable action) {
        WebElement page = find("html");
        action.run();
        new WebDriverWait(browser, Duration.ofSeconds(30), Duration.ofMillis(20))
                .until(driver -> !find("html").equals(page));
    }

    static WebElement focused() {
        return browser.switchTo().activeElement();
    }

    /** Types text, or presses {@link Keys}, wherever the focus is. */
    static void press(CharSequence... keys) {
        new Actions(browser).sendKeys(keys).perform();
    }

    /** Presses Tab until the target has the focus, and fails if the keyboard cannot reach it. */
    static void tabTo(By target) {
        WebElement wanted = browser.findElement(target);
        for (int stops = 0; !focused().equals(wanted); stops++) {
            assertThat(stops).as("presses of Tab to reach %s", target).isLessThan(MOST_TAB_STOPS);
            press(Keys.TAB);
        }
    }

    /** Like {@link #click}, by keyboard alone. */
    static void enter(By target) {
        tabTo(target);
        awaitNextPage(() -> press(Keys.ENTER));
    }

    /** Sets the size of the page itself, since a window cannot be made as narrow as a phone. */
    static void resize(int width, int height) {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    }

    static void darkMode(boolean dark) {
        Map<String, String> scheme = Map.of("name", "prefers-color-scheme", "value", dark ? "dark" : "light");
        browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("features", List.of(scheme)));
    }

    /** Checks that the page fits a desktop and a phone without scrolling sideways, and that its fields have labels. */
    static void checkLooks(String name) {
        for (int width : List.of(PHONE, DESKTOP)) {
            resize(width, WINDOW_HEIGHT);
            screenshots(name, width);
            assertThat(measure("scrollWidth")).as("width of the page %s", name).isLessThanOrEqualTo(width);
        }
        for (WebElement field : findAll("input:not([type=hidden]), select, textarea, button")) {
            if (field.isDisplayed()) {
                assertThat(field.getAccessibleName())
                        .as("label of %s on the page %s", field.getDomAttribute("name"), name)
                        .isNotBlank();
            }
        }
    }

    private static int measure(String property) {
        return Integer.parseInt(find("html").getDomProperty(property));
    }

    private static void screenshots(String name, int width) {
        String folder = System.getProperty("modelstore.test.screenshots");
        if (folder == null) {
            return;
        }
        resize(width, Math.min(measure("offsetHeight"), TALLEST_SCREENSHOT));
        darkMode(true);
        screenshot(Path.of(folder, name + "-" + width + "-dark.png"));
        darkMode(false);
        screenshot(Path.of(folder, name + "-" + width + "-light.png"));
        resize(width, WINDOW_HEIGHT);
    }

    static void screenshot(Path file) {
        try {
            Files.createDirectories(file.getParent());
            Files.write(file, browser.getScreenshotAs(OutputType.BYTES));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
