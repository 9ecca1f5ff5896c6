/* Binds the columns of a table, CSV or LAS, to the roles that its reader describes.
 *
 * Titles are compared without case, spaces and punctuation, and may end in a unit. An exact title
 * beats one that adds a word such as "average" or "MD", and one with a fitting unit beats one
 * without. A minimum, a maximum or a set point is never taken for the quantity itself. */
#ifndef DMC_BASE_BINDER_H
#define DMC_BASE_BINDER_H

#include "base/csv.h"
#include "base/units.h"

/* What a column may be. */
typedef struct dmc_role {
    const char *name;           /* also a title of the first rank, unless `titles` ranks it */
    const dmc_measure *measure; /* NULL for words, of whose titles each beats the next */
    /* With spaces between. Those after a | yield to those before it, and a final * stands for any
     * ending. May be NULL. */
    const char *titles;
    const char *given; /* the title that the user chose, or NULL */
} dmc_role;

typedef struct dmc_bond {
    int column, rival; /* or -1. The rival's title is as good, and its values are others */
    const char *unit;  /* as the file names it, or as the reader then took it; or "" */
    bool given, used;  /* the first: it has the title that the user chose */
} dmc_bond;

/* Starts with its first five members set. */
typedef struct dmc_bound {
    dmc_arena *arena;
    dmc_error *error;
    const dmc_role *roles;
    int role_count;
    bool is_report; /* it is read as by dmc_csv_scan, and in LAS it is the survey */
    bool is_las;
    double null; /* a LAS file's own, or NAN */
    dmc_csv csv;
    dmc_bond *bonds; /* one for each role */
    int warning_count;
    const char *warnings[16], *formats[16];
} dmc_bound;

/* `name` is for messages. */
dmc_status dmc_bind(dmc_bound *table, const char *name, const char *text);

/* Gives a role to a column, whatever its title, of which only the unit is read. */
void dmc_bind_column(dmc_bound *table, int role, int column);

static inline bool dmc_bound_has(const dmc_bound *table, int role)
{
    return table->bonds[role].column >= 0;
}

/* That of the column, or -1. */
int dmc_bound_role(const dmc_bound *table, int column);
const char *dmc_bound_title(const dmc_bound *table, int role);
dmc_notation dmc_bound_notation(const dmc_bound *table, int role);

/* Marks a role as used. Refuses one that has no column, or two; `remedy` ends that message. */
dmc_status dmc_bound_use(dmc_bound *table, int role, const char *remedy);

/* "" if the role has no column, or the cell no value. */
const char *dmc_bound_cell(const dmc_bound *table, const dmc_csv_row *row, int role);

/* Whether no row has a value for it; and whether none has other than zero. */
bool dmc_bound_is_empty(const dmc_bound *table, int role);
bool dmc_bound_is_dead(const dmc_bound *table, int role);

/* For a role without a column: one that has no role, and whose title suggests this one; or -1. */
int dmc_bound_suspect(const dmc_bound *table, int role);

/* Keeps the first warning of each format. It starts with the file and `line`, unless that is 0. */
void dmc_bound_warn(dmc_bound *table, int line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Fails with "file:line: " before the message. */
#define dmc_bound_refuse(table, line, format, ...)                                                 \
    dmc_fail((table)->error, DMC_BAD_INPUT, "%s:%d: " format, (table)->csv.name, line, __VA_ARGS__)

#endif
