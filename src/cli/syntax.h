/* The commands and their options. These two tables drive the parsing and the help. */
#ifndef DMC_CLI_SYNTAX_H
#define DMC_CLI_SYNTAX_H

#include <stdbool.h>

typedef enum cli_option_id {
    OPTION_OUTPUT,
    OPTION_SET,
    OPTION_REALIZATIONS,
    OPTION_SEED,
    OPTION_WITH,
    OPTION_OF,
    OPTION_MODEL,
    OPTION_UP_TO,
    OPTION_FROM,
    OPTION_LOADED,
    OPTION_FORCE,
    OPTION_RESUME,
    OPTION_PARTIAL,
    OPTION_TIME_LIMIT,
    OPTION_FORMAT,
    OPTION_TABLE,
    OPTION_UNITS,
    OPTION_QUIET,
    OPTION_HELP,
    OPTION_VERSION,
    OPTIONS
} cli_option_id;

typedef struct cli_option {
    const char *brief; /* -o, or NULL */
    const char *name;  /* --output */
    const char *value; /* FILE, or NULL if it takes none */
    const char *meaning;
} cli_option;

typedef enum cli_action { ACTION_STUDY, ACTION_VERIFY, ACTION_INIT, ACTION_HELP } cli_action;

typedef struct cli_command {
    const char *name;
    cli_action action;
    bool interruptible;  /* a signal asks it to stop, where it would end another at once */
    unsigned options;    /* a bit for each that it takes */
    const char *operand; /* as the help shows it */
    const char *summary, *description, *example;
} cli_command;

enum { COMMANDS = 16 };

extern const cli_option cli_options[OPTIONS];
extern const cli_command cli_commands[COMMANDS];

bool cli_takes(const cli_command *command, cli_option_id option);

/* To standard output. Without a command it gives the overview. */
void cli_print_help(const cli_command *command);

#endif
