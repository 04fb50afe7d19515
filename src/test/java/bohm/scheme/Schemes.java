package bohm.scheme;

/** Looks inside a scheme. */
public final class Schemes {
  private Schemes() {}

  public static Object musclKernels(Scheme scheme) {
    return ((MusclScheme) scheme).terms.kernels;
  }

  public static Object edgeKernels(Scheme scheme) {
    return ((SemiImplicitScheme) scheme).convection;
  }
}
