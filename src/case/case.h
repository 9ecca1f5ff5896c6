/* A case: read, checked, and resolved to SI. Nothing here is collective, and equal bytes give an
 * equal case on every rank. Every refusal is DMC_BAD_INPUT and names the file, line and key. */
#ifndef DMC_CASE_CASE_H
#define DMC_CASE_CASE_H

#include "base/amount.h"
#include "base/encoding.h"
#include "case/keys.h"
#include "case/parameter.h"

#include <stddef.h>

enum {
    DMC_MAX_PARAMETERS = 48,
    DMC_MAX_SCORES = 192,
    DMC_MAX_CONSTRAINTS = 16,
    DMC_MAX_DEPTHS = 60,
    DMC_MAX_WARNINGS = 32
};

enum { DMC_SAMPLING_RANDOM, DMC_SAMPLING_LHS, DMC_SAMPLING_SOBOL }; /* study.sampling */

/* `scalar` <= `limit`, or >= if `at_least`. */
typedef struct dmc_constraint {
    int scalar; /* of the case's outputs */
    bool at_least;
    double limit; /* SI */
} dmc_constraint;

typedef struct dmc_risk_settings {
    const char *text, *said; /* the event as it is transcribed, or NULL; and for a sentence */
    int count;
    dmc_constraint limits[DMC_MAX_CONSTRAINTS]; /* the event is that any of these is broken, */
    bool on_limit[DMC_MAX_CONSTRAINTS];         /* or, with <= and >=, just met */
    double tolerance;
    int particles;
} dmc_risk_settings;

/* The random keys' normal scores are `factor` times independent ones. */
typedef struct dmc_copula {
    int group[DMC_MAX_PARAMETERS]; /* the first of the keys with which each is correlated, or itself
                                    */
    double rank[DMC_MAX_PARAMETERS][DMC_MAX_PARAMETERS];   /* as given, under the diagonal */
    double factor[DMC_MAX_PARAMETERS][DMC_MAX_PARAMETERS]; /* Cholesky's */
} dmc_copula;

typedef struct dmc_map_axis {
    double ends[2];     /* its first and last value */
    const dmc_key *key; /* that it varies */
    dmc_output label;
} dmc_map_axis;

typedef struct dmc_map_settings {
    dmc_map_axis axes[2];
    int points[2];    /* on each axis; 1 only where its ends are equal */
    double depths[2]; /* of a road map; 0 for none */
    int depth_count;
    const char *lift; /* the findings that do not limit the window; NULL for auto */
    int objective;    /* a scalar */
    bool minimize;
    double risk; /* the largest admissible chance of breaking any constraint */
    const char *constraint_text, *constraint_said; /* as it is transcribed; and for a sentence */
    int constraint_count;
    dmc_constraint constraints[DMC_MAX_CONSTRAINTS];
} dmc_map_settings;

/* A file that the case names, or the case itself. */
typedef struct dmc_case_file {
    const char *path, *text; /* decoded; that of a file that is not small is NULL after loading */
    char *large;             /* which is then this, from malloc */
    struct dmc_case_file *next;
} dmc_case_file;

/* What became of a column in such a file. */
typedef struct dmc_case_column {
    const char *key, *title;
    const char *role, *unit; /* "" if it is not used, or has none */
    struct dmc_case_column *next;
} dmc_case_column;

/* Owns all that it points to, and but for `in_oilfield` is not changed after loading. */
typedef struct dmc_case {
    const char *name; /* the path, or the name that text was given */
    const dmc_schema *schema;
    void *input; /* the nominal values of the schema's own keys */
    dmc_outputs outputs;
    int parameter_count;
    dmc_parameter parameters[DMC_MAX_PARAMETERS]; /* sorted by name */
    dmc_copula copula;
    int score_count, first_error;     /* see case/scores.h */
    int joint_scores[DMC_MAX_SCORES]; /* the score of each dimension of the posterior */
    bool noisy;                       /* its realizations differ even if no key is random */
    const double *points;             /* if not NULL, [realizations][scores]: these are the draws */
    double faded_by; /* if not negative, every bit counts as this far from the posterior's record */
    struct {
        int64_t realizations;
        bool of_drag; /* the steady loads alone */
        uint64_t seed;
        int sampling, replicates, sobol_keys;
        dmc_table_file design, posterior; /* the second is a dmc_joint */
        dmc_table_file with;
        double memory;
        double envelope, refinement;
        int target;              /* a scalar, or -1 */
        double tolerance;        /* the half-width, as a share of the target's mean */
        bool tolerance_absolute; /* it is in the target's SI unit instead; only with a target */
    } study;
    struct dmc_case *other; /* that study.with names, or NULL */
    const char *other_name;
    bool histories, envelopes;
    bool in_oilfield; /* warnings and reports are spelt so; the command sets it, for people */
    const struct dmc_measured *measured; /* what `calibrate` is to match, or NULL */
    dmc_map_settings map;
    dmc_risk_settings risk;
    int warning_count;
    const char *warnings[DMC_MAX_WARNINGS];
    /* Every key resolved, as INI text that loads to the same bits. Groups are written inline; a
     * table of numbers is named by its absolute path and its checksum. */
    const char *text;
    const char *defaults; /* the keys in that text that were not given, each between spaces */
    int entry_count, own_count;
    dmc_entry *entries; /* what was given, and where; the first `own_count` by the case or --set */
    dmc_case_file *files;
    dmc_case_column *columns;
    dmc_arena arena;
} dmc_case;

/* Where a case comes from. Only `schema` and `path` are needed. */
typedef struct dmc_case_source {
    const dmc_schema *schema;
    const char *path;             /* CSV files are looked for in its folder */
    const char *text;             /* stands for the contents of `path`, which then is only a name */
    size_t text_size;             /* 0 if `text` ends with a NUL */
    const char *const *overrides; /* each "section.key=value"; a later one wins */
    int override_count;
    /* Reads the case and its CSV files, in an order that depends on their bytes alone, so that it
     * may be collective. NULL for dmc_file_read. */
    dmc_file_reader *read;
    void *context; /* passed to `read` */
} dmc_case_source;

/* Free the case with dmc_case_free. `*loaded` is NULL on failure. */
dmc_status dmc_case_read(const dmc_case_source *source, dmc_case **loaded, dmc_error *error);

/* Reads `loaded` again, from the same bytes, with other defaults or settings. Each is "section.key
 * = value" and a line end. */
dmc_status dmc_case_amend(const dmc_case *loaded, const char *defaults, dmc_case **amended,
                          dmc_error *error);

/* Where "section.key" was given: "well.ini:12", "--set", or the case's name if it was not. */
const char *dmc_case_where(const dmc_case *loaded, const char *key);
bool dmc_case_given(const dmc_case *loaded, const char *key);

/* Whether any key or heading of a section or group was given. */
bool dmc_case_has(const dmc_case *loaded, const char *section);
bool dmc_is_random(const dmc_case *loaded, const char *key);
/* Its index among the random keys, or -1. */
int dmc_parameter_find(const dmc_case *loaded, const char *key);

/* Whether one realization differs from another. */
static inline bool dmc_case_varies(const dmc_case *loaded)
{
    return loaded->parameter_count > 0 || loaded->noisy;
}

/* Whether more of its values were written in oilfield units than in metric ones. */
bool dmc_case_is_oilfield(const dmc_case *loaded);

/* The row of a key whose value may differ between realizations, or a refusal that says why not. It
 * lives in the case or in `arena`. */
dmc_status dmc_case_variable(const dmc_case *loaded, const char *name, dmc_arena *arena,
                             const dmc_key **key, dmc_error *error);

/* Value `index` of the map's axis 0 or 1. */
double dmc_map_value(const dmc_map_settings *map, int axis, int index);

double dmc_map_depth(const dmc_map_settings *map, int index);

/* A commented case to start from, which lives in `arena`. NULL if memory ran out. */
const char *dmc_case_template(const dmc_schema *schema, dmc_arena *arena);

/* Every key with its default and meaning, as plain text for a terminal; likewise. */
const char *dmc_case_help(const dmc_schema *schema, dmc_arena *arena);

#endif
