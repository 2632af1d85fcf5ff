/**
 * When a release changes how a case is settled (a default, or how a file is averaged), it raises the
 * edition. A checkpoint stores its run's edition, and the run is resumed under that one, so that its
 * mesh and its ground stay what they were. Code asks `Inputs.edition`. A checkpoint with none has 1.
 */
export const EDITION = 2;
