/* What the steady model says of a stand, and how that changes with each unknown. The unknowns are
 * the scores of the case's random keys, and then the zero of the weight on bit.
 *
 * The work on a settled stand is the next stretch of one campaign. A job that was killed asks for
 * the same when it resumes, and finds it saved. */
#ifndef DMC_ANALYSIS_STAND_LOADS_H
#define DMC_ANALYSIS_STAND_LOADS_H

#include "campaign/campaign.h"
#include "case/logged.h"
#include "sample/bank.h"

/* The most times that one stand may be asked for. */
enum { DMC_MAX_ROUNDS = 16 };

typedef struct dmc_stand_loads {
    const dmc_job *job;
    const dmc_case *source; /* whose laws are the priors */
    const dmc_logged *logged;
    const dmc_engine *steady;
    int unknowns;

    dmc_model model;
    dmc_engine engine;
    dmc_campaign *campaign;
    int64_t items, outlook;
    int start; /* the stand with which the campaign begins */

    /* What is being asked for. */
    const dmc_stand *stand;
    int64_t first;
    struct {
        double at[DMC_MAX_STATE], steps[DMC_MAX_STATE];
    } where;
} dmc_stand_loads;

/* Collective. `self` has its first three members, and must not move. */
dmc_status dmc_stand_loads_open(dmc_stand_loads *self, dmc_archive *archive, int start,
                                dmc_error *error);

/* Collective. Gives each quantity as a linear function of the unknowns, which is exact `at` them,
 * and has the slopes between those `steps` to either side. That of an ROP is of its logarithm. The
 * constant is NaN for a quantity that the stand has not. */
dmc_status dmc_stand_loads_near(dmc_stand_loads *self, const dmc_stand *stand, const double *at,
                                const double *steps, dmc_linear loads[DMC_QUANTITIES],
                                dmc_error *error);

/* Fails, since --resume has met the work of another log. */
dmc_status dmc_refuse_other_log(const dmc_job *job, const char *difference, dmc_error *error);

/* For each quantity: its name and units; and its point, or -1. */
extern const dmc_output dmc_quantity_labels[DMC_QUANTITIES];
extern const int dmc_quantity_points[DMC_QUANTITIES];

static inline bool dmc_is_rop(int quantity)
{
    return quantity == DMC_OF_ROP || quantity == DMC_OF_SLIDE_ROP || quantity >= DMC_MEASUREMENTS;
}

static inline bool dmc_is_torque(int quantity)
{
    return quantity == DMC_OF_ROTATE_TORQUE || quantity == DMC_OF_DRILL_TORQUE;
}

#endif
