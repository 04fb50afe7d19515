package bohm.config;

import bohm.text.Spelling;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;

/** The cases that ship with Bohm: the files of {@code configs/}, which the jar carries. */
public final class Examples {
  /** The devices first, then the paper's cases, then the further checks. */
  public static final List<String> NAMES =
      List.of(
          "ion-extraction-2d",
          "ion-extraction-3d",
          "ion-source",
          "multi-aperture-grid",
          "drawn-source",
          "drawn-grid",
          "hydrogen-source",
          "ecr-source",
          "insulated-source",
          "negative-ion-source",
          "xenon-thruster",
          "thruster-cell",
          "beam-line",
          "immersion-implanter",
          "implanted-trench",
          "laser-plasma-wire",
          "pulsed-source",
          "wafer-edge",
          "sheath-1d",
          "five-branch",
          "shock-tube",
          "plasma-expansion",
          "riemann",
          "cylindrical-explosion",
          "soliton",
          "ion-acoustic-wave");

  private static final Pattern FILE = Pattern.compile("(?m)^file = \"([^\"]+)\"");

  private Examples() {}

  /** The text of an example, by its name with or without {@code .toml}. */
  public static String text(String name) {
    String bare = name.replaceFirst("\\.toml$", "");
    if (!NAMES.contains(bare)) {
      throw new CaseException(
          "there is no example \"" + name + "\"; " + Spelling.suggest(bare, NAMES));
    }
    return resource("configs/" + bare + ".toml");
  }

  /** The files that an example names, which belong beside it. */
  public static Map<String, byte[]> files(String name) {
    Map<String, byte[]> files = new TreeMap<>();
    FILE.matcher(text(name))
        .results()
        .forEach(named -> files.computeIfAbsent(named.group(1), file -> bytes("configs/" + file)));
    return files;
  }

  /** An example with overrides. */
  public static Case load(String name, String... overrides) {
    return Case.parse(text(name), name + ".toml", List.of(overrides), InputFiles.of(files(name)));
  }

  /** A text file that the jar carries, by its path under {@code bohm/}. */
  public static String resource(String path) {
    return new String(bytes(path), StandardCharsets.UTF_8);
  }

  private static byte[] bytes(String path) {
    ClassLoader loader = Examples.class.getClassLoader();
    return Uncheck.get(() -> IOUtils.resourceToByteArray("bohm/" + path, loader));
  }
}
