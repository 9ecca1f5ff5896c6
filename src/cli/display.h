/* Standard error: messages, and progress as a bar on a terminal or as lines in a log. */
#ifndef DMC_CLI_DISPLAY_H
#define DMC_CLI_DISPLAY_H

#include <stdbool.h>
#include <stdio.h>

/* Starts as {.width = columns of the terminal, or 0 for a log}. */
typedef struct cli_display {
    int width;
    bool bar_shown;

    char stage[48];
    double started, next_update; /* s; of the stage */
} cli_display;

/* The `progress` and `warn` of dmc_options; `context` is a cli_display. */
void cli_show_progress(void *context, const char *stage, double done, double saved, double total);
void cli_show_warning(void *context, const char *text);

/* "drillmc: LABELTEXT" on a line of its own. */
void cli_show_message(cli_display *display, const char *label, const char *text);

void cli_clear_progress(cli_display *display);

/* Writes text that may come from a case or a file's name, less what would command a terminal. */
void cli_put_text(const char *text, FILE *stream);

#endif
