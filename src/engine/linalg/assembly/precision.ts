/** The largest relative error of one rounding, 2⁻⁵³. */
export const ROUNDOFF: f64 = f64.EPSILON / 2;

/** Counts as zero in a matrix scaled to entries of about 1. Squares and cubes of anything larger do not underflow. */
export const NEGLIGIBLE: f64 = ROUNDOFF * ROUNDOFF;
