package bohm.data;

import bohm.text.Numbers;
import bohm.text.TextDecoder;
import bohm.text.TextException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads a cross-section: a file as LXCat writes it, or one of two plain columns. */
public final class CrossSectionReader {
  /**
   * An abbreviation counts only on a line about the energy, since it may be a name's or a place's.
   */
  private static final String OF_ENERGY = "^(?=.*(energ|frame|system|\\be\\b)).*";

  private static final Pattern CENTRE_OF_MASS =
      Pattern.compile(
          "(?i)cent(er|re)[ _-]of[ _-]mass|\\be(nergy)?[ _]?\\(?(cm|com|cms|rel|c\\.m\\.)(?![a-z0-9^²])|\\b(cm|com) (frame|energy)|relative energy|"
              + OF_ENERGY
              + "(\\bc\\.m\\.|\\b(to|from) (cm|com)\\b)");
  private static final Pattern LABORATORY =
      Pattern.compile(
          "(?i)(_|\\be)lab(?![a-z])|laboratory[ _-](frame|system|energ)|in the laboratory(?! of| at)|"
              + OF_ENERGY
              + "\\blab(?![a-z])");

  private CrossSectionReader() {}

  /**
   * Reads a table.
   *
   * @param ionMass in u, which picks among the processes of a download
   * @param given the frame of the energies, if the case gives it
   * @param assuming whether the usual frame stands in for an unknown one, and another ion's process
   *     for this one's, as in the first format of cases
   * @throws TextException with the line and the cause
   */
  public static CrossSectionTable read(
      String file,
      byte[] bytes,
      Collision kind,
      double ionMass,
      Optional<EnergyFrame> given,
      boolean assuming) {
    List<String> lines = TextDecoder.lines(bytes).map(String::strip).toList();
    Optional<LxcatProcess> process =
        LxcatProcess.isDownload(lines)
            ? Optional.of(LxcatProcess.find(file, lines, kind, ionMass))
            : Optional.empty();
    NumberTable table =
        TableReader.read(file, process.map(one -> one.among(lines)).orElseGet(lines::stream), 0);
    EnergyCurve curve = new EnergyCurve(table, Dimension.AREA, assuming);
    Heading heading = curve.heading();
    if (process.isPresent() && !process.get().suits(ionMass) && !assuming) {
      throw heading.fault(
          "the table is for %s, not for an ion of %s u in its own gas; if it is meant for this ion, copy its two columns into a file of their own"
              .formatted(process.get().name(), Numbers.of(ionMass)));
    } else if (curve.isPerMass() && given.equals(Optional.of(EnergyFrame.CENTRE_OF_MASS))) {
      throw heading.fault(
          "an energy for each u of mass is the same in both frames; remove energy_frame");
    }
    boolean centred =
        !curve.isPerMass()
            && given.orElseGet(() -> frame(heading, process, assuming))
                == EnergyFrame.CENTRE_OF_MASS;
    double[][] points =
        curve.points(ionMass, centred ? 1 + process.map(LxcatProcess::massRatio).orElse(1.0) : 1);
    double largest = Arrays.stream(points[1]).max().orElseThrow();
    if (largest > CrossSectionTable.LARGEST_AREA) {
      throw heading.fault(
          Numbers.of(largest)
              + " m² is too large for a cross-section; name the columns and their units, in a heading such as \"# Energy (eV), Cross section (cm2)\"");
    }
    String source =
        "%s%s, by the energy in the %s"
            .formatted(
                file,
                process.map(one -> " (" + one.name() + ")").orElse(""),
                centred ? "centre of mass" : "laboratory");
    return new CrossSectionTable(points[0], points[1], source);
  }

  /**
   * The frame that the file states or implies. LXCat's ion tables are by the energy in the centre
   * of mass: the notes of its Phelps database give argon's fit, which is by the ion's energy in the
   * laboratory, at twice the table's first column.
   */
  private static EnergyFrame frame(
      Heading heading, Optional<LxcatProcess> process, boolean assuming) {
    boolean centred = heading.lineWith(CENTRE_OF_MASS).isPresent();
    boolean laboratory = heading.lineWith(LABORATORY).isPresent();
    boolean usual =
        assuming
            || process.filter(one -> !LABORATORY.matcher(one.entry("COMMENT:")).find()).isPresent();
    if (centred == laboratory && (centred || !usual)) {
      throw heading.fault(
          (centred
                  ? "the heading speaks of both the laboratory and the centre of mass"
                  : "the table does not say for sure in which frame its energies are")
              + "; set energy_frame to \"laboratory\", or to \"centre_of_mass\" for a table from LXCat or WarpX");
    }
    return laboratory || (!centred && process.isEmpty())
        ? EnergyFrame.LABORATORY
        : EnergyFrame.CENTRE_OF_MASS;
  }
}
