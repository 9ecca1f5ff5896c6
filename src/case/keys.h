/* The table of keys, which drives reading, checking, the help and the recorded case. */
#ifndef DMC_CASE_KEYS_H
#define DMC_CASE_KEYS_H

#include "base/text.h"
#include "base/units.h"
#include "case/case.h"

typedef struct dmc_key dmc_key;
typedef struct dmc_entry dmc_entry;
typedef struct dmc_loader dmc_loader;

/* How a value is read and written. `value` points at the member that holds it. */
typedef struct dmc_key_type {
    dmc_status (*read)(dmc_loader *, const dmc_key *, const dmc_entry *, void *value);
    void (*write)(const dmc_case *, const dmc_key *, const void *value, dmc_text *);
} dmc_key_type;

extern const dmc_key_type dmc_real_type, dmc_count_type, dmc_large_count_type, dmc_choice_type,
    dmc_switch_type, dmc_scalar_type, dmc_tolerance_type, dmc_probes_type, dmc_axis_type,
    dmc_points_type, dmc_constraints_type;

enum {
    DMC_KEY_RANDOM = 1,   /* may have a law */
    DMC_KEY_BASIS = 2,    /* physical, but the mesh or the modal basis depends on it */
    DMC_KEY_ANALYSIS = 4, /* leaves the realizations alone */
    DMC_KEY_GRID = 8,     /* places the points of a map */
    DMC_KEY_STARTER = 16  /* not commented out in the template */
};

struct dmc_key {
    const char *name;         /* section.key; a part's key has no section */
    const char *fallback;     /* the default, as a person would write it; NULL for none */
    const char *meaning;      /* a noun phrase, and after a semicolon any further remark */
    const dmc_key_type *type; /* NULL for a key that is read elsewhere and not recorded */
    size_t offset;            /* in dmc_case, or in dmc_part */
    const dmc_measure *measure;
    double range[2];     /* SI; what lies outside is refused */
    double usual[2];     /* SI; a number without a unit that lies outside draws a warning */
    const char *word;    /* auto, rigid or none, which may stand in place of a number */
    double word_value;   /* is then stored */
    const char *choices; /* words with spaces between, in the order of their enum */
    unsigned flags;
};

typedef struct dmc_case_section {
    const char *name, *meaning;
} dmc_case_section;

/* Each ends with a row whose name is NULL. */
extern const dmc_key dmc_keys[], dmc_part_keys[];
extern const dmc_case_section dmc_case_sections[];

/* Key and law of the parameters that are random unless the case says otherwise; likewise. */
extern const char *const dmc_default_laws[][2];

extern const dmc_measure dmc_plain_number, dmc_share;

const dmc_key *dmc_key_find(const dmc_key *table, const char *name);

/* What follows "`section`." in `name`, or NULL if it starts otherwise. */
const char *dmc_name_within(const char *name, const char *section);

#endif
