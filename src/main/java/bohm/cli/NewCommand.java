package bohm.cli;

import bohm.cluster.Shell;
import bohm.config.CaseException;
import bohm.config.Examples;
import bohm.io.AtomicFiles;
import bohm.io.OutputException;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "new",
    description =
        "Copies an example case to edit, with the files that it names. With no name, lists the examples.")
final class NewCommand extends Subcommand {

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "EXAMPLE",
      completionCandidates = Names.class,
      description = "The example's name.")
  @Nullable String name;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "FILE",
      description = "Where to put the copy. Default: EXAMPLE.toml here.")
  @Nullable Path target;

  @Override
  public Integer call() {
    if (name == null) {
      Examples.NAMES.forEach(
          example -> context.printf("%-24s%s%n", example, Examples.load(example).title()));
      return 0;
    }
    String text = Examples.text(name);
    Path usual = Path.of(name.endsWith(".toml") ? name : name + ".toml");
    Path file = target == null ? usual : Files.isDirectory(target) ? target.resolve(usual) : target;
    Map<Path, byte[]> drawings = missing(file, Examples.files(name));
    try {
      Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
    } catch (FileAlreadyExistsException e) {
      throw new CaseException(
          file + ": this file exists; name another, as in 'bohm new " + name + " mine.toml'");
    } catch (IOException e) {
      throw OutputException.writing(file, e);
    }
    drawings.forEach(AtomicFiles::write);
    context.println(
        "Wrote %s%s. Run it with: bohm run %s"
            .formatted(
                file,
                drawings.keySet().stream().map(path -> ", " + path).collect(Collectors.joining()),
                Shell.quote(file.toString())));
    return 0;
  }

  /** The files that a case names and that are not yet beside it. */
  private static Map<Path, byte[]> missing(Path file, Map<String, byte[]> named) {
    Map<Path, byte[]> missing = new TreeMap<>();
    named.forEach(
        (name, bytes) -> {
          Path path = file.resolveSibling(name);
          if (!Files.exists(path)) {
            missing.put(path, bytes);
          } else if (!AtomicFiles.holds(path, bytes)) {
            throw new CaseException(
                path
                    + ": this file exists, and is not the example's; move it, or name another folder");
          }
        });
    return missing;
  }

  /** For shell completion. */
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Examples.NAMES.iterator();
    }
  }
}
