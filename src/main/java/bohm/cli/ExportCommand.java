package bohm.cli;

import bohm.config.Case;
import bohm.config.CaseException;
import bohm.config.InputFiles;
import bohm.config.Units;
import bohm.io.BeamPhysicsExport;
import bohm.io.DistributionExport;
import bohm.io.DistributionFile;
import bohm.io.PlaneExport;
import bohm.io.PlaneFile;
import bohm.io.RunDirectory;
import bohm.model.Beam;
import bohm.model.Species;
import bohm.particlefiles.ParticleKind;
import bohm.text.Numbers;
import bohm.text.Spelling;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description =
        "Writes the ions that cross a plane as CSV, as a TraceWin distribution, or for openPMD-beamphysics. With --distribution, writes their energies and angles as CSV or for SDTrimSP.")
final class ExportCommand extends Subcommand {

  @Parameters(index = "0", paramLabel = "DIR", description = "The run's output directory.")
  Path path = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "FILE",
      description =
          "The file to write, which ends in .csv, .dst or .h5; for a distribution, in .csv or .inp.")
  Path file = Path.of("");

  @Option(
      names = "--plane",
      paramLabel = "NAME",
      description = "The plane. Default: the case's only one.")
  @Nullable String plane;

  @Option(
      names = "--distribution",
      paramLabel = "NAME",
      description = "A [[distribution]] of the case, in place of a plane.")
  @Nullable String distribution;

  @Option(
      names = "--ions",
      paramLabel = "N",
      description = "For .dst, how many equal ions stand for the rays. Default: as many as those.")
  @Nullable Integer ions;

  @Option(
      names = "--frequency",
      paramLabel = "MHZ",
      description = "For .dst and .h5, that of the bunches to come. Default: ${DEFAULT-VALUE}.")
  double frequency = 100;

  @Option(
      names = "--species",
      paramLabel = "NAME",
      description = "One species alone. Default: all, which only .csv can hold.")
  @Nullable String species;

  @Override
  public Integer call() {
    RunDirectory directory = new RunDirectory(path);
    Case input = directory.readCase();
    String ending = file.toString().replaceFirst("(?s).*\\.", "").toLowerCase(Locale.ROOT);
    if (distribution != null && !List.of("csv", "inp").contains(ending)) {
      throw new CaseException(
          file + ": the ending says what to write; for a distribution make it .csv or .inp");
    } else if (distribution == null && ending.equals("inp")) {
      throw new CaseException(
          file + ": SDTrimSP takes a distribution; name one with --distribution");
    } else if (!List.of("csv", "dst", "h5", "inp").contains(ending)) {
      throw new CaseException(file + ": the ending says what to write; make it .csv, .dst or .h5");
    } else if (file.toAbsolutePath()
        .normalize()
        .equals(directory.history().toAbsolutePath().normalize())) {
      throw new CaseException(file + ": this is the run's history; choose another name");
    } else if (ending.equals("h5") && isOutputOf(directory)) {
      throw new CaseException(
          file + ": the run keeps its own HDF5 files here; choose another name or folder");
    } else if (ending.equals("h5") && ions != null) {
      throw new CaseException("--ions: a .h5 holds every ray with its own weight; leave this out");
    }
    List<Species> chosen =
        species == null
            ? input.problem().composition().species()
            : List.of(input.species(species, "--species"));
    if (distribution != null) {
      exportDistribution(
          DistributionFile.of(directory, input, distribution), input, chosen, ending);
      return 0;
    }
    Beam.Plane measured = plane(directory, input);
    PlaneFile source =
        new PlaneFile(directory.plane(measured.name()), measured.axis(), input.units(), chosen);
    long count = source.currents().getCount();
    if (ending.equals("csv")) {
      PlaneExport.csv(source, file);
    } else if (!input.units().si() || !input.extent().isEmpty()) {
      throw new CaseException(
          file
              + (ending.equals("dst") ? ": TraceWin" : ": a beam code")
              + " needs a beam with real units and a real current, from an SI case in 3D or with an axis of symmetry; export .csv instead");
    } else if (chosen.size() > 1) {
      throw severalSpecies(chosen, ending);
    } else if (count == 0 || !(frequency > 0 && Double.isFinite(frequency))) {
      throw new CaseException(
          count == 0
              ? file + ": no ray crosses this plane; choose another"
              : "--frequency " + frequency + ": make it a number above 0");
    } else if (ending.equals("h5")) {
      count = writeBeamPhysics(source, input);
    } else {
      count = ions != null ? ions : count;
      PlaneExport.dst(source, input.units(), (int) count, frequency, file);
    }
    context.println("Wrote " + Numbers.count(count) + " ions to " + file);
    return 0;
  }

  private void exportDistribution(Path source, Case input, List<Species> chosen, String ending) {
    if (plane != null || ions != null) {
      throw new CaseException(
          (plane != null ? "--plane" : "--ions")
              + ": this is for a plane's ions, and not for a distribution; leave it out");
    } else if (ending.equals("csv")) {
      DistributionExport.csv(source, chosen, file);
    } else if (!input.units().si()) {
      throw new CaseException(
          file + ": SDTrimSP needs energies in eV, from an SI case; export .csv instead");
    } else if (chosen.size() > 1) {
      throw severalSpecies(chosen, ending);
    } else {
      DistributionExport.sdTrimSp(source, chosen.get(0), file);
    }
    context.println("Wrote " + file);
  }

  private CaseException severalSpecies(List<Species> chosen, String ending) {
    return new CaseException(
        "%s: a .%s holds one species; give --species with one of %s"
            .formatted(
                file, ending, String.join(", ", chosen.stream().map(Species::name).toList())));
  }

  private boolean isOutputOf(RunDirectory directory) {
    Path inside =
        directory.path().toAbsolutePath().normalize().relativize(file.toAbsolutePath().normalize());
    return List.of("beam.h5", "planes", "distributions", "fields", "checkpoints", InputFiles.FOLDER)
        .contains(inside.getName(0).toString());
  }

  private long writeBeamPhysics(PlaneFile source, Case input) {
    BeamPhysicsExport export =
        new BeamPhysicsExport(
            source, input.units(), input.problem().grid().isAxisymmetric(), 1e-6 / frequency);
    long count = export.write(file);
    ParticleKind particle = export.particle;
    if (!ParticleKind.KNOWN.contains(particle)) {
      String key = "[\"" + particle.name() + "\"] = ";
      context.println(
          "openPMD-beamphysics does not know this species. Before you ask it for an energy or an emittance, run:");
      context.println(
          "  from beamphysics import species; species.MASS_OF"
              + key
              + Numbers.of(particle.restEnergy(), 12)
              + "; species.CHARGE_OF"
              + key
              + Numbers.of(particle.charge() * Units.ELEMENTARY_CHARGE, 12)
              + "; species.CHARGE_STATE"
              + key
              + Numbers.of(particle.charge(), 12));
    }
    return count;
  }

  private Beam.Plane plane(RunDirectory directory, Case input) {
    List<Beam.Plane> planes = input.problem().planes();
    List<String> names = planes.stream().map(Beam.Plane::name).toList();
    String name =
        plane == null && names.size() == 1 ? names.get(0) : Objects.requireNonNullElse(plane, "");
    if (names.isEmpty()) {
      throw new CaseException(
          path
              + ": the run has no plane; "
              + (input.problem().measurement().distributions().isEmpty()
                  ? "add a [[plane]] to its case, and run that"
                  : "name a distribution with --distribution"));
    } else if (!names.contains(name)) {
      throw new CaseException(
          (plane == null
                  ? "--plane is missing; "
                  : "--plane " + name + ": there is no such plane; ")
              + Spelling.suggest(name, names));
    } else if (!Files.exists(directory.plane(name))) {
      throw new CaseException(
          path
              + ": the run has not written its planes yet; wait for it, or finish it with 'bohm resume'");
    }
    return planes.get(names.indexOf(name));
  }
}
