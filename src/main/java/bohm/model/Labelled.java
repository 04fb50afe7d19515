package bohm.model;

import java.util.Locale;

/** A constant of an enum that a case or the output names. */
public interface Labelled {
  String name();

  /** Its name there, which is in lower case. */
  default String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
