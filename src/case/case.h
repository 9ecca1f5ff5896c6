/* A case: read, checked, and resolved to SI. Nothing here is collective, and equal bytes give an
 * equal case on every rank. Every refusal is DMC_BAD_INPUT and names the file, line and key. */
#ifndef DMC_CASE_CASE_H
#define DMC_CASE_CASE_H

#include "base/encoding.h"
#include "case/input.h"
#include "case/parameter.h"

#include <stddef.h>

enum { DMC_MAX_PARAMETERS = 48, DMC_MAX_CONSTRAINTS = 16, DMC_MAX_WARNINGS = 32 };

/* `scalar` <= `limit`, or >= if `at_least`. */
typedef struct dmc_constraint {
    int scalar; /* of dmc_scalars */
    bool at_least;
    double limit; /* SI */
} dmc_constraint;

typedef struct dmc_map_settings {
    /* The key on the first axis. It may differ from input.drive.control: see dmc_case_map_point. */
    int control;
    const char *axial_name;       /* axial_speed, axial_force or weight_on_bit */
    double axial[2], rotation[2]; /* first and last value of each axis */
    int points[2];                /* axial, rotation; 1 only where first and last are equal */
    int objective;                /* of dmc_scalars */
    bool minimize;
    double risk;                 /* the largest admissible chance of breaking any constraint */
    const char *constraint_text; /* as a person would write it */
    int constraint_count;
    dmc_constraint constraints[DMC_MAX_CONSTRAINTS];
} dmc_map_settings;

/* Owns all that it points to, and is not changed after loading. */
typedef struct dmc_case {
    const char *name; /* the path, or the name that text was given */
    dmc_input input;  /* the nominal values */
    int parameter_count;
    dmc_parameter parameters[DMC_MAX_PARAMETERS]; /* sorted by name */
    int target;                                   /* study.target: of dmc_scalars, or -1 */
    double tolerance;        /* study.tolerance: the half-width, as a share of the target's mean */
    bool tolerance_absolute; /* it is in the target's SI unit instead; only with a target */
    int replicates;          /* study.replicates, of lhs and sobol */
    dmc_map_settings map;
    int warning_count;
    const char *warnings[DMC_MAX_WARNINGS];
    /* Every key resolved, as INI text that loads to the same bits. Parts are written inline; a CSV
     * of draws is named by its absolute path and its checksum. */
    const char *text;
    int entry_count;
    struct dmc_entry *entries; /* what was given, and where */
    dmc_arena arena;
} dmc_case;

/* Where a case comes from. Only `path` is needed. */
typedef struct dmc_case_source {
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

/* Where "section.key" was given: "well.ini:12", "--set", or the case's name if it was not. */
const char *dmc_case_where(const dmc_case *loaded, const char *key);
bool dmc_case_given(const dmc_case *loaded, const char *key);

/* Fills in what follows from keys that have just been overwritten: the drive's values from its
 * pipe. Then refuses an input that cannot exist: a hole narrower than the string, say, or a push
 * that the bit can never balance. Call it on every drawn input. Messages name keys, not lines. */
dmc_status dmc_input_complete(dmc_input *input, dmc_error *error);

/* The nominal input at point (i, j) of the map, driven by the key of the map's first axis. A draw
 * is applied after this. Fails as dmc_input_complete does. */
dmc_status dmc_case_map_point(const dmc_case *loaded, int i, int j, dmc_input *input,
                              dmc_error *error);

/* Value `index` of the map's axis 0 (axial) or 1 (rotation). */
double dmc_map_value(const dmc_map_settings *map, int axis, int index);

/* What a comparison of two cases looks at, beside the keys that alter a realization. */
enum {
    DMC_COMPARE_MAP_GRID = 1, /* the axes and points of [map] */
    DMC_COMPARE_ANALYSIS = 2  /* realizations, envelope, target, tolerance, [output] but sensor,
                                 and the map's objective, goal, constraint and risk */
};

/* Counts the keys that differ between two dmc_case.text, and lists them in `list`, which is cut at
 * `size`, as "bit.friction (0.4, now 0.3), ...". A CSV counts by its checksum, not its path. */
int dmc_case_differences(const char *before, const char *now, unsigned compare, char *list,
                         size_t size);

/* A commented case to start from, which lives in `arena`. NULL if memory ran out. */
const char *dmc_case_template(dmc_arena *arena);

/* Every key with its default and meaning, as plain text for a terminal; likewise. */
const char *dmc_case_help(dmc_arena *arena);

#endif
