package bohm.cli;

import bohm.config.CaseException;
import bohm.io.Formats;
import bohm.io.OutputException;
import bohm.parallel.LaunchException;
import bohm.parallel.Transport;
import bohm.simulation.Outcome;
import bohm.text.Numbers;
import bohm.text.Spelling;
import java.io.Console;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code bohm} command. */
@Command(
    name = "bohm",
    description = "A parallel solver for ion extraction and plasma sheaths.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    sortSynopsis = false,
    abbreviateSynopsis = true,
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:finished",
      "1:failed",
      "2:bad input or usage",
      "75:stopped early, and can be resumed"
    })
public final class Main {
  private Main() {}

  public static void main(String[] arguments) throws ClassNotFoundException {
    Locale.setDefault(Locale.ROOT);
    System.setProperty("java.awt.headless", "true");
    Context context =
        new Context(
            System.out, System.err, System.getenv(), List.of(arguments), isTerminal(), true);
    HangGuard.install(context);
    System.exit(run(context));
  }

  /** Runs a command line, and returns its exit code. */
  static int run(Context context) {
    CommandLine line = commandLine(context);
    if (context.arguments().isEmpty()) {
      line.usage(context.err());
      return Outcome.Status.REFUSED.exitCode();
    }
    try {
      return line.execute(context.arguments().toArray(String[]::new));
    } catch (Error failure) {
      return report(failure, context);
    }
  }

  static CommandLine commandLine(Context context) {
    CommandLine line = new CommandLine(new Main());
    line.getCommandSpec().version("bohm " + Formats.release());
    List<Subcommand> commands =
        List.of(
            new RunCommand(),
            new ResumeCommand(),
            new SweepCommand(),
            new CheckCommand(),
            new NewCommand(),
            new PlotCommand(),
            new ExportCommand(),
            new VerifyCommand(),
            new SubmitCommand(),
            new ScaleCommand());
    commands.forEach(command -> command.context = context);
    // Reading the options of all would take a tenth of a short run's start.
    String first = context.arguments().stream().findFirst().orElse("");
    List<Subcommand> named =
        commands.stream()
            .filter(command -> command.getClass().getAnnotation(Command.class).name().equals(first))
            .toList();
    (named.isEmpty() ? commands : named).forEach(line::addSubcommand);
    CommandLine completion = new CommandLine(new AutoComplete.GenerateCompletion());
    completion
        .getCommandSpec()
        .name("completion")
        .usageMessage()
        .description("Prints shell completion for bash and zsh: source <(bohm completion)");
    line.addSubcommand(completion);
    // Java 17 crashes while it archives its classes if this reference is written twice.
    CommandLine.ITypeConverter<Integer> positive = CountConverter::positive;
    return line.setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOut(new PrintWriter(context.out(), true, Charset.defaultCharset()))
        .setErr(new PrintWriter(context.err(), true, Charset.defaultCharset()))
        .registerConverter(Integer.class, positive)
        .registerConverter(int.class, positive)
        .registerConverter(Transport.class, Main::transport)
        .registerConverter(Duration.class, Main::duration)
        .setParameterExceptionHandler((failure, arguments) -> reportUsage(failure, context))
        .setExecutionExceptionHandler((failure, command, parsed) -> report(failure, context));
  }

  private static int reportUsage(ParameterException failure, Context context) {
    context.error(String.valueOf(failure.getMessage()));
    UnmatchedArgumentException.printSuggestions(failure, context.err());
    context
        .err()
        .println("See '" + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return Outcome.Status.REFUSED.exitCode();
  }

  private static int report(Throwable failure, Context context) {
    boolean refused =
        failure instanceof CaseException
            || (failure instanceof LaunchException launch && launch.isUsage());
    if (refused || failure instanceof LaunchException || failure instanceof OutputException) {
      context.error(String.valueOf(failure.getMessage()));
    } else {
      context.crash(failure);
    }
    return (refused ? Outcome.Status.REFUSED : Outcome.Status.FAILED).exitCode();
  }

  private static Transport transport(String name) {
    List<String> labels = Arrays.stream(Transport.values()).map(Transport::label).toList();
    int found = labels.indexOf(name.toLowerCase(Locale.ROOT));
    if (found < 0) {
      throw new TypeConversionException(
          "there is no transport \"" + name + "\"; " + Spelling.suggest(name, labels));
    }
    return List.of(Transport.values()).get(found);
  }

  private static Duration duration(String text) {
    return Numbers.parseWall(text)
        .orElseThrow(
            () ->
                new TypeConversionException(
                    "\""
                        + text
                        + "\" is not a span of time; write it with its unit, such as 90s, 30m, 2h or 1-12:00:00"));
  }

  /** From Java 22 to 24 there is a console even when output is redirected, and one must ask it. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    Console console = System.console();
    if (console == null || "dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      return (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }
}
