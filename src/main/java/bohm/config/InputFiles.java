package bohm.config;

import bohm.data.Collision;
import bohm.data.CrossSectionTable;
import bohm.data.FieldMap;
import bohm.text.Numbers;
import bohm.text.TextDecoder;
import bohm.text.TextException;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * The files that a case names. They are read once and kept, so that a copy of the case can take
 * them along, whatever becomes of the originals.
 */
public final class InputFiles {
  /** The folder, beside a copy of the case, that holds its files. */
  public static final String FOLDER = "inputs";

  private static final int BYTES_A_READ = 1 << 16;

  private final Optional<Path> base;
  private final Map<String, byte[]> known;
  private final Map<String, byte[]> used = new TreeMap<>();

  private final Map<Path, byte[]> originals = new HashMap<>();

  /** The name and bytes under each key of a data file, which several species may read in turn. */
  private final Map<String, Optional<Map.Entry<String, byte[]>>> dataFiles = new HashMap<>();

  /** What has been parsed from the files in this reading of the case, and in the one before. */
  private final Map<List<?>, Object> made = new HashMap<>();

  private final Map<List<?>, Object> madeBefore = new HashMap<>();

  /** What the readers made of the data files, for a run to describe and check. */
  final List<FieldMap> maps = new ArrayList<>();

  private final Map<String, Map<Collision, CrossSectionTable>> crossSections = new HashMap<>();

  private InputFiles(Optional<Path> base, Map<String, byte[]> known) {
    this.base = base;
    this.known = known;
  }

  /** Takes some files by their names. */
  public static InputFiles of(Map<String, byte[]> files) {
    return new InputFiles(Optional.empty(), files);
  }

  /** Takes files from the folder of a case file. */
  static InputFiles beside(String caseFile) {
    try {
      return new InputFiles(Optional.of(Path.of(caseFile).resolveSibling("")), Map.of());
    } catch (InvalidPathException notAFile) {
      return new InputFiles(Optional.empty(), Map.of());
    }
  }

  /** The same files, for another reading of the resolved case. */
  InputFiles again() {
    InputFiles next = new InputFiles(base, Map.copyOf(used));
    next.madeBefore.putAll(made);
    return next;
  }

  /** Computes something from a file, or returns the result that is cached under the same key. */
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

  /** The field maps, in the case's order. */
  public List<FieldMap> fieldMaps() {
    return List.copyOf(maps);
  }

  /** The tables of cross-sections that a species uses, by its name. A single number is none. */
  public Map<Collision, CrossSectionTable> crossSections(String species) {
    return Collections.unmodifiableMap(crossSections.getOrDefault(species, Map.of()));
  }

  void note(String species, Collision kind, CrossSectionTable table) {
    if (!table.source().isEmpty()) {
      crossSections
          .computeIfAbsent(species, name -> new EnumMap<>(Collision.class))
          .put(kind, table);
    }
  }

  /** A checksum of each file, by its path in the resolved case. */
  public Map<String, String> checksums() {
    Map<String, String> checksums = new TreeMap<>();
    used.forEach((name, bytes) -> checksums.put(name, UUID.nameUUIDFromBytes(bytes).toString()));
    return checksums;
  }

  /**
   * Reads the file that a key names, and points the key at the copy. Empty after noting a problem.
   */
  private Optional<byte[]> take(Section section, String key) {

    String name = section.text(key);
    if (!section.isSound(key)) {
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

  /**
   * As {@link #parse}, with the result kept for a later reading of the case with equal settings.
   */
  <T> Optional<T> parseOnce(
      Section section, String key, List<?> settings, BiFunction<String, byte[], T> parser) {
    return parse(
        section,
        key,
        (file, bytes) -> once(List.of(bytes, settings), () -> parser.apply(file, bytes)));
  }

  /** Parses the data file that a key names, given its name and bytes. Empty after a problem. */
  <T> Optional<T> parse(Section section, String key, BiFunction<String, byte[], T> parser) {
    try {
      return dataFiles
          .computeIfAbsent(
              section.path(key),
              path -> {
                String name = section.text(key);
                return take(section, key).map(bytes -> Map.entry(name, bytes));
              })
          .map(file -> parser.apply(file.getKey(), file.getValue()));
    } catch (TextException unsound) {
      section.refuse(key, String.valueOf(unsound.getMessage()));
      return Optional.empty();
    }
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
                + Numbers.bytes(Limits.INPUT_BYTES)
                + "; export it more coarsely, or only where the beam is");
      }
      // Read at once, the file would also be copied to a native buffer that the thread then keeps.
      byte[] bytes = new byte[(int) Files.size(file)];
      try (DataInputStream in = new DataInputStream(Files.newInputStream(file))) {
        for (int start = 0; start < bytes.length; start += BYTES_A_READ) {
          in.readFully(bytes, start, Math.min(BYTES_A_READ, bytes.length - start));
        }
      }
      return bytes;
    } catch (IOException e) {
      throw new CaseException("cannot read " + file + "; make it readable");
    }
  }

  /** Reads the case file itself. */
  static String readCase(Path file) {
    if (Files.isDirectory(file)) {
      throw new CaseException(
          file + ": this is a directory; name a case file, such as " + file.resolve("case.toml"));
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(Limits.FILE_BYTES + 1);
      if (bytes.length > Limits.FILE_BYTES) {
        throw new CaseException(
            file + ": the file is larger than the limit of 1 MiB; check that it is a case file");
      }
      return TextDecoder.decode(bytes, StandardCharsets.UTF_8);
    } catch (NoSuchFileException e) {
      throw new CaseException(
          file + ": no such file; check the path, or copy an example with 'bohm new'");
    } catch (AccessDeniedException e) {
      throw new CaseException(file + ": permission denied; make the file readable");
    } catch (IOException | TextException e) {
      throw new CaseException(file + ": cannot be read: " + e.getMessage());
    }
  }
}
