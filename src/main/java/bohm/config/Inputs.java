package bohm.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * The files that a case names. They are read once and kept, so that a copy of the case can take
 * them along, whatever becomes of the originals.
 */
public final class Inputs {
  /** Beside a copy of the case, the folder of its files. */
  public static final String FOLDER = "inputs";

  private final Optional<Path> base;
  private final Map<String, byte[]> known;
  private final Map<String, byte[]> used = new TreeMap<>();

  private final Map<Path, byte[]> originals = new HashMap<>();

  /** What this reading of the case has made of the files, and what the one before it had. */
  private final Map<List<?>, Object> made = new HashMap<>();

  private final Map<List<?>, Object> madeBefore = new HashMap<>();

  private Inputs(Optional<Path> base, Map<String, byte[]> known) {
    this.base = base;
    this.known = known;
  }

  /** Takes some files by their names. */
  static Inputs of(Map<String, byte[]> files) {
    return new Inputs(Optional.empty(), files);
  }

  /** Takes files from the folder of a case file. */
  static Inputs beside(String caseFile) {
    try {
      return new Inputs(Optional.of(Path.of(caseFile).resolveSibling("")), Map.of());
    } catch (InvalidPathException notAFile) {
      return new Inputs(Optional.empty(), Map.of());
    }
  }

  /** Takes those of {@link #packed}. */
  public static Inputs unpacked(String text) {
    Map<String, byte[]> files = new TreeMap<>();
    text.lines()
        .map(line -> line.split("\t", -1))
        .forEach(parts -> files.put(parts[0], Base64.getDecoder().decode(parts[1])));
    return of(files);
  }

  /** For another reading of the resolved case. */
  Inputs again() {
    Inputs next = new Inputs(base, Map.copyOf(used));
    next.madeBefore.putAll(made);
    return next;
  }

  /** Makes something of a file, unless it has been made under the same key. */
  @SuppressWarnings("unchecked") // A key has one maker.
  <T> T once(List<?> key, Supplier<T> maker) {
    return (T)
        made.computeIfAbsent(
            key, absent -> Objects.requireNonNullElseGet(madeBefore.get(key), maker));
  }

  /** The files by their paths in the resolved case. The arrays must not be changed. */
  public Map<String, byte[]> files() {
    return Collections.unmodifiableMap(used);
  }

  /** The files as text, for ranks in other processes. */
  public String packed() {
    return used.entrySet().stream()
        .map(file -> file.getKey() + "\t" + Base64.getEncoder().encodeToString(file.getValue()))
        .collect(Collectors.joining("\n"));
  }

  /**
   * Reads the file that a key names, and points the key at the copy. Empty after noting a problem.
   */
  Optional<byte[]> take(Section section, String key) {
    int before = section.reading.problems.size();
    String name = section.text(key);
    if (section.reading.problems.size() > before) {
      return Optional.empty();
    }
    byte[] bytes = known.get(name);
    try {
      if (bytes == null) {
        Path file = base.orElse(Path.of("")).resolve(name.replace('\\', '/'));
        bytes = originals.computeIfAbsent(file.toAbsolutePath(), absent -> read(file));
      }
    } catch (CaseException unreadable) {
      section.refuse(key, String.valueOf(unreadable.getMessage()));
      return Optional.empty();
    } catch (InvalidPathException e) {
      section.refuse(key, "this is not a file's name; " + e.getReason());
      return Optional.empty();
    }
    String plain = name.replaceAll("^.*[/\\\\]", "").replaceAll("\\p{Cntrl}|^\\.", "_");
    String copy = FOLDER + "/" + plain;
    for (int n = 2; used.containsKey(copy) && !Arrays.equals(used.get(copy), bytes); n++) {
      copy = FOLDER + "/" + n + "-" + plain;
    }
    used.putIfAbsent(copy, bytes);
    section.replace(key, copy);
    return Optional.ofNullable(used.get(copy));
  }

  private static byte[] read(Path file) {
    try {
      if (!Files.isRegularFile(file)) {
        throw new CaseException(
            "there is no file " + file + "; give its path from the case file's folder");
      } else if (Files.size(file) > Limits.INPUT_BYTES) {
        throw new CaseException(
            file
                + " is larger than the limit of "
                + Figures.bytes(Limits.INPUT_BYTES)
                + "; export it more coarsely, or only where the beam is");
      }
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new CaseException("cannot read " + file + "; make it readable");
    }
  }
}
