/* What the stages of loading a case share. dmc_case_read runs them in order. */
#ifndef DMC_CASE_LOADER_H
#define DMC_CASE_LOADER_H

#include "base/binder.h"
#include "case/draw.h"

enum { DMC_MAX_ENTRIES = 16384 };

/* Starts the comment with which a table of numbers is transcribed. */
#define DMC_CHECKSUM_NOTE "# checksum "

/* One value as it was given: on a line of the case, by --set, or in a cell of a table. */
struct dmc_entry {
    const char *name;    /* section.key; the heading of a group's member is "group.NAME." */
    const char *value;   /* with any quotes */
    const char *comment; /* from its # or ; on; may be NULL */
    const char *where;   /* file:line, or --set */
    bool from_command;
    bool inherited; /* no one gave it: it is the default with which a stored study began */
    dmc_notation notation;
};

struct dmc_loader {
    const dmc_case_source *source;
    dmc_case *result;
    dmc_arena *arena;  /* the result's */
    dmc_arena scratch; /* is freed after loading */
    dmc_error *error;

    /* For each parameter, in step with result->parameters: the law as it is transcribed. */
    const char *laws[DMC_MAX_PARAMETERS];
    const char *
        unlearnt; /* lines of [random] for the keys of the posterior that none has fixed; or NULL */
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

/* The two keys in the name of an entry of [correlation], or a refusal. */
dmc_status dmc_split_pair(dmc_loader *loader, const dmc_entry *entry, const char *names[2]);

/* Warns of a key, whether it was given or is at its default. */
void dmc_loader_warn_of(dmc_loader *loader, const char *key, const char *message);
/* Puts before loader->error, which names keys, the place of the one most likely at fault. */
dmc_status dmc_loader_locate(dmc_loader *loader);
/* The member that holds a key. */
void *dmc_key_value(const dmc_case *loaded, const dmc_key *key);
/* A name and units for the values of a key. */
dmc_output dmc_key_label(dmc_arena *arena, const dmc_key *key, const char *name);

/* The entry for a key that was not given. */
dmc_entry dmc_entry_default(const dmc_loader *loader, const char *name, const char *value);

/* The decoded text of the case, or of a file that `entry` names. Each is read once. */
dmc_status dmc_loader_open(dmc_loader *loader, const dmc_entry *entry, const char *path,
                           const char **text);

/* The path of `name`, which lies in the case's folder, or in the current one if it came by --set.
 */
const char *dmc_loader_path(dmc_loader *loader, const dmc_entry *entry, const char *name);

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

/* The first of the two may go by the unit of the last. */
dmc_status dmc_read_two(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                        const char *first, const char *last, double values[2]);
/* "A .. B", or one value for both ends. */
dmc_status dmc_read_range(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                          char *text, double ends[2]);
dmc_status dmc_read_scalar(dmc_loader *loader, const dmc_entry *entry, const char *text,
                           int *scalar);

/* Ends the first item of a list, and returns the others or NULL. A decimal comma ends none. */
char *dmc_cut_item(char *list);
/* Refuses a list that goes on behind a semicolon, where it would be lost as a comment. */
dmc_status dmc_check_list_end(dmc_loader *loader, const dmc_entry *entry, bool goes_on);
dmc_measure dmc_scalar_measure(const dmc_case *loaded, int scalar);

/* columns.c */

/* Binds the file `name`, which `entry` gives, to the roles that `table` has. */
dmc_status dmc_loader_table(dmc_loader *loader, const dmc_entry *entry, const char *name,
                            dmc_bound *table);
/* Once it is read: passes on its warnings, and notes what became of each column. */
void dmc_loader_close_table(dmc_loader *loader, const dmc_entry *entry, const dmc_bound *table);

/* A value for each row, checked as one of `key`. With `gaps`, it is NAN for a cell that has none,
 * and for the rare one that is wrong. */
dmc_status dmc_read_column(dmc_loader *loader, const dmc_key *key, dmc_bound *table, int role,
                           bool gaps, double *values);
/* The two pieces with which such a file is transcribed: its absolute path, and a comment. The
 * second warns if `entry` was transcribed with another checksum. */
const char *dmc_loader_quote_path(dmc_loader *loader, const char *path);
const char *dmc_loader_checksum_note(dmc_loader *loader, const dmc_entry *entry, uint32_t checksum,
                                     int rows);

/* For a key of dmc_table_file_type: whether the case gives it as something other than none; the
 * name that it gives; and its value. */
bool dmc_names_file(dmc_loader *loader, const char *key);
const char *dmc_file_name(dmc_loader *loader, const dmc_entry *entry);
dmc_table_file dmc_cite_file(dmc_loader *loader, const dmc_entry *entry, const char *path,
                             const void *table, uint32_t checksum, int rows);

/* design.c: makes the columns of study.design random keys, before those of [random]. */
dmc_status dmc_read_design(dmc_loader *loader);

/* joint.c: likewise for those of study.posterior; and a warning if a design is a posterior that is
 * used away from its record. */
dmc_status dmc_read_posterior(dmc_loader *loader);
void dmc_review_posterior_design(dmc_loader *loader);

/* other.c: has `read` read the case that study.with names. */
dmc_status dmc_read_other(dmc_loader *loader,
                          dmc_status (*read)(const dmc_case_source *, dmc_case **, dmc_error *));

/* percentiles.c: sets the law's constants from its P10 and P90, or says why it cannot. */
const char *dmc_fit_percentiles(dmc_parameter *law, const double given[2]);

/* groups.c */

dmc_status dmc_groups_create(dmc_loader *loader);
/* The members that there are, and the index of the one with that name or -1. */
int dmc_group_count(const dmc_case *loaded, const dmc_group *group);
char *dmc_group_member(const dmc_case *loaded, const dmc_group *group, int index);
int dmc_group_find(const dmc_case *loaded, const dmc_group *group, const char *name);
/* Appends a member to the group of that name, unless it is there. */
dmc_status dmc_group_add(dmc_loader *loader, const char *kind, const char *name, const char *where);
/* Appends the members that the entries name, and reads the keys of all. */
dmc_status dmc_group_read(dmc_loader *loader, const char *kind);

/* distributions.c and draws.c */
dmc_status dmc_read_distributions(dmc_loader *loader);

/* The row of a key that may vary; for "group.NAME.key", with its whole name and its place. */
dmc_status dmc_find_variable(dmc_loader *loader, const dmc_entry *entry, const char *name,
                             const dmc_key **key);
dmc_status dmc_add_design_column(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                                 const double *values, int count);
/* Makes the key that `prior` names random, with that law. False if this case does without it. */
bool dmc_add_learnt(dmc_loader *loader, const dmc_entry *entry, dmc_parameter prior);
/* Warns of draws that are impossible, or far from the nominal value. */
void dmc_review_distributions(dmc_loader *loader);

/* `text` is what follows "csv". Sets `*transcript` to the law as it is transcribed. */
dmc_status dmc_read_draws(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                          char *text, dmc_parameter *parameter, const char **transcript);

/* correlation.c */
dmc_status dmc_read_correlation(dmc_loader *loader);

/* map.c */
dmc_status dmc_settle_map(dmc_loader *loader);

/* idle.c: keys that others leave without effect. */
bool dmc_key_is_idle(const dmc_case *loaded, const dmc_key *key);

/* Idle by a condition that is DMC_REPLACED. */
bool dmc_key_is_replaced(const dmc_case *loaded, const dmc_key *key);

/* Whether the key's own distribution holds in this case. */
bool dmc_default_distribution(const dmc_case *loaded, const dmc_key *key);
/* Refuses `entry`, which sets an idle key or gives it a law, or warns about it. */
dmc_status dmc_report_idle(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry);

/* transcript.c */
void dmc_transcribe(dmc_loader *loader);

#endif
