package dev.pullwise.launcher.system;

import static dev.pullwise.launcher.cli.Call.set;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.launcher.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

class BrowserIT extends SystemTest {
  /**
   * Counts the charts that hold a good patch of colour, which axes and text alone do not give. It
   * reads copies: Chromium warns of a canvas that is read again, and the log must stay empty.
   */
  private static final String DRAWN =
      """
      return [...document.querySelectorAll('figure canvas')].filter(canvas => {
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d', {willReadFrequently: true});
        copy.drawImage(canvas, 0, 0);
        const pixels = copy.getImageData(0, 50, canvas.width, canvas.height).data;
        return pixels.filter((red, at) => at % 4 == 0 && Math.abs(red - pixels[at + 2]) > 60).length > 40;
      }).length\
      """;

  @TempDir private static Path home;
  private static ChromeDriver browser;

  /** The tests share one browser, which takes longer to start than most of them to run. */
  @BeforeEach
  void clearTheBrowser() {
    if (browser == null) {
      openBrowser();
    }
    browser.get("about:blank");
    browser.manage().logs().get("browser");
    requests();
  }

  private static void openBrowser() {
    var options = new ChromeOptions().setBinary(Programs.need("chromium").toFile());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--user-data-dir=" + home.resolve("profile"));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs",
        Map.of(
            "download.default_directory",
            home.resolve("saved").toString(),
            "profile.default_content_setting_values.automatic_downloads",
            1));
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL", "performance", "ALL"));
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Programs.need("chromedriver").toFile())
                .build(),
            options);
  }

  @AfterAll
  static void closeBrowser() {
    if (browser != null) {
      browser.quit();
    }
  }

  /** The addresses on a network that were asked for since the last call. */
  private List<String> requests() {
    return browser.manage().logs().get("performance").getAll().stream()
        .map(entry -> Call.parse(entry.getMessage()).at("/message/params/request/url").asText())
        .filter(url -> url.matches("(http|ws).*"))
        .toList();
  }

  private void assertDrawn(int charts) {
    Programs.eventually(() -> assertThat(browser.executeScript(DRAWN)).isEqualTo((long) charts));
    assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "run, --trace, 4",
    "compare, --trace, 12",
    "sweep, --vary=channel.loss=0:0.4:0.2, 8",
    "sweep, '--vary=goe.formula=value,-age', 8",
    "reproduce, --set=seed=1, 11"
  })
  void drawsEveryKindOfReportOffline(String command, String option, int charts) {
    alone(command, command.equals("reproduce") ? List.of() : PAPER, option, set("replications=20"));
    browser.get(programs.path("alone/report.html").toUri().toString());
    for (int width : new int[] {1300, 400}) {
      browser.manage().window().setSize(new Dimension(width, 900));
      assertDrawn(charts);
      Programs.eventually(
          () ->
              assertThat(browser.executeScript("return document.body.scrollWidth <= innerWidth"))
                  .isEqualTo(true));
    }
    assertThat(requests()).isEmpty();
  }

  @Test
  void aPhoneShowsTheBudgetAndTheGainWithSpendingFirstAmongTheCharts() {
    alone("compare", PAPER.resolveSibling("push.yaml"), set("replications=4"));
    browser.manage().window().setSize(new Dimension(400, 900));
    browser.get(programs.path("alone/report.html").toUri().toString());

    Programs.eventually(
        () ->
            assertThat(
                    browser.findElements(
                        By.cssSelector("td[data-label='Budget'], td[data-label^='Gain']")))
                .hasSize(8)
                .allMatch(
                    cell ->
                        cell.getRect().getX() + cell.getRect().getWidth()
                            <= browser.findElement(By.tagName("main")).getRect().getWidth()));
    assertThat(browser.findElements(By.tagName("h3")))
        .extracting(title -> title.getText())
        .startsWith("Spending against the budget")
        .filteredOn(title -> title.startsWith("Readings under"))
        .hasSize(2);
  }

  @Test
  void savesAChartsDataAndPicture() {
    alone("run", PAPER);
    browser.get(programs.path("alone/report.html").toUri().toString());
    assertDrawn(4);
    browser.findElement(By.cssSelector("[data-save=csv]")).click();
    Programs.eventually(
        () ->
            assertThat(Files.readString(home.resolve("saved/spending-against-the-budget.csv")))
                .contains("\"budget\",1000,400,"));
    browser.findElement(By.cssSelector("[data-save=png]")).click();
    Programs.eventually(
        () ->
            assertThat(
                    ImageIO.read(home.resolve("saved/spending-against-the-budget.png").toFile())
                        .getWidth())
                .isEqualTo(2560));
  }

  @Test
  void showsAUsersTextAsText() throws IOException {
    String name = "<img src=x onerror=alert(1)>&amp;.csv";
    Files.writeString(programs.path(name), "0\n1\n");
    alone(
        "sweep",
        Files.writeString(programs.path("s.yaml"), ""),
        "--vary=channel.loss.replay=" + name);
    browser.get(programs.path("alone/report.html").toUri().toString());
    assertThat(browser.findElement(By.className("lead")).getText()).contains(name);
    assertThat(browser.findElements(By.tagName("img"))).isEmpty();
  }

  @Test
  void theLivePageMovesAndSaysWhenTheRunHasEnded() throws Exception {
    Programs.Running launcher = programs.pullwise("run", PAPER.resolveSibling("live.yaml"));
    String page = launcher.printed("Live page +(\\S+)");
    browser.get(page);
    Set<Object> queries = new HashSet<>();
    Programs.eventually(
        () -> {
          queries.add(
              browser.executeScript("return document.querySelectorAll('td')[1].textContent"));
          assertThat(queries).hasSizeGreaterThan(3);
        });
    assertDrawn(4);
    assertThat(requests()).allMatch(url -> url.startsWith(page));
    launcher.process().destroy();
    Programs.eventually(
        () ->
            assertThat(browser.findElement(By.className("lead")).getText())
                .contains("The run has ended"));
  }

  @Test
  void zoomsIntoTheReadingsAndSortsTheSensors() {
    alone("compare", Call.fittedGreenhouse(programs.path("fit")), "--policies=adaptive,periodic");
    browser.manage().window().setSize(new Dimension(1300, 900));
    browser.get(programs.path("alone/report.html").toUri().toString());
    Programs.eventually(
        () -> assertThat(browser.findElements(By.cssSelector("figure.wide .u-over"))).isNotEmpty());
    WebElement figure =
        browser.findElements(By.tagName("figure")).stream()
            .filter(each -> each.getDomAttribute("data-chart").contains("\"zooms\":true"))
            .findFirst()
            .orElseThrow();
    browser.executeScript("arguments[0].scrollIntoView()", figure);
    new Actions(browser)
        .clickAndHold(figure.findElement(By.className("u-over")))
        .moveByOffset(50, 0)
        .moveByOffset(100, 0)
        .release()
        .perform();
    Programs.eventually(
        () -> assertThat(figure.getDomAttribute("data-shown")).matches("\\d+ to \\d+"));

    WebElement heading = browser.findElement(By.xpath("//th[.='Sensor']"));
    heading.click();
    heading.click();
    assertThat(heading.findElements(By.xpath("ancestor::table//td[1]")))
        .extracting(WebElement::getText)
        .containsExactly("tank", "soil", "light", "air");
    assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
  }

  @Test
  void thePollersPageDrawsEachSensorAndSaysWhyItIsDue() throws Exception {
    browser.get(
        programs
            .pullwise("poll", PAPER.resolveSibling("poll.yaml"), "--out=out")
            .printed("Live page +(\\S+)"));

    assertDrawn(2);
    assertThat((String) browser.executeScript("return document.body.textContent"))
        .contains("cellar", "Next query", "120 per 1m");
  }
}
