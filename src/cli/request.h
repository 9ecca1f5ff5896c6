/* The command line, understood. */
#ifndef DMC_CLI_REQUEST_H
#define DMC_CLI_REQUEST_H

#include "base/text.h"
#include "cli/syntax.h"

typedef enum cli_format { FORMAT_TEXT, FORMAT_CSV, FORMAT_JSON } cli_format;

typedef struct cli_request {
    const cli_command *command; /* NULL if none was named */
    const char *operand;        /* or NULL */
    const char *given[OPTIONS]; /* each option's value: "" if it takes none, NULL if not given */
    const char **overrides;     /* of --set, -n and --seed, in order; ends with NULL */
    cli_format format;
    double time_limit, up_to; /* as in dmc_options */
    const char *line;         /* as typed, quoted for a shell */
    const char *next_line;    /* the same, changed so as to go on after a stop */
} cli_request;

/* The request points into `arena` and `arguments`. With --help or --version it may be incomplete.
 */
dmc_status cli_parse(int count, char **arguments, dmc_arena *arena, cli_request *request,
                     dmc_error *error);

dmc_status cli_find_command(const char *name, dmc_arena *arena, const cli_command **command,
                            dmc_error *error);

/* `word` as a shell must be given it. */
const char *cli_quote(dmc_arena *arena, const char *word);

#endif
