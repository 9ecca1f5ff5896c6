#include "cli/syntax.h"

#include <stdio.h>

const cli_option cli_options[OPTIONS] = {
    [OPTION_OUTPUT] = {"-o", "--output", "FILE", "the file to write"},
    [OPTION_SET] = {NULL, "--set", "KEY=VALUE", "override a key: --set well.diameter='8.5 in'"},
    [OPTION_REALIZATIONS] = {"-n", "--realizations", "N", "set study.realizations"},
    [OPTION_SEED] = {NULL, "--seed", "S", "set study.seed"},
    [OPTION_WITH] = {NULL, "--with", "OTHER",
                     "the other case; or changes, as 'KEY=VALUE; KEY=VALUE'"},
    [OPTION_OF] = {NULL, "--of", "WHAT", "motion, or drag for the steady loads; sets study.of"},
    [OPTION_MODEL] = {NULL, "--model", NULL, "refine the step and the mesh: the error budget"},
    [OPTION_UP_TO] = {NULL, "--up-to", "F", "all modes up to F Hz, or `rod` for the rod cut-off"},
    [OPTION_FROM] = {NULL, "--from", "EXAMPLE", "start from an example: horizontal, casing or log"},
    [OPTION_LOADED] = {NULL, "--loaded", NULL, "under load and spin, with the critical speeds"},
    [OPTION_FORCE] = {NULL, "--force", NULL, "start afresh, and replace what is there"},
    [OPTION_RESUME] = {NULL, "--resume", NULL, "go on from saved work, or extend to a larger -n"},
    [OPTION_PARTIAL] = {NULL, "--partial", NULL,
                        "compute nothing; report on the work saved so far"},
    [OPTION_TIME_LIMIT] = {NULL, "--time-limit", "T", "save and stop after T: 90s, 20min, 1:30:00"},
    [OPTION_FORMAT] = {NULL, "--format", "FORMAT", "print the tables as text, csv or json"},
    [OPTION_TABLE] = {NULL, "--table", "NAME", "print that table alone"},
    [OPTION_UNITS] = {NULL, "--units", "SYSTEM",
                      "text in metric or field units, not the case's own"},
    [OPTION_QUIET] = {"-q", "--quiet", NULL, "show no progress"},
    [OPTION_HELP] = {"-h", "--help", NULL, "show this help"},
    [OPTION_VERSION] = {NULL, "--version", NULL, "show the version"},
};

#define TAKES(option) (1U << OPTION_##option)
#define ALWAYS (TAKES(HELP) | TAKES(VERSION))
#define PRINTS (ALWAYS | TAKES(FORMAT) | TAKES(TABLE) | TAKES(QUIET))
#define WRITES (TAKES(OUTPUT) | TAKES(FORCE))
#define DRAWS (TAKES(REALIZATIONS) | TAKES(SEED))
#define ON_CASE (PRINTS | TAKES(SET) | TAKES(UNITS))
#define SINGLE (ON_CASE | WRITES)
#define STUDY (SINGLE | DRAWS | TAKES(RESUME) | TAKES(PARTIAL) | TAKES(TIME_LIMIT))

const cli_command cli_commands[COMMANDS] = {
    {"init", ACTION_INIT, false, ALWAYS | WRITES | TAKES(FROM), "[FILE]",
     "write a commented case to start from",
     "Writes a case with every key explained to FILE, by default case.ini. FILE may be - for\n"
     "standard output. With --from horizontal, writes a whole well instead: a case, and beside it\n"
     "a survey and a list of parts to replace with your own.",
     "drillmc init well.ini --from horizontal"},
    {"check", ACTION_STUDY, false, ON_CASE | DRAWS, "CASE",
     "show the resolved case, its loads and step, and a study's cost",
     "Prints every key as it was understood, the steady loads of a whole well or the basis of a\n"
     "beam, the step, and the core-hours, memory and disk that a study would need. Writes nothing.",
     "drillmc check well.ini -n 100000"},
    {"modes", ACTION_STUDY, false, SINGLE | TAKES(UP_TO) | TAKES(LOADED), "CASE",
     "natural frequencies, by family",
     "Prints the modes of a whole well with the top held, or those of a beam's basis. With "
     "--up-to,\n"
     "finds every mode up to a frequency, with its shape. With --loaded, gives a beam's modes\n"
     "under its weight on bit, contacts and spin, its critical speeds and its Campbell diagram.",
     "drillmc modes well.ini --up-to 200"},
    {"static", ACTION_STUDY, false, SINGLE, "CASE", "the state from which a motion starts",
     "Finds the tension, torque, side force and stress along a whole well in steady drilling, or "
     "how\n"
     "a beam rests in the hole.",
     "drillmc static well.ini --set well.inclination='60 deg'"},
    {"drag", ACTION_STUDY, true, STUDY, "CASE", "hook load and torque against depth",
     "Computes the steady loads of tripping, rotating, reaming, drilling and sliding at each\n"
     "depth of the bit, with bands from N draws of [random], or none with -n 0. It tells how far\n"
     "the string gets, and its margins to buckling, yield, fatigue and the rig's limits.",
     "drillmc drag well.ini -n 256"},
    {"solve", ACTION_STUDY, true, SINGLE, "CASE", "one realization, at the case's own values",
     "Computes the nominal motion, with the string's shape over time, its shocks, its spectra and\n"
     "the probes of output.probes. [random] plays no part.",
     "drillmc solve well.ini --set output.probes='25 m, 75 m'"},
    {"run", ACTION_STUDY, true, STUDY, "CASE", "the Monte Carlo study",
     "Draws the keys of [random], computes a motion for each draw, and gives means, envelopes and\n"
     "densities beside the nominal motion. Finished work is saved as it goes.",
     "mpirun drillmc run well.ini -n 256"},
    {"converge", ACTION_STUDY, true, STUDY | TAKES(MODEL), "CASE",
     "how many realizations are needed, or the model's error budget",
     "Runs the study and shows how its statistics settle at n = 2, 4, ... N. With --model, sets\n"
     "the effects of a finer step, cell, basis or mesh beside the sampling error.",
     "mpirun drillmc converge well.ini -n 1024"},
    {"sensitivity", ACTION_STUDY, true, STUDY, "CASE", "Sobol' indices of each result",
     "Shares the variance of each scalar among the keys of [random], and tells apart what is due\n"
     "to chaos. It takes several motions for each of the N realizations.",
     "mpirun drillmc sensitivity well.ini -n 256"},
    {"compare", ACTION_STUDY, true, STUDY | TAKES(WITH) | TAKES(OF), "CASE",
     "two designs on the same draws",
     "Runs CASE and OTHER on the same N draws, and gives each difference with its interval, the\n"
     "chance that it goes that way, and the findings that change. --set acts on both cases.",
     "mpirun drillmc compare well.ini --with 'drive.weight_on_bit=30 klbf'"},
    {"map", ACTION_STUDY, true, STUDY, "CASE", "an operating window and its best point",
     "Computes the grid of [map] with the same N draws at every point, or the nominal case with\n"
     "-n 0, and finds the best point that keeps the constraints and the limits of the findings.\n"
     "With map.depths it does so at each depth: a road map.",
     "mpirun drillmc map well.ini -n 0 --set map.points='7 6'"},
    {"calibrate", ACTION_STUDY, true, STUDY & ~TAKES(PARTIAL), "CASE",
     "learn the random keys from a rig's record",
     "Takes the laws of [random] as priors, and narrows them to what explains calibrate.record.\n"
     "Then runs N draws of that posterior, which any study can then take as study.posterior.",
     "mpirun drillmc calibrate well.ini --set calibrate.record=rig.csv"},
    {"track", ACTION_STUDY, true, STUDY & ~TAKES(PARTIAL), "CASE",
     "follow a rig's log stand by stand, and forecast the next",
     "Finds the rig states and the stands of track.record. Forecasts each stand from those before\n"
     "it, learns friction and rock from it, and scores itself. Then looks ahead to the planned\n"
     "depth with N draws, by default 64. When the log has grown, --resume takes the new stands.",
     "drillmc track well.ini --set track.record=rig.csv --resume"},
    {"risk", ACTION_STUDY, true, STUDY & ~TAKES(PARTIAL), "CASE",
     "the chance of a rare event, and what leads to it",
     "Seeks out the draws of [random] that meet risk.event, and gives its chance, down to 1e-6, "
     "to\n"
     "within risk.tolerance. It takes what it needs, up to 100000 realizations or N if that is "
     "more.",
     "mpirun drillmc risk well.ini --set risk.event='peak_drive_torque > 45 kN.m'"},
    {"verify", ACTION_VERIFY, false, PRINTS, "", "check this build against closed-form answers",
     "Solves problems whose answers are known, and exits with 1 if any is missed. Run it after\n"
     "building on a new machine.",
     "drillmc verify"},
    {"help", ACTION_HELP, false, ALWAYS, "[COMMAND | keys]",
     "explain a command, or the keys of a case",
     "Explains a command and its options, or lists every key of a case with its default.",
     "drillmc help keys"},
};

bool cli_takes(const cli_command *command, cli_option_id option)
{
    return command->options >> option & 1U;
}

static void print_overview(void)
{
    puts("drillmc: Monte Carlo dynamics of drillstrings\n\n"
         "Usage: drillmc COMMAND CASE [-o FILE] [--set section.key=value]... [options]\n\n"
         "Commands:");
    for (int i = 0; i < COMMANDS; i++)
        printf("  %-12s %s\n", cli_commands[i].name, cli_commands[i].summary);
    puts("\n`drillmc COMMAND --help` lists a command's options, and `drillmc --version` the "
         "version.\nEvery command runs alone, under mpirun and under srun.\n\n"
         "Exit status: 0 done; 1 failed, or some realization did not finish; 2 bad usage or bad\n"
         "case; 75 stopped on request, with its work saved.");
}

static void print_option(const cli_option *option)
{
    char usage[40];
    snprintf(usage, sizeof usage, "%2s%c %s %s", option->brief ? option->brief : "",
             option->brief ? ',' : ' ', option->name, option->value ? option->value : "");
    printf("  %-22s %s\n", usage, option->meaning);
}

void cli_print_help(const cli_command *command)
{
    if (!command) {
        print_overview();
        return;
    }
    printf("Usage: drillmc %s %s%s[options]\n\n%s\n", command->name, command->operand,
           *command->operand ? " " : "", command->description);
    if (command->action == ACTION_STUDY && cli_takes(command, OPTION_OUTPUT))
        puts("The results file is by default the case's name with .h5, in the current folder.");
    puts("\nOptions:");
    for (cli_option_id id = 0; id < OPTION_VERSION; id++)
        if (cli_takes(command, id))
            print_option(&cli_options[id]);
    printf("\nExample:\n  %s\n", command->example);
}
