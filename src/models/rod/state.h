/* A rod that is ready to be stepped, and the time stepper's interface. */
#ifndef DMC_MODELS_ROD_STATE_H
#define DMC_MODELS_ROD_STATE_H

#include "engine/model.h"
#include "models/rod/cells.h"

enum { DMC_AXIAL_MODES, DMC_TORSIONAL_MODES, DMC_ROD_FAMILIES };

/* The first motion of a batch at one output time. */
typedef struct dmc_rod_view {
    int64_t output;
    const dmc_cells *cells;
    double position, angle;   /* of the top */
    double *velocity, *spin;  /* [cells + 1] of the nodes */
    double *tension, *torque; /* [cells] without their viscous parts */
    double bit_force, bit_torque, motor_speed;
} dmc_rod_view;

/* What an outcome's `trace` points at. */
typedef struct dmc_rod_watcher {
    void (*see)(struct dmc_rod_watcher *self, const dmc_rod_view *view);
} dmc_rod_watcher;

/* Sets the speeds of the input's schedule at a time, searching from `*row`, which it moves on. One
 * without a feed leaves that alone. */
static inline void dmc_schedule_at(const dmc_input *input, double time, int *row, double *feed,
                                   double *spin)
{
    const dmc_schedule *plan = input->drive.schedule.table;
    const double first = *plan->time, period = plan->time[plan->count - 1] - first;
    if (input->drive.repeat && period > 0 && time > first)
        time = first + fmod(time - first, period);
    *row = time < plan->time[*row] ? 0 : *row;
    while (*row + 1 < plan->count && plan->time[*row + 1] <= time)
        ++*row;
    const int from = *row, to = from + 1 < plan->count && time > plan->time[from] ? from + 1 : from;
    const double share =
        to > from ? (time - plan->time[from]) / (plan->time[to] - plan->time[from]) : 0;
    *spin = plan->rotation_speed[from] +
            share * (plan->rotation_speed[to] - plan->rotation_speed[from]);
    if (plan->axial_speed)
        *feed = plan->axial_speed[from] + share * (plan->axial_speed[to] - plan->axial_speed[from]);
}

typedef struct dmc_rod dmc_rod;

/* Each realization has its own step, so that a wide law's rare stiff draws slow no others. Above a
 * beam all have that of the stiffest, as the beam's lanes keep time together. */
typedef struct dmc_rod_clock {
    double step;
    int64_t steps, output_stride;
    bool implicit; /* the step is too long for explicit damping */
} dmc_rod_clock;

/* The cells that suit a case. */
dmc_rod_mesh dmc_rod_mesh_of(const dmc_input *input);

/* The longest stable step with those. */
double dmc_stability_limit(const dmc_input *input, dmc_rod_mesh mesh);

/* The clock that suits an input; and the one that it gets. Each fails if the motion would take too
 * many steps, or be unstable. */
dmc_status dmc_rod_clock_choose(const dmc_rod *rod, const dmc_input *input, dmc_rod_clock *clock,
                                dmc_error *error);
dmc_status dmc_rod_clock_of(const dmc_rod *rod, const dmc_input *input, dmc_rod_clock *clock,
                            dmc_error *error);

typedef struct dmc_rod_kernel {
    const char *name;
    int lanes;
    /* As dmc_model's `run`. It takes its working memory from the arena before the first step. With
     * a `junction` the rod ends in a beam, and else in the bit. */
    dmc_status (*integrate)(const dmc_rod *rod, int count, const dmc_input *inputs,
                            const dmc_junction *junction, dmc_outcome *outcomes,
                            const dmc_poll *poll, dmc_arena *arena, dmc_error *error);
} dmc_rod_kernel;

struct dmc_rod {
    dmc_input nominal;
    const dmc_rod_kernel *kernel;
    dmc_rod_mesh mesh;
    int division;        /* of every step, in a refined rod */
    bool trial;          /* of a start: its rock is smooth, and it has no margins */
    dmc_rod_clock clock; /* the nominal motion's */
    /* The lowest modes with the top held and no friction: the axial ones, then the torsional. */
    int mode_count;
    double *frequencies;
    const char **families;
    dmc_arena arena;
};

/* The build of the time stepper for an instruction set of lanes/isa.h. */
const dmc_rod_kernel *dmc_rod_kernel_at(int isa);

#endif
