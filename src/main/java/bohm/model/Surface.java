package bohm.model;

/** A side of the box or the surface of an electrode, by the name that the output gives it. */
public record Surface(String name, IonBoundary ions, PotentialBoundary potential) {}
