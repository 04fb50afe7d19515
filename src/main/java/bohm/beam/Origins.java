package bohm.beam;

import java.util.List;

/**
 * Where one rank's rays start.
 *
 * @param rate the live array of the charge that ionisation makes in a volume and time; empty if
 *     there is none
 * @param gas its density in every stored cell; empty if there is none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Origins(List<Source> inflows, double[] rate, float[] gas) {}
