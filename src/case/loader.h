/* What the stages of loading a case share. dmc_case_read runs them in order. */
#ifndef DMC_CASE_LOADER_H
#define DMC_CASE_LOADER_H

#include "base/csv.h"
#include "case/keys.h"

enum { DMC_MAX_ENTRIES = 12 * DMC_MAX_PARTS };

/* The name of the one part of a uniform string. With its space, no given part can have it. */
#define DMC_WHOLE_STRING "the string"

/* Starts the comment with which a CSV law is recorded. */
#define DMC_CHECKSUM_NOTE "# checksum "

/* One value as it was given: on a line of the case, by --set, or in a cell of a tally. */
struct dmc_entry {
    const char *name;    /* section.key; the heading of a part is "part.NAME." */
    const char *value;   /* with any quotes */
    const char *comment; /* from its # or ; on; may be NULL */
    const char *where;   /* file:line, or --set */
    bool from_command;
    dmc_notation notation;
};

struct dmc_loader {
    const dmc_case_source *source;
    dmc_case *result;
    dmc_arena *arena;  /* the result's */
    dmc_arena scratch; /* is freed after loading */
    dmc_error *error;
    struct dmc_opened *opened;
    /* For each parameter, in step with result->parameters: the law as it is recorded. */
    const char *laws[DMC_MAX_PARAMETERS];
};

/* loader.c */

/* Fails with "file:line: key = value: " before the message. */
#define dmc_refuse(loader, entry, ...) (dmc_loader_blame(loader, entry, __VA_ARGS__), DMC_BAD_INPUT)
void dmc_loader_blame(dmc_loader *loader, const dmc_entry *entry, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void dmc_loader_warn(dmc_loader *loader, const dmc_entry *entry, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Refuses an unknown or repeated key. One from the command replaces an earlier one. */
dmc_status dmc_entry_add(dmc_loader *loader, dmc_entry entry);
const dmc_entry *dmc_entry_find(const dmc_case *loaded, const char *name);
dmc_status dmc_section_check(dmc_loader *loader, const char *section, const char *where);

/* The entry for a key that was not given. */
dmc_entry dmc_entry_default(const dmc_loader *loader, const char *name, const char *value);

/* The decoded text of the case, or of a file that `entry` names. Each is read once. */
dmc_status dmc_loader_open(dmc_loader *loader, const dmc_entry *entry, const char *path,
                           const char **text);

/* Opens `name`, which lies in the case's folder, or in the current one if it came by --set. */
dmc_status dmc_loader_table(dmc_loader *loader, const dmc_entry *entry, const char *name,
                            const char *const *wanted, dmc_csv *table);

/* ini.c: the entries of the case's text, then those of --set. */
dmc_status dmc_read_entries(dmc_loader *loader, const char *text);

/* numbers.c and words.c. `text` is the entry's value, or a piece of it. */

/* A copy of the entry's value, unquoted and with ASCII symbols. */
char *dmc_entry_plain(dmc_loader *loader, const dmc_entry *entry);

/* Whether `text` is the key's auto, rigid or none. */
bool dmc_is_word(const dmc_key *key, const char *text);

/* Each checks the key's dimension and range. */
dmc_status dmc_read_real(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                         const char *text, double *value);
dmc_status dmc_read_count(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                          const char *text, int *value);

/* "A .. B", or one value for both ends. */
dmc_status dmc_read_range(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                          char *text, double ends[2]);
dmc_status dmc_read_scalar(dmc_loader *loader, const dmc_entry *entry, const char *text,
                           int *scalar);

/* Refuses a list that goes on behind a semicolon, where it would be lost as a comment. */
dmc_status dmc_check_list_end(dmc_loader *loader, const dmc_entry *entry, bool goes_on);
dmc_measure dmc_scalar_measure(int scalar);

/* parts.c */
dmc_status dmc_read_parts(dmc_loader *loader);
bool dmc_has_parts(const dmc_case *loaded);

/* Makes the one part of a string that has none, or the string's length from its parts. */
void dmc_settle_parts(dmc_input *input);

/* laws.c and draws.c */
dmc_status dmc_read_laws(dmc_loader *loader);
bool dmc_is_random(const dmc_case *loaded, const char *name);

/* Warns of draws that are impossible, or far from the nominal value. */
void dmc_review_laws(dmc_loader *loader);

/* `text` is what follows "csv". Sets `*record` to the law as it is recorded. */
dmc_status dmc_read_draws(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                          char *text, dmc_parameter *parameter, const char **record);

/* map.c */
dmc_status dmc_settle_map(dmc_loader *loader);
extern const char *const dmc_axial_keys[3]; /* by drive.control */

/* Which of the three axial keys of `section` counts. Leaves `*control` alone if none is given. */
dmc_status dmc_choose_control(dmc_loader *loader, const char *section, int *control);

/* idle.c: keys that others leave without effect. */
bool dmc_key_is_idle(const dmc_case *loaded, const dmc_key *key);

/* Idle because it is an axial key of [drive] or [map] other than the one that counts. */
bool dmc_key_is_replaced(const dmc_case *loaded, const dmc_key *key);

/* Refuses `entry`, which sets an idle key or gives it a law, or warns about it. */
dmc_status dmc_report_idle(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry);

/* input.c: what must hold between the keys that no draw changes. */
dmc_status dmc_check_settings(const dmc_input *input, dmc_error *error);

/* record.c */
const char *dmc_record(dmc_loader *loader);

#endif
