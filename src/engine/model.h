/* A model: what turns the input of a realization into its outcome. Campaigns, analyses and commands
 * reach the physics through this table alone. */
#ifndef DMC_ENGINE_MODEL_H
#define DMC_ENGINE_MODEL_H

#include "case/draw.h"
#include "engine/job.h"
#include "store/store.h"

enum { DMC_MAX_LANES = 8, DMC_MAX_REFINEMENTS = 3, DMC_MAX_EXTRAS = 8 };

/* Unless it has finished, the scalars are NaN, and so are the channels from the failure on. If it
 * has, none is: in stored work NaN marks an output that is younger than the realization. */
typedef struct dmc_outcome {
    dmc_ending ending;
    double scalars[DMC_MAX_SCALARS];
    double *channels; /* [channels][times], or NULL for none; the caller's */
    void *trace;      /* where a model keeps more of the first motion of a batch, or NULL */
} dmc_outcome;

/* Called every few milliseconds with the share of the batch that is done; true abandons it. */
typedef struct dmc_poll {
    bool (*call)(void *context, double done);
    void *context;
} dmc_poll;

/* The motion at the case's own values, in all its detail. The caller provides outcome.channels, and
 * the model adds the rest from the arena. */
typedef struct dmc_nominal {
    dmc_arena arena;
    dmc_outcome outcome;
    /* Histories beside the channels; and the signals that have a spectrum, which are the channels
     * if the model adds none. Each is [times]. */
    struct dmc_history {
        dmc_output label;
        const double *values;
    } histories[DMC_MAX_EXTRAS], signals[DMC_MAX_CHANNELS];
    int history_count, signal_count;
} dmc_nominal;

/* What a model is built for. It copies what it keeps of the inputs; the parts and tables
 * that the nominal one points to outlive it. */
typedef struct dmc_setup {
    const void *nominal;
    const void *stiffest; /* with each random key at the end that asks for the shortest step */
    const char *kernel;   /* a build of the time stepper, or NULL for the best */
    bool at_rest;         /* no motion will be asked for */
    bool alone;           /* nor will the steady loads beside it */
    const void *base;     /* NULL, or the state that this one is to be finer than, */
    int refinement;       /* and in which of the model's ways */
} dmc_setup;

/* What it points to lives as long as the state. */
typedef struct dmc_model_info {
    const char *kernel;

    int lanes;            /* realizations that one `run` can take */
    uint32_t fingerprint; /* of what was computed at set-up: equal ones give equal digits */
    int64_t times;        /* entries of a channel */
    bool own_steps;       /* each realization chooses its step, so setup.stiffest plays no part */
    double duration, output_step, step; /* s */
    double batch_bytes;                 /* of memory, for one `run` */
    double setup_bytes;                 /* that `create` took on rank 0, and gave back */
    double nominal_file_bytes, nominal_memory_bytes; /* for the trace, and what is made of it */
    /* How fine it is: the columns of the table of `converge --model`. No units make a count. */
    struct dmc_resolution {
        const char *name, *units;
        double value;
    } resolution[DMC_MAX_EXTRAS];
    int mode_count;
    const double *frequencies; /* Hz */
    const char *const *families;
} dmc_model_info;

typedef enum dmc_topic {
    DMC_ABOUT_FILE,   /* what every results file says of the model */
    DMC_ABOUT_CHECK,  /* the tables of `check`; there is no file */
    DMC_ABOUT_MODES,  /* all of `modes` */
    DMC_ABOUT_STATIC, /* all of `static` */
    DMC_ABOUT_MOTION, /* the datasets of the nominal motion beyond its histories; /time exists */
    DMC_ABOUT_SOLVE   /* what `solve` prints of that motion beyond its scalars and spectra */
} dmc_topic;

/* Outcomes first, first + stride, ... below `count`. */
typedef struct dmc_motions {
    const char *name; /* "realizations", say; NULL for the nominal motion alone */
    int64_t first, stride, count;
    const unsigned char *endings;
    const double *const *scalars; /* [scalars][count] */
} dmc_motions;

typedef struct dmc_model {
    const char *name;
    int revision; /* raised whenever the same recorded case comes to give other numbers */
    struct dmc_refinement {
        const char *name, *what; /* as "step" and "half the step"; unused ones are NULL */
    } refinements[DMC_MAX_REFINEMENTS];

    void (*outputs)(const void *input, dmc_outputs *);

    /* Collective over job->comm, with the same status on all ranks. The state is not changed
     * afterwards, and is destroyed even if this fails. A DMC_BAD_INPUT message may start with the
     * key at fault and a colon. */
    dmc_status (*create)(const dmc_job *job, const dmc_setup *setup, void **state, dmc_error *);
    void (*destroy)(void *state);

    /* The rest is local. */
    void (*info)(const void *state, dmc_model_info *);

    /* Computes `count` <= lanes realizations from an array of inputs, which it may change. An
     * outcome depends on its own input only. Several threads may call it at once. DMC_STOPPED if
     * `poll`, which may be NULL, abandons them. */
    dmc_status (*run)(const void *state, int count, void *inputs, dmc_outcome *outcomes,
                      const dmc_poll *poll, dmc_error *);

    /* Each of these may be NULL, and is for rank 0. Without the first, `run` serves. */
    dmc_status (*run_nominal)(const void *state, dmc_nominal *, const dmc_poll *poll, dmc_error *);
    /* Sets those scalars that the case's own values foretell if nothing shakes. */
    dmc_status (*foretell)(const void *state, dmc_outcome *, dmc_error *);
    /* Adds to the store and to job->report. `nominal` is NULL unless the topic is about it. Refuses
     * `modes` or `static` if the model has nothing to say. */
    dmc_status (*describe)(const void *state, dmc_topic, const dmc_nominal *nominal,
                           const dmc_job *job, dmc_store *store, dmc_error *);
    /* Warns of motions that left the model's range; with NULL, of what the nominal case foretells.
     */
    void (*warn)(const void *state, const dmc_motions *motions, const dmc_job *job);
} dmc_model;

/* Gives an outcome its ending, with NaN for its scalars and for its entries from `from` on. */
static inline void dmc_outcome_fail(dmc_outcome *outcome, dmc_ending ending, int channels,
                                    int64_t from, int64_t times)
{
    outcome->ending = ending;
    for (int s = 0; s < DMC_MAX_SCALARS; s++)
        outcome->scalars[s] = NAN;
    for (int c = 0; outcome->channels && c < channels; c++)
        for (int64_t t = from; t < times; t++)
            outcome->channels[c * times + t] = NAN;
}

/* One outcome as such. It lasts as long as the outcome and `columns`. */
static inline dmc_motions dmc_motion_of(const dmc_outcome *outcome,
                                        const double *columns[DMC_MAX_SCALARS])
{
    static const unsigned char endings[DMC_ENDINGS] = {0, 1, 2, 3, 4, 5};
    for (int s = 0; s < DMC_MAX_SCALARS; s++)
        columns[s] = &outcome->scalars[s];
    return (dmc_motions){NULL, 0, 1, 1, &endings[outcome->ending], columns};
}

static inline void dmc_add_history(dmc_nominal *nominal, dmc_output label, const double *values)
{
    nominal->histories[nominal->history_count++] = (struct dmc_history){label, values};
}

static inline void dmc_add_signal(dmc_nominal *nominal, dmc_output label, const double *values)
{
    nominal->signals[nominal->signal_count++] = (struct dmc_history){label, values};
}

static inline dmc_status dmc_poll_at(const dmc_poll *poll, double done, dmc_error *error)
{
    if (poll && poll->call(poll->context, done))
        return dmc_fail(error, DMC_STOPPED, "stopped on request");
    return DMC_OK;
}

#endif
