/* getopt_long is not used because it accepts abbreviations, which a later option would break. */
#include "cli/request.h"

#include "base/units.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct parser {
    char **next, **end;
    dmc_arena *arena;
    cli_request *request;
    int override_count;
    bool operands_only; /* after -- */
    dmc_text next_line;
} parser;

const char *cli_quote(dmc_arena *arena, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_@%+=:,./-";
    if (*word && !word[strspn(word, plain)])
        return word;
    dmc_text inside = {.arena = arena};
    for (; *word; word++)
        dmc_text_append(&inside, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
    return dmc_text_format(arena, "'%s'", dmc_text_string(&inside));
}

static void add_quoted(dmc_text *line, const char *word)
{
    dmc_text_add(line, "%s%s", line->size > 0 ? " " : "", cli_quote(line->arena, word));
}

dmc_status cli_find_command(const char *name, dmc_arena *arena, const cli_command **command,
                            dmc_error *error)
{
    dmc_guess guess = {.typed = name};
    dmc_text names = {.arena = arena};
    for (int i = 0; i < COMMANDS; i++) {
        if (strcmp(name, cli_commands[i].name) == 0) {
            *command = &cli_commands[i];
            return DMC_OK;
        }
        dmc_guess_offer(&guess, cli_commands[i].name);
        dmc_text_list(&names, cli_commands[i].name);
    }
    if (strchr(name, '.'))
        return dmc_fail(error, DMC_BAD_INPUT, "the command comes before the case: drillmc run %s",
                        name);
    return dmc_fail(error, DMC_BAD_INPUT, "unknown command %s; %s", name,
                    dmc_guess_advice(arena, &guess, "the commands are", &names));
}

static dmc_status take_operand(parser *self, const char *word, dmc_error *error)
{
    cli_request *request = self->request;
    if (!request->command)
        return cli_find_command(word, self->arena, &request->command, error);
    if (!request->operand && *request->command->operand) {
        request->operand = word;
        return DMC_OK;
    }
    const char *advice = "";
    if (strchr(word, '='))
        advice = "; put --set before each key";
    else if (request->given[OPTION_SET] || dmc_unit_scale(word, NULL) > 0)
        advice = "; quote a value that has a space: --set string.length='90 m'";
    if (!request->operand)
        return dmc_fail(error, DMC_BAD_INPUT, "%s takes no case, but got %s",
                        request->command->name, word);
    return dmc_fail(error, DMC_BAD_INPUT, "unexpected %s after %s%s", word, request->operand,
                    advice);
}

/* Sets `attached` to the value in --name=VALUE or -nVALUE, or to NULL. */
static bool spells(const char *word, const cli_option *option, const char **attached)
{
    const size_t length = strlen(option->name);
    if (strncmp(word, option->name, length) == 0 && (!word[length] || word[length] == '=')) {
        *attached = word[length] ? word + length + 1 : NULL;
        return true;
    }
    if (!option->brief || strncmp(word, option->brief, 2) != 0)
        return false;
    *attached = word[2] ? word + 2 + (word[2] == '=') : NULL;
    /* -output and -np are slips, not -o and -n with a value. */
    return !word[2] || (option->value && (word[2] == '=' || isdigit((unsigned char)word[2])));
}

static dmc_status refuse_option(const parser *self, const char *word, dmc_error *error)
{
    const char *name = word + strspn(word, "-");
    dmc_guess guess = {.typed =
                           dmc_text_format(self->arena, "%.*s", (int)strcspn(name, "="), name)};
    for (int id = 0; id < OPTIONS; id++)
        dmc_guess_offer(&guess, cli_options[id].name + 2);
    const cli_command *command = self->request->command;
    if (strcmp(word, "-np") == 0)
        return dmc_fail(error, DMC_BAD_INPUT, "-np is mpirun's option: mpirun -np 4 drillmc ...");
    if (strchr(guess.typed, '.'))
        return dmc_fail(error, DMC_BAD_INPUT, "unknown option %s; did you mean --set %s?", word,
                        name);
    if (guess.best)
        return dmc_fail(error, DMC_BAD_INPUT, "unknown option %s; did you mean --%s?", word,
                        guess.best);
    return dmc_fail(error, DMC_BAD_INPUT, "unknown option %s; see drillmc %s%s--help", word,
                    command ? command->name : "", command ? " " : "");
}

static dmc_status record_option(parser *self, cli_option_id id, const char *value, dmc_error *error)
{
    cli_request *request = self->request;
    if (id != OPTION_SET && request->given[id] && strcmp(request->given[id], value) != 0)
        return dmc_fail(error, DMC_BAD_INPUT, "%s is given twice, as %s and as %s",
                        cli_options[id].name, request->given[id], value);
    request->given[id] = value;
    const char *key = id == OPTION_REALIZATIONS ? "study.realizations="
                      : id == OPTION_SEED       ? "study.seed="
                      : id == OPTION_WITH       ? "study.with="
                      : id == OPTION_OF         ? "study.of="
                                                : "";
    if (*key || id == OPTION_SET)
        request->overrides[self->override_count++] =
            dmc_text_format(self->arena, "%s%s", key, value);
    return DMC_OK;
}

static dmc_status take_option(parser *self, const char *word, dmc_error *error)
{
    const char *value = NULL;
    cli_option_id id = 0;
    while (id < OPTIONS && !spells(word, &cli_options[id], &value))
        id++;
    if (id == OPTIONS)
        return refuse_option(self, word, error);
    const cli_option *option = &cli_options[id];
    if (value && !option->value)
        return dmc_fail(error, DMC_BAD_INPUT, "%s takes no value", option->name);
    if (!value && option->value && self->next < self->end && !dmc_text_starts(*self->next, "--"))
        value = *self->next++;
    if (option->value && (!value || !*value))
        return dmc_fail(error, DMC_BAD_INPUT, "%s needs a value: %s %s", word, option->name,
                        option->value);
    return record_option(self, id, value ? value : "", error);
}

static bool resumes(const cli_request *request)
{
    return request->command && cli_takes(request->command, OPTION_RESUME);
}

static void add_resume(parser *self)
{
    if (!self->operands_only && resumes(self->request) && !self->request->given[OPTION_RESUME])
        add_quoted(&self->next_line, "--resume");
}

static dmc_status take_next(parser *self, dmc_error *error)
{
    char **first = self->next++;
    const char *word = *first;
    if (self->operands_only || word[0] != '-' || !word[1]) {
        DMC_TRY(take_operand(self, word, error));
    } else if (strcmp(word, "--") == 0) {
        add_resume(self);
        self->operands_only = true;
    } else {
        DMC_TRY(take_option(self, word, error));
        /* Given again, it would throw the saved work away. */
        if (strcmp(word, "--force") == 0 && (!self->request->command || resumes(self->request)))
            return DMC_OK;
    }
    for (; first < self->next; first++)
        add_quoted(&self->next_line, *first);
    return DMC_OK;
}

static dmc_status refuse_unused(const parser *self, cli_option_id id, dmc_error *error)
{
    dmc_text users = {.arena = self->arena};
    for (int i = 0; i < COMMANDS; i++)
        if (cli_takes(&cli_commands[i], id))
            dmc_text_list(&users, cli_commands[i].name);
    const cli_option *option = &cli_options[id];
    return dmc_fail(error, DMC_BAD_INPUT, "%s does not use %s, which is for %s",
                    self->request->command->name, option->brief ? option->brief : option->name,
                    dmc_text_string(&users));
}

static dmc_status read_format(const char *text, cli_format *format, dmc_error *error)
{
    static const char *const names[] = {"text", "csv", "json"};
    for (*format = FORMAT_TEXT; *format <= FORMAT_JSON; (*format)++)
        if (!text || strcasecmp(text, names[*format]) == 0)
            return DMC_OK;
    return dmc_fail(error, DMC_BAD_INPUT, "--format %s: choose text, csv or json", text);
}

static dmc_status read_positive(cli_option_id id, const char *text, const dmc_measure *measure,
                                double *value, dmc_error *error)
{
    dmc_quantity quantity;
    dmc_error reason = {.message = "it must be above 0"};
    if (dmc_quantity_read(text, measure, (dmc_notation){0}, &quantity, &reason) != DMC_OK ||
        !(quantity.value > 0))
        return dmc_fail(error, DMC_BAD_INPUT, "%s %s: %s", cli_options[id].name, text,
                        reason.message);
    *value = quantity.value;
    return DMC_OK;
}

/* SLURM's forms with a colon: M:S, H:M:S, D-H:M and D-H:M:S. Returns 0 for anything else. */
static double clock_seconds(const char *text)
{
    const bool days = strchr(text, '-');
    double fields[4] = {0};
    int count = 0;
    for (char *end;; text = end + 1) {
        if (count == 3 + days || !isdigit((unsigned char)*text))
            return 0;
        fields[count++] = (double)strtol(text, &end, 10);
        if (!*end)
            break;
        if (*end != (days && count == 1 ? '-' : ':'))
            return 0;
    }
    if (days)
        return ((fields[0] * 24 + fields[1]) * 60 + fields[2]) * 60 + fields[3];
    return count == 2 ? fields[0] * 60 + fields[1] : (fields[0] * 60 + fields[1]) * 60 + fields[2];
}

static dmc_status read_time_limit(const char *text, double *seconds, dmc_error *error)
{
    if (!strchr(text, ':'))
        return read_positive(OPTION_TIME_LIMIT, text, &(dmc_measure){"time", "s", "s", "min h"},
                             seconds, error);
    *seconds = clock_seconds(text);
    if (*seconds > 0)
        return DMC_OK;
    return dmc_fail(error, DMC_BAD_INPUT,
                    "--time-limit %s: give a time above 0, as in 90s, 20min, 1:30:00 or 2-12:00:00",
                    text);
}

static dmc_status interpret(const parser *self, dmc_error *error)
{
    cli_request *request = self->request;
    const char *const *given = request->given;
    if (!request->command)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "name a command, as in `drillmc run CASE`; `drillmc --help` lists them");
    for (cli_option_id id = 0; id < OPTIONS; id++)
        if (given[id] && !cli_takes(request->command, id))
            return refuse_unused(self, id, error);
    if (request->command->action == ACTION_STUDY && !request->operand)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s needs a case file; `drillmc init` writes one to start from",
                        request->command->name);
    if (given[OPTION_PARTIAL] && given[OPTION_TIME_LIMIT])
        return dmc_fail(error, DMC_BAD_INPUT,
                        "--partial computes nothing, so --time-limit is idle");
    if (given[OPTION_TIME_LIMIT])
        DMC_TRY(read_time_limit(given[OPTION_TIME_LIMIT], &request->time_limit, error));
    if (given[OPTION_UP_TO] && strcasecmp(given[OPTION_UP_TO], "rod") == 0)
        request->up_to = DMC_ROD_CUTOFF;
    else if (given[OPTION_UP_TO])
        DMC_TRY(read_positive(OPTION_UP_TO, given[OPTION_UP_TO],
                              &(dmc_measure){"frequency", "Hz", "Hz", "kHz"}, &request->up_to,
                              error));
    DMC_TRY(read_format(given[OPTION_FORMAT], &request->format, error));
    const char *units = given[OPTION_UNITS];
    if (units && strcasecmp(units, "metric") != 0 && strcasecmp(units, "field") != 0)
        return dmc_fail(error, DMC_BAD_INPUT, "--units %s: choose metric or field", units);
    if (units && strcasecmp(units, "field") == 0 && request->format != FORMAT_TEXT)
        return dmc_fail(
            error, DMC_BAD_INPUT,
            "--units field is for text; CSV and JSON are always metric, and name their units");
    return DMC_OK;
}

dmc_status cli_parse(int count, char **arguments, dmc_arena *arena, cli_request *request,
                     dmc_error *error)
{
    *request = (cli_request){.overrides = DMC_NEW(arena, const char *, count + 1)};
    DMC_TRY(dmc_arena_check(arena, "the command line", error));
    dmc_text line = {.arena = arena};
    for (int i = 0; i < count; i++)
        add_quoted(&line, arguments[i]);
    request->line = dmc_text_string(&line);

    parser self = {arguments + 1, arguments + count, arena, request, .next_line = {.arena = arena}};
    add_quoted(&self.next_line, count > 0 ? arguments[0] : "drillmc");
    while (self.next < self.end)
        DMC_TRY(take_next(&self, error));
    add_resume(&self);
    request->next_line = dmc_text_string(&self.next_line);
    if (!request->given[OPTION_HELP] && !request->given[OPTION_VERSION])
        DMC_TRY(interpret(&self, error));
    return dmc_arena_check(arena, "the command line", error);
}
