/* The chance of a rare event, by importance sampling from a law that a search has found.
 *
 * 1. Scatter. Sweeps draw with up to three times the deviation, until enough meet the event. That
 *    needs no slope to follow, so it finds a result that jumps, and each of several causes.
 * 2. Climb, only if none met it. The best quarter breed, as in subset simulation.
 * 3. Settle. From each such point a Markov chain walks within the event, toward its likely part.
 * 4. Count. A mixture is fitted to the chains, and again to what it draws. Then it is held,
 * and the chance is the mean weight of fresh draws.
 *
 * Those draws are independent, so the estimate is unbiased whatever the search did, and its
 * interval is that of a plain mean. A poor search shows as a few heavy weights, and the count goes
 * on. */
#ifndef DMC_SAMPLE_RARE_H
#define DMC_SAMPLE_RARE_H

#include "base/memory.h"
#include "sample/probe.h"

#include <stdbool.h>

enum { DMC_MOST_SEARCH_SWEEPS = 80, DMC_KEPT_HITS = 4096 };

typedef struct dmc_rare {
    double chance, lower, upper; /* at 95 % */
    double unfinished;           /* the chance of a draw that gave no value */
    bool met;                    /* the tolerance, with no weight too heavy */
    bool reached;        /* some draw met the event; else `upper` is that of a plain sweep */
    double nearest;      /* the highest value of any draw */
    int sweeps, counted; /* in all, and in the count */
    double (*trace)[3];  /* [counted] chance, lower and upper so far */
    /* The count's first draws that met the event. */
    int hits;
    double *points, *weights;
} dmc_rare;

/* The event is that the probe gives a value above 0. It counts until the interval's half-width is
 * within `tolerance` of the chance, or for `most` sweeps. The result lives in the arena. */
dmc_status dmc_rare_run(const dmc_probe *probe, double tolerance, int most, dmc_arena *arena,
                        dmc_rare *found, dmc_error *error);

#endif
