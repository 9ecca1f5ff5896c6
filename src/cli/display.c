#include "cli/display.h"

#include <math.h>
#include <mpi.h>
#include <string.h>

/* Seconds. A log's lines grow rarer as the job goes on, so that a day of them is still readable. */
static const double bar_interval = 0.1, shortest_log_interval = 10, longest_log_interval = 600;

enum { WIDEST_BAR = 30, NARROWEST_BAR = 8 };

void cli_put_text(const char *text, FILE *stream)
{
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        putc((*c < ' ' && *c != '\n' && *c != '\t') || *c == 0x7f ? '?' : *c, stream);
}

void cli_clear_progress(cli_display *display)
{
    if (display->bar_shown)
        fputs("\r\033[K", stderr);
    display->bar_shown = false;
    fflush(stderr);
}

void cli_show_message(cli_display *display, const char *label, const char *text)
{
    cli_clear_progress(display);
    fprintf(stderr, "drillmc: %s", label);
    cli_put_text(text, stderr);
    fputs("\n", stderr);
}

void cli_show_warning(void *context, const char *text)
{
    cli_show_message(context, "warning: ", text);
}

typedef struct words {
    char text[96];
} words;

static words time_left(double elapsed, double computed, double remaining)
{
    words left = {""};
    if (elapsed < 0.5 || computed <= 0)
        return left;
    const long seconds = lround(fmin(ceil(elapsed * remaining / computed), 1e9));
    if (seconds < 60)
        snprintf(left.text, sizeof left.text, ", %ld s left", seconds);
    else if (seconds < 3600)
        snprintf(left.text, sizeof left.text, ", %ld min %02ld s left", seconds / 60, seconds % 60);
    else
        snprintf(left.text, sizeof left.text, ", %ld h %02ld min left", seconds / 3600,
                 seconds / 60 % 60);
    return left;
}

static void draw_bar(cli_display *display, double share, const char *state)
{
    const int room = display->width - (int)(strlen(display->stage) + sizeof " [] " + 44);
    const int length = room < NARROWEST_BAR ? 0 : (room < WIDEST_BAR ? room : WIDEST_BAR);
    char bar[WIDEST_BAR + 1] = "", line[256];
    memset(bar, '.', (size_t)length);
    memset(bar, '#', (size_t)(share * length));
    snprintf(line, sizeof line, "%s %s%s%s%s", display->stage, length ? "[" : "", bar,
             length ? "] " : "", state);
    fprintf(stderr, "\r%.*s\033[K", display->width - 1, line);
    fflush(stderr);
    display->bar_shown = true;
}

void cli_show_progress(void *context, const char *stage, double done, double saved, double total)
{
    cli_display *display = context;
    const double now = MPI_Wtime();
    if (strncmp(stage, display->stage, sizeof display->stage - 1) != 0) {
        snprintf(display->stage, sizeof display->stage, "%s", stage);
        display->started = now;
        display->next_update = now + (display->width ? 0 : shortest_log_interval);
    }
    if (now < display->next_update || !(total > 0))
        return;

    const double elapsed = now - display->started, share = fmax(0, fmin(done / total, 1));
    char count[48] = "", state[160];
    if (total > 1)
        snprintf(count, sizeof count, ", %.0f of %.0f", floor(done), total);
    snprintf(state, sizeof state, "%.0f %%%s%s", floor(100 * share), count,
             time_left(elapsed, done - saved, fmax(total - done, 0)).text);
    if (display->width) {
        draw_bar(display, share, state);
        display->next_update = now + bar_interval;
    } else {
        fprintf(stderr, "drillmc: %s: %s\n", display->stage, state);
        display->next_update =
            now + fmax(shortest_log_interval, fmin(elapsed / 2, longest_log_interval));
    }
}
