package bohm.cli;

import bohm.config.Case;
import bohm.config.CaseException;
import bohm.hierarchy.GridHierarchy;
import bohm.io.AtomicFiles;
import bohm.model.SchemeKind;
import bohm.parallel.World;
import bohm.report.ElectrodePictures;
import bohm.report.View;
import bohm.simulation.CaseCheck;
import bohm.simulation.FieldMapCheck;
import bohm.simulation.Footprint;
import bohm.simulation.Overview;
import bohm.text.Numbers;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description =
        "Reports every error in a case, or else its split, memory, rough step count, output size and resolution. Runs nothing, and writes only the picture that --png asks for.")
final class CheckCommand extends Subcommand {

  @Parameters(paramLabel = "CASE", description = "The case file.")
  Path file = Path.of("");

  @Option(
      names = "--ranks",
      paramLabel = "N",
      description = "The rank count to plan for. Default: what run would choose here.")
  @Nullable Integer ranks;

  @Option(
      names = "--png",
      paramLabel = "FILE",
      description =
          "Draws the electrodes as the grid sees them, with their true outlines, and the magnetic field.")
  @Nullable Path png;

  @Option(names = "--window", paramLabel = "RANGES", description = PlotCommand.WINDOW)
  @Nullable String window;

  @Mixin CaseOptions overrides = new CaseOptions();

  @Override
  public Integer call() {
    Case input = overrides.read(file);
    // First, since the picture may explain a fault that the checks find.
    if (png != null) {
      draw(input, png);
    } else if (window != null) {
      throw new CaseException("--window: it zooms a picture; add --png, or leave it out");
    }
    FieldMapCheck.requirePlanesCovered(input);
    Footprint even = Footprint.of(input, ranks != null ? ranks : Footprint.suitableRanks(input));
    // A given rank count may be meant for a cluster, so only one rank's share is held to this
    // machine.
    int sharing = ranks != null ? 1 : even.ranks();
    even.requireMemory(sharing);
    boolean sampled = CaseCheck.check(input);
    Footprint footprint = even.as(even.splits(World.single(), sharing));
    Overview overview = Overview.of(input, footprint, "");
    overview.lines().forEach(context.out()::println);
    int snapshots = input.steady().isPresent() ? 1 : input.schedule().snapshots();
    context.println(
        "  memory        " + Numbers.bytes(footprint.bytesARank()) + " a rank, and the JVM's own");
    if (input.steady().isPresent()) {
      context.println(
          "  steps         sweeps on "
              + GridHierarchy.below(input.problem().grid()).size()
              + " grids in turn, until steady to "
              + Numbers.of(input.steady().get().tolerance()));
    } else {
      context.println(
          "  steps         "
              + (input.problem().numerics().scheme() == SchemeKind.PUBLISHED
                  ? "at least "
                  : "roughly ")
              + Numbers.count((long) overview.steps()));
    }
    context.println(
        "  output        "
            + Numbers.bytes(snapshots * footprint.snapshotBytes() + 2 * footprint.checkpointBytes())
            + ", in "
            + snapshots
            + (snapshots == 1 ? " snapshot of " : " snapshots of ")
            + Numbers.bytes(footprint.snapshotBytes())
            + " and 2 checkpoints");

    overview.warnings().forEach(new ProgressDisplay(context)::warning);
    context.println(
        sampled ? "The case is valid, as far as a coarser grid can show." : "The case is valid.");
    return 0;
  }

  private void draw(Case input, Path picture) {
    PlotCommand.requireEnding("--png", picture, ".png");
    View whole = View.of(input.problem());
    View view = window == null ? whole : whole.within(input.problem().grid(), window);
    AtomicFiles.write(picture, new ElectrodePictures(input).png(view));
    context.println("Wrote " + picture);
  }
}
