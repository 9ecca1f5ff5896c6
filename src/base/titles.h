/* How well the title of a column names a role, and in which unit. */
#ifndef DMC_BASE_TITLES_H
#define DMC_BASE_TITLES_H

#include "base/binder.h"

enum { DMC_MOST_CUTS = 12 };

/* A title, cut in each of the ways that may part its name from its unit. */
typedef struct dmc_title {
    const char *text, *unit; /* as in dmc_csv_column */
    int count;
    struct dmc_cut {
        const char *name, *core; /* the core lacks the words that change nothing */
        const char *tail;
        bool bracketed; /* the tail is, so it is meant as a unit */
    } cuts[DMC_MOST_CUTS];
} dmc_title;

typedef struct dmc_match {
    dmc_likeness likeness;
    int rank;  /* the lower the better; below 0 for the title that the user chose */
    int order; /* of the title among the role's */
    const char *unit;
} dmc_match;

/* What it costs in rank that a column holds nothing but zeros, or nothing at all. */
enum { DMC_RANK_OF_ZEROS = 4, DMC_RANK_OF_NOTHING = 500 };

dmc_title dmc_title_cut(dmc_arena *arena, dmc_csv_column column);
dmc_match dmc_title_match(dmc_arena *arena, const dmc_title *title, const dmc_role *role);

/* The unit in any title, or "". One in brackets or under the title need not fit the measure. */
const char *dmc_title_unit(dmc_arena *arena, const dmc_title *title, const dmc_measure *measure);

/* Whether it has one of the role's titles among its words, or is the role's name misspelt. */
bool dmc_title_suggests(dmc_arena *arena, const dmc_title *title, const dmc_role *role);

#endif
