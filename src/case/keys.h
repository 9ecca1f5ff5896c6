/* Tables of keys, which drive reading, checking, drawing, the help and the transcript. All that
 * is known of a key stands in its row. */
#ifndef DMC_CASE_KEYS_H
#define DMC_CASE_KEYS_H

#include "base/text.h"
#include "base/units.h"
#include "case/briefing.h"
#include "case/outputs.h"

typedef struct dmc_key dmc_key;
typedef struct dmc_entry dmc_entry;
typedef struct dmc_loader dmc_loader;

enum { DMC_NAME_SIZE = 48, DMC_MAX_LIST = 64 };

/* How a value is read and written. `value` points at the member that holds it. */
typedef struct dmc_key_type {
    dmc_status (*read)(dmc_loader *, const dmc_key *, const dmc_entry *, void *value);
    void (*write)(const dmc_case *, const dmc_key *, const void *value, dmc_text *);
} dmc_key_type;

extern const dmc_key_type dmc_real_type, dmc_count_type, dmc_large_count_type, dmc_choice_type,
    dmc_switch_type, dmc_scalar_type, dmc_tolerance_type, dmc_list_type, dmc_axis_type,
    dmc_points_type, dmc_depths_type, dmc_constraints_type, dmc_event_type;

/* A table from a file, or NULL; and the file's path and checksum as they are transcribed. Its type
 * reads nothing: a later stage of loading does, once the other keys are known. */
typedef struct dmc_table_file {
    const void *table;
    const char *transcript;
} dmc_table_file;

extern const dmc_key_type dmc_table_file_type;

/* Of a const char *, or NULL for the key's word. A later stage makes sense of it. */
extern const dmc_key_type dmc_text_type;

typedef struct dmc_list {
    int count;
    double values[DMC_MAX_LIST];
} dmc_list;

/* What becomes of a case that gives a key which has no effect. */
typedef enum dmc_severity {
    DMC_HARMLESS,  /* a warning */
    DMC_YIELDS,    /* a warning, unless --set asked for just that */
    DMC_MISLEADS,  /* an error, as the user expects an effect; unless the value is the default */
    DMC_CONFLICTS, /* an error: the case says two things */
    DMC_REPLACED   /* another key was chosen in its place, and it is not even read */
} dmc_severity;

/* A condition under which a key is idle, which is to have no effect, or cannot be random. */
typedef struct dmc_condition {
    bool (*holds)(const dmc_case *);
    const char *causes; /* the keys, or sections, on which it depends */
    dmc_severity severity;
    const char *reason; /* completes "since ..." */

} dmc_condition;

enum {
    DMC_KEY_RANDOM = 1,     /* may have a distribution */
    DMC_KEY_ANALYSIS = 2,   /* leaves the realizations alone */
    DMC_KEY_GRID = 4,       /* matters only to `map`, `drag` or `calibrate` */
    DMC_KEY_STARTER = 8,    /* not commented out in the template */
    DMC_KEY_OF_CASE = 16,   /* is a member of dmc_case, not of the input */
    DMC_KEY_REQUIRED = 32,  /* of a group: every member must give it */
    DMC_KEY_STIFF_LOW = 64, /* the bottom of its range asks for the shortest step, not the top */
    DMC_KEY_STATIC = 128,   /* moves the equilibrium at rest */
    DMC_KEY_ONE_WAY = 256,  /* its draws stay positive unless its own value is negative */
    DMC_KEY_SEARCH = 512,   /* moves the realizations of `risk`, though of no other command */
    DMC_KEY_OF_WALL = 1024, /* may be a field, which the whole string meets */
    DMC_KEY_OF_ROCK = 2048, /* may be a field, which the bit meets */
    DMC_KEY_FADES = 4096    /* what a record tells of it holds only near that record */
};

struct dmc_key {
    const char *name;         /* section.key; a group's key has no section */
    const char *fallback;     /* the default, as a person would write it; NULL for none */
    const char *meaning;      /* a noun phrase, and after a semicolon any further remark */
    const dmc_key_type *type; /* NULL for a key that is read elsewhere and not transcribed */
    size_t offset;            /* in the input, in a group's member, or in dmc_case */
    const dmc_measure *measure;
    double range[2];     /* SI; what lies outside is refused */
    double usual[2];     /* SI; a number without a unit that lies outside draws a warning */
    const char *word;    /* auto, rigid or none, which may stand in place of a number */
    double word_value;   /* is then stored */
    const char *choices; /* words with spaces between, in the order of their enum */
    unsigned flags;
    /* Its place from 1 on, which fixes its Sobol' dimensions whatever else is random. The early
     * ones are the most even. Stored studies rely on it: never change one. With 0 it gets a spare
     * place. */
    int sobol;
    const char *distribution;     /* holds unless the case gives another, or none */
    const dmc_condition *certain; /* under this it does not */
    const dmc_condition *scope;   /* it is idle under this, as the case's model does not know it, */
    const dmc_condition *idle[2]; /* and under these */
    const dmc_condition *fixed;   /* it cannot be random under this */
    /* The value that was used before there was such a key, or the default that format 1 had, as it
     * is transcribed. NULL if that is today's default, which a key that is younger than format 1
     * must then write as it is transcribed. */
    const char *was;
    const char *sets;              /* of a map's axis: the key that it varies */
    const struct dmc_group *group; /* of one member's key, whose offset is then among all members */
};

/* The middle of a row: its type, the member of `owner` that holds it, and what it may be. */
#define DMC_REAL(owner, member, kind, low, high)                                                   \
    &dmc_real_type, offsetof(owner, member), &(kind), .range = {low, high}
#define DMC_WHOLE(owner, member, low, high)                                                        \
    &dmc_count_type, offsetof(owner, member), &dmc_plain_number, .range = {low, high}
#define DMC_CHOICE(owner, member, words) &dmc_choice_type, offsetof(owner, member), .choices = words
#define DMC_SWITCH(owner, member) &dmc_switch_type, offsetof(owner, member), .choices = "no yes"
#define DMC_AXIS(axis, kind, low, high)                                                            \
    &dmc_axis_type, offsetof(dmc_case, map.axes[axis].ends), &(kind),                              \
        .range = {low, high}, .flags = DMC_KEY_OF_CASE | DMC_KEY_GRID

/* Sections [GROUP.NAME] fill an array that the input points to. A member starts with char
 * name[DMC_NAME_SIZE].
 */
typedef struct dmc_group {
    const dmc_key *keys;
    size_t offset, size,
        count_offset; /* of the pointer; of a member; of the int that counts them */
    int most;
    const char *example, *needs; /* a name; and the required keys, in words */
} dmc_group;

char *dmc_group_members(const dmc_group *group, const void *input);
/* Gives the input a copy of them, to change. NULL, and the input as it was, if the arena ran out.
 */
void *dmc_group_detach(const dmc_group *group, void *input, dmc_arena *arena);
/* The value in an input of a key that may vary. */
double dmc_key_number(const dmc_key *key, const void *input);

typedef struct dmc_case_section {
    const char *name, *meaning;
    const dmc_group *group;
} dmc_case_section;

/* What the cases of a list of models may say, and what must hold in them. The input is plain data,
 * which case/draw.h copies and overwrites. */
typedef struct dmc_schema {
    const dmc_case_section *sections; /* like a table of keys, it ends with a row without a name */
    const dmc_key *const *tables;     /* ends with NULL, and has dmc_study_keys */
    size_t input_size;
    /* The stages of loading; each may be NULL. `begin` sees the entries alone, `read` follows the
     * input's keys, and `settle` the distributions. */
    dmc_status (*begin)(dmc_loader *), (*read)(dmc_loader *), (*settle)(dmc_loader *);
    void (*outputs)(const void *input, dmc_outputs *);
    /* Fills in what follows from keys that have just been overwritten, and refuses an input that
     * cannot exist. Messages name keys, not lines. May be NULL. */
    dmc_status (*complete)(void *input, dmc_arena *, dmc_error *);
    /* Readies a draw for the settings of an operation of that kind. May be NULL. */
    void (*begin_operation)(void *input, int kind);
    /* For keys that vary along the hole; or 0 and NULL. Where the input points to its dmc_drawn;
     * the bit's depth; and the depths between which a key of the wall holds. */
    size_t drawn_offset;
    double (*depth)(const void *input);
    void (*extent)(const void *input, const dmc_key *key, double span[2]);
    /* Whether it is a well that a rig drills, whose findings limit a map. May be NULL. */
    bool (*is_well)(const dmc_case *);
    /* The name of the formation at a depth, or "". May be NULL. */
    const char *(*formation)(const void *input, double depth);
    /* For the help: the one model that has the key, or NULL. May be NULL. */
    const char *(*owner)(const dmc_key *);
    /* For a command whose model has those outputs. The text goes into the arena. May be NULL. */
    void (*brief)(const dmc_case *, const dmc_outputs *, dmc_arena *, dmc_briefing *);
} dmc_schema;

/* The keys of [study], [output], [risk] and [map] that every schema has. A schema adds the map's
 * two axes, its objective and its constraint. */
extern const dmc_key dmc_study_keys[];

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name to declare
#define DMC_EACH_KEY(key, schema)                                                                  \
    for (const dmc_key *const *table_ = (schema)->tables; *table_; table_++)                       \
        for (const dmc_key *key = *table_; (key)->name; (key)++)
// NOLINTEND(bugprone-macro-parentheses)

const dmc_key *dmc_key_in(const dmc_key *table, const char *name);
/* Of "section.key" or "group.NAME.key"; or NULL. */
const dmc_key *dmc_key_find(const dmc_schema *schema, const char *name);
/* The section of the group to which "group.NAME..." belongs, or NULL. */
const dmc_case_section *dmc_group_of(const dmc_schema *schema, const char *name);

/* What follows "`section`." in `name`, or NULL if it starts otherwise. */
const char *dmc_name_within(const char *name, const char *section);

extern const dmc_measure dmc_plain_number, dmc_share, dmc_hole_length;

#endif
