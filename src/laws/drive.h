/* The drive, in advance or in rotation: a spring and a damper between the set motion and the
 * string. For a top drive they are its integral and its proportional gain. */
#ifndef DMC_LAWS_DRIVE_H
#define DMC_LAWS_DRIVE_H

#include "lanes/lanes.h"

typedef struct drive_law {
    real speed, preload, spring, damper;
    bool rigid;    /* the string's end has the drive's speed, and the load is whatever that takes */
    bool by_force; /* the preload is all, and `speed` is only the speed at the start */
} drive_law;

INLINE real drive_load(const drive_law *drive, double time, real position, real velocity)
{
    return drive->preload + drive->spring * (drive->speed * time - position) +
           drive->damper * (drive->speed - velocity);
}

/* The same for a stepper with long steps, and with a limit on the load. */
typedef struct top_drive {
    real spring, damper, limit;
    mask rigid; /* it has no gains, and holds the set speed as far as the limit lets it */
    real wound; /* its memory: the load of the spring */
} top_drive;

/* The load over a step that takes the drive's speed from `before` to `free` + `mobility` x load,
 * while the set speed goes from `set_before` to `set`. The speeds are those half a step either side
 * of the present.
 *
 * The damper takes the mean of the two errors, which is of second order. Where it is so strong that
 * the error would then swing from step to step, it leans to the later one. The spring is met a
 * quarter of the change ahead, as in Newmark's average acceleration, and so is stable at any
 * stiffness. */
INLINE real top_drive_step(top_drive *drive, real step, real set_before, real set, real before,
                           real free, real mobility)
{
    const real late = larger(splat(0.5), 1 - 1 / larger(drive->damper * mobility, splat(1)));
    const real gain = late * drive->damper + step / 4 * drive->spring,
               error_before = set_before - before;
    const real load =
        (drive->wound + drive->damper * error_before + gain * (set - free - error_before)) /
        (1 + gain * mobility);
    const real wanted = only(drive->rigid, (set - free) / mobility) + only(~drive->rigid, load);
    const real given = smaller(larger(wanted, -drive->limit), drive->limit);
    /* The integral rests while the load is cut off, unless the error would bring it back. */
    const real error = set - mad(mobility, given, free);
    drive->wound += only(~less(splat(0), (wanted - given) * error), step * drive->spring * error);
    return given;
}

#endif
