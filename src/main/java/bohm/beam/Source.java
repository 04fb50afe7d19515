package bohm.beam;

import bohm.geometry.Point;
import bohm.geometry.SurfaceFace;

/** What enters through one owned face: the ions' flux times its area, and their velocity. */
public record Source(SurfaceFace face, double current, Point velocity) {}
