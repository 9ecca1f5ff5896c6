/* A joint law: fitting it to draws, and drawing from it. */
#ifndef DMC_SAMPLE_TRANSPORT_H
#define DMC_SAMPLE_TRANSPORT_H

#include "case/joint.h"

/* Sets the parts of a joint that has its dimensions, from `points`, [count][dimensions], which are
 * worth `effective` independent ones. It takes as many parts as a criterion like Akaike's allows,
 * fitted by expectation and maximization. They live in the arena. False if the points have no
 * spread. */
bool dmc_joint_fit(dmc_joint *joint, int64_t count, double effective, const double *points,
                   dmc_arena *arena);

/* Turns independent standard normal scores into a draw of the law, in place. The map is
 * Rosenblatt's: smooth and one to one, so strata stay strata, and a search can follow it. */
void dmc_joint_transport(const dmc_joint *joint, double *scores);

#endif
