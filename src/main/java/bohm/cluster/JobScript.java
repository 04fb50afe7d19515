package bohm.cluster;

import bohm.config.Case;
import bohm.config.CaseException;
import bohm.config.Examples;
import bohm.io.AtomicFiles;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One of the scripts of {@code jobs/}, with its directives and settings filled in. */
public final class JobScript {
  private final List<String> lines;

  /** The options for sbatch's command line, where SBATCH_ variables cannot override them. */
  private final List<String> asked = new ArrayList<>();

  /** Starts from a template, such as {@code requeue}. */
  public JobScript(String template) {
    lines = new ArrayList<>(Examples.resource("jobs/" + template + ".sbatch").lines().toList());
    if (lines.contains("#SBATCH --requeue")) {
      asked.add("--requeue");
    }
  }

  /** Sets an sbatch option, in place of the template's own if it has one. */
  public JobScript directive(String option, String value) {
    lines.removeIf(line -> line.startsWith("#SBATCH --" + option + "="));
    return flag("--" + option + "=" + value);
  }

  /** Adds one word for sbatch after the other directives, so that it overrides them. */
  public JobScript flag(String word) {
    Matcher option = Pattern.compile("(--[\\w-]+=)(.*)", Pattern.DOTALL).matcher(word);
    if (!word.startsWith("-")) {
      throw new CaseException(
          "--sbatch "
              + word
              + ": this is not an option of sbatch; write one such as --sbatch=--mem=64G");
    }
    // As in the script, so that a name cannot span lines in what SLURM prints.
    asked.add(word.replaceAll("\\p{Cntrl}", " "));
    lines.add(
        lines.indexOf(""),
        "#SBATCH "
            + (option.matches()
                ? option.group(1) + Shell.directive(option.group(2))
                : Shell.directive(word)));
    return this;
  }

  /** Sets one of the script's variables to a word. */
  public JobScript set(String variable, String word) {
    return assign(variable, Shell.quote(word));
  }

  /** Sets one of the script's arrays. */
  public JobScript set(String variable, List<String> words) {
    return assign(
        variable, words.stream().map(Shell::quote).collect(Collectors.joining(" ", "(", ")")));
  }

  public String text() {
    return String.join("\n", lines) + "\n";
  }

  /**
   * Submits the script, with the case as it is now, so that a later edit cannot reach a waiting
   * job.
   *
   * @param folder where both go, and the job's log
   * @return the job's id
   */
  public String submit(Path folder, Case input) {
    AtomicFiles.writeCase(caseFile(folder, input), input);
    return submit(folder);
  }

  /** The same for a job whose case is kept elsewhere. */
  public String submit(Path folder) {
    Path script = folder.resolve("job.sbatch");
    AtomicFiles.writeWithFolder(script, text().getBytes(StandardCharsets.UTF_8));
    return Slurm.submit(script, asked);
  }

  /** The folder of the job that writes to an output directory, which lies beside it. */
  public static Path folder(Path output) {
    return Path.of(output.toAbsolutePath().normalize() + ".job");
  }

  /**
   * The copy of a case in a job's folder. It is named for its contents, since another job may still
   * wait for its own.
   */
  public static Path caseFile(Path folder, Case input) {
    String name = "case-" + input.fingerprint();
    return input.inputs().files().isEmpty()
        ? folder.resolve(name + ".toml")
        : folder.resolve(name).resolve("case.toml");
  }

  private JobScript assign(String variable, String value) {
    int index =
        IntStream.range(0, lines.size())
            .filter(n -> lines.get(n).startsWith(variable + "="))
            .findFirst()
            .orElseThrow();
    lines.set(index, variable + "=" + value);
    return this;
  }
}
