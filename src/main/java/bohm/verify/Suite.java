package bohm.verify;

import bohm.config.CaseException;
import bohm.geometry.ProblemException;
import bohm.model.SchemeKind;
import bohm.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;

/** The checks of {@code bohm verify}, by name. */
public final class Suite {
  private static final List<SchemeKind> BOTH = List.of(SchemeKind.UPWIND, SchemeKind.MUSCL);

  private static final List<Check> CHECKS =
      List.of(
          new Check("riemann", BOTH, ShockChecks::riemann),
          new Check("colliding-shocks", BOTH, ShockChecks::collidingShocks),
          new Check("soliton", BOTH, WaveChecks::soliton),
          new Check("dispersion", BOTH, WaveChecks::dispersion),
          new Check("sheath", BOTH, SheathChecks::sheath),
          new Check("explosion", BOTH, ShockChecks::explosion),
          new Check("expansion", BOTH, ShockChecks::expansion),
          new Check("oblique-wave", BOTH, WaveChecks::obliqueWave),
          new Check("vacuum-field", List.of(SchemeKind.UPWIND), GeometryChecks::vacuum),
          new Check("child-langmuir", BOTH, SheathChecks::childLangmuir),
          new Check("converging-sheath", BOTH, SheathChecks::convergingSheath),
          new Check("axisymmetric", BOTH, GeometryChecks::axisymmetric),
          new Check("stretched", BOTH, SheathChecks::stretched),
          new Check("steady", BOTH, SheathChecks::steady),
          new Check("rays", List.of(SchemeKind.MUSCL), RayChecks::all),
          new Check("emitters", List.of(SchemeKind.MUSCL), EmitterChecks::beams),
          new Check("electrons", List.of(SchemeKind.MUSCL), EmitterChecks::electrons),
          new Check("species", BOTH, MixtureChecks::species),
          new Check("ionisation", BOTH, IonisationChecks::all),
          new Check("backgrounds", List.of(SchemeKind.MUSCL), BackgroundChecks::all),
          new Check("drag", BOTH, MixtureChecks::drag),
          new Check("secondaries", List.of(SchemeKind.MUSCL), RayChecks::secondaries),
          new Check("cathode", List.of(SchemeKind.MUSCL), RayChecks::cathode),
          new Check("slow-ions", List.of(SchemeKind.MUSCL), RayChecks::exchange),
          new Check("landau", List.of(SchemeKind.MUSCL), ParticleChecks::landau),
          new Check("orbital-motion", List.of(SchemeKind.MUSCL), ParticleChecks::orbitalMotion),
          new Check("probes", List.of(SchemeKind.MUSCL), ParticleChecks::probes),
          new Check("particles", List.of(SchemeKind.MUSCL), ParticleChecks::againstTheFluid),
          new Check("drift-energy", List.of(SchemeKind.MUSCL), GasChecks::driftEnergy),
          new Check("mobility", List.of(SchemeKind.MUSCL), GasChecks::mobility));

  /** A result, with the check and the scheme that it belongs to. */
  public record Row(String check, SchemeKind scheme, CheckResult result) {}

  private record Check(
      String name, List<SchemeKind> schemes, Function<CheckOptions, List<CheckResult>> body) {}

  private Suite() {}

  public static List<String> names() {
    return CHECKS.stream().map(Check::name).toList();
  }

  /**
   * Runs the named checks side by side on the machine's cores, and reports in order.
   *
   * @throws CaseException if a name is unknown
   */
  public static void run(List<String> names, boolean full, Consumer<Row> report) {
    for (String name : names) {
      if (!names().contains(name)) {
        throw new CaseException(
            "there is no check \"" + name + "\"; " + Spelling.suggest(name, names()));
      }
    }
    ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      List<CompletableFuture<List<Row>>> started = new ArrayList<>();
      for (Check check : CHECKS.stream().filter(one -> names.contains(one.name())).toList()) {
        for (SchemeKind scheme : check.schemes()) {
          CheckOptions options = new CheckOptions(scheme, full);
          started.add(CompletableFuture.supplyAsync(() -> rows(check, options), pool));
        }
      }
      started.forEach(rows -> rows.join().forEach(report));
    } finally {
      pool.shutdownNow();
    }
  }

  private static List<Row> rows(Check check, CheckOptions options) {
    List<CheckResult> results;
    try {
      results = check.body().apply(options);
    } catch (ProblemException failure) {
      results = List.of(CheckResult.bounded(String.valueOf(failure.getMessage()), Double.NaN, 0));
    }
    return results.stream().map(result -> new Row(check.name(), options.scheme(), result)).toList();
  }
}
