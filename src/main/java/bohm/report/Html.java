package bohm.report;

import bohm.config.Examples;
import bohm.report.Charts.Picture;
import bohm.text.Markup;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What the HTML pages share: templates, embedded pictures, and the escaping of text. */
final class Html {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");

  private Html() {}

  /** A template with its parts, in one pass, so that no part is taken for a placeholder. */
  static String page(String template, Map<String, String> parts) {
    return PLACEHOLDER
        .matcher(
            Examples.resource("report/" + template + ".html")
                .replace("{{head}}", Examples.resource("report/head.html").strip()))
        .replaceAll(
            found -> Matcher.quoteReplacement(Objects.requireNonNull(parts.get(found.group(1)))));
  }

  static String image(Picture picture) {
    return "<img alt=\"%s\" width=\"%s\" src=\"data:image/png;base64,%s\">"
        .formatted(
            Markup.escape(picture.chart().getTitle().getText()),
            picture.width(),
            base64(picture, 1.5));
  }

  /** Some pictures together, in one of the page's styles. */
  static String images(String style, List<Picture> pictures) {
    return pictures.parallelStream()
        .map(Html::image)
        .collect(Collectors.joining("\n", "<div class=\"" + style + "\">", "</div>\n"));
  }

  /** The same under a heading, if there are any. */
  static String section(String heading, String style, List<Picture> pictures) {
    return pictures.isEmpty()
        ? ""
        : "<h2>" + Markup.escape(heading) + "</h2>\n" + images(style, pictures);
  }

  static String base64(Picture picture, double magnification) {
    return Base64.getEncoder().encodeToString(Charts.png(List.of(picture), 1, magnification));
  }

  /** A table's row of cells with one tag. The first may start with some HTML. */
  static String cells(String tag, String lead, List<String> cells) {
    return cells.stream()
        .map(Markup::escape)
        .collect(
            Collectors.joining(
                "</" + tag + "><" + tag + ">", "<" + tag + ">" + lead, "</" + tag + ">"));
  }

  static String warning(String line) {
    return "<p class=\"warning\">" + Markup.escape(line) + ".</p>\n";
  }
}
