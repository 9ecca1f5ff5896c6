/* The keys that say what to compute with a model, whichever it is. */
#include "case/case.h"

static bool is_plain(const dmc_case *loaded)
{
    return loaded->study.sampling == DMC_SAMPLING_RANDOM;
}

static bool has_early_keys_only(const dmc_case *loaded)
{
    enum { EARLY = 23 }; /* as in the `was` of study.sobol_keys */
    bool late = false;
    for (const dmc_parameter *p = loaded->parameters;
         p < loaded->parameters + loaded->parameter_count; p++)
        late |= p->distribution != DMC_CSV && (p->key->sobol == 0 || p->key->sobol > EARLY);
    return !late || loaded->study.sampling != DMC_SAMPLING_SOBOL;
}

static const dmc_condition plain = {is_plain, "study.sampling", DMC_HARMLESS,
                                    "study.sampling is random"};
static const dmc_condition early = {has_early_keys_only, "study.sampling random.", DMC_HARMLESS,
                                    "no draw depends on it"};

static bool has_no_event(const dmc_case *loaded)
{
    return !loaded->risk.text;
}

static const dmc_condition uneventful = {has_no_event, "risk.event", DMC_HARMLESS,
                                         "there is no risk.event"};

static bool has_no_posterior(const dmc_case *loaded)
{
    return !loaded->study.posterior.table && !dmc_case_has(loaded, "track");
}

static const dmc_condition unlearnt = {has_no_posterior, "study.posterior", DMC_HARMLESS,
                                       "there is no study.posterior"};
const dmc_measure dmc_hole_length = {"length", "m", "m", "ft mm in"};

#define AT(member) offsetof(dmc_case, member)
#define DRAWS DMC_KEY_OF_CASE
#define ANALYSIS (DMC_KEY_OF_CASE | DMC_KEY_ANALYSIS)

/* clang-format off */
const dmc_key dmc_study_keys[] = {
    {"study.realizations", "1024", "number of realizations; with a target, the most",
     &dmc_large_count_type, AT(study.realizations), &dmc_plain_number, .range = {0, 1e8},
     .flags = ANALYSIS | DMC_KEY_STARTER},
    {"study.of", "motion", "what `run`, `compare`, `sensitivity` and `evaluate` compute; drag is the steady loads alone",
     &dmc_switch_type, AT(study.of_drag), .choices = "motion drag", .flags = DRAWS},
    {"study.seed", "1", "seed of the draws",
     &dmc_large_count_type, AT(study.seed), &dmc_plain_number, .flags = DRAWS},
    {"study.sampling", "random", "how the draws are placed",
     DMC_CHOICE(dmc_case, study.sampling, "random lhs sobol"), .flags = DRAWS},
    {"study.replicates", "8", "independent replicates; lhs and sobol only",
     DMC_WHOLE(dmc_case, study.replicates, 2, 1024), .flags = DRAWS, .idle = {&plain}},
    {"study.sobol_keys", "all", "keys that get Sobol' points; 23 repeats a study of format 1",
     DMC_WHOLE(dmc_case, study.sobol_keys, 23, 23), .word = "all", .flags = DRAWS,
     .idle = {&early}, .was = "23"},
    {"study.design", "none", "file whose columns are keys, and whose row i is realization i",
     &dmc_table_file_type, AT(study.design), .word = "none", .flags = DRAWS},
    {"study.posterior", "none", "results of `calibrate` or `track`, whose joint law replaces its keys' own",
     &dmc_table_file_type, AT(study.posterior), .word = "none", .flags = DRAWS},
    {"study.memory", "200 m", "length of hole over which what was learnt of the hole and the rock fades",
     DMC_REAL(dmc_case, study.memory, dmc_hole_length, 1e-3, 1e9), .word = "none", .word_value = INFINITY,
     .flags = DRAWS, .idle = {&unlearnt}},
    {"study.with", "none", "case with which `compare` sets this one side by side; or changes to it, as KEY = VALUE; ...",
     &dmc_table_file_type, AT(study.with), .word = "none", .flags = DRAWS},
    {"study.envelope", "95%", "probability inside the envelopes",
     DMC_REAL(dmc_case, study.envelope, dmc_share, 0.01, 0.999999), .flags = ANALYSIS},
    {"study.target", "none", "scalar whose interval stops the study",
     &dmc_scalar_type, AT(study.target), .word = "none", .flags = ANALYSIS},
    {"study.tolerance", "0.1%", "half-width wanted; a share, or in the target's units",
     &dmc_tolerance_type, AT(study.tolerance), &dmc_share, .range = {1e-15, 1}, .flags = ANALYSIS},

    {"output.histories", "yes", "keep every realization's channels",
     DMC_SWITCH(dmc_case, histories), .flags = ANALYSIS},
    {"output.envelopes", "yes", "statistics of the channels; with no, `run` saves scalars alone",
     DMC_SWITCH(dmc_case, envelopes), .flags = DRAWS},

    {"limits.refinement", "3%", "change of a leading result under a finer model",
     DMC_REAL(dmc_case, study.refinement, dmc_share, 1e-6, 1), .flags = ANALYSIS},

    {"risk.event", "none", "event whose chance is sought, as peak_drive_torque > 45 kN.m; `or` joins several",
     &dmc_event_type, AT(risk), .word = "none", .flags = ANALYSIS | DMC_KEY_SEARCH},
    {"risk.tolerance", "20%", "half-width wanted, as a share of that chance",
     DMC_REAL(dmc_case, risk.tolerance, dmc_share, 1e-3, 1), .flags = ANALYSIS,
     .idle = {&uneventful}},
    {"risk.particles", "256", "realizations of each sweep",
     DMC_WHOLE(dmc_case, risk.particles, 64, 100000), .flags = ANALYSIS | DMC_KEY_SEARCH,
     .idle = {&uneventful}},

    {"map.points", "13 11", "points on each axis; a third number counts map.depths, which are 10 without it",
     &dmc_points_type, AT(map.points), &dmc_plain_number, .range = {1, 1000},
     .flags = DMC_KEY_OF_CASE | DMC_KEY_GRID},
    {"map.depths", "none", "range of the bit's depth, which makes it a road map",
     &dmc_depths_type, AT(map.depths), &dmc_hole_length, .range = {0.01, 2e4}, .word = "none",
     .flags = DMC_KEY_OF_CASE | DMC_KEY_GRID},
    {"map.lift", "auto", "findings that do not limit the window, or all or none; auto is none for a whole well with constraints",
     &dmc_text_type, AT(map.lift), .word = "auto", .flags = ANALYSIS, .was = "all"},
    {"map.goal", "max", "whether more or less of the objective is better",
     &dmc_switch_type, AT(map.minimize), .choices = "max min", .flags = ANALYSIS},
    {"map.risk", "10%", "largest admissible chance of breaking a limit",
     DMC_REAL(dmc_case, map.risk, dmc_share, 0, 1), .usual = {0, 0.99}, .flags = ANALYSIS},
    {.name = NULL},
};
/* clang-format on */
