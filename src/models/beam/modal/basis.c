#include "models/beam/modal/basis.h"

#include "models/beam/fem/sag.h"
#include "models/beam/modal/correction.h"

#include <string.h>

/* Of an automatic basis, in one plane. The cost of a step grows as their square. */
enum { FEWEST_FLEXURAL = 8, MOST_FLEXURAL = 256 };

typedef struct search {
    dmc_basis *basis;
    dmc_sag sag;
    double *lacking[2]; /* the sag, less its projection on the modes that are kept */
    double frequency;   /* Hz, that an automatic flexural basis must reach */
    dmc_choice *choice;
} search;

/* Whether `omega` is below the first frequency of the true rod. By Holzer's method: the wave is
 * followed up from the free bit, and must neither have a node nor overpower the drive's spring. */
static bool below_first(const dmc_input *input, bool torsion, double spring, double omega)
{
    double stiffness = 0; /* dynamic, of all that lies below */
    for (int i = input->part_count - 1; i >= 0; i--) {
        const dmc_section s = dmc_part_section(input, &input->parts[i]);
        const double modulus = torsion ? s.shear * dmc_torsion_ratio(input) : s.youngs;
        const double wavenumber = omega * sqrt(s.density / modulus);
        const double impedance = modulus * (torsion ? 2 * s.i4 : s.area) * wavenumber;
        const double phase = atan(-stiffness / impedance) + wavenumber * input->parts[i].length;
        if (phase >= M_PI / 2)
            return false;
        stiffness = -impedance * tan(phase);
    }
    const double lump = torsion ? input->drive.inertia : input->drive.mass;
    return spring == 0 || spring + stiffness > omega * omega * lump;
}

/* Free-free modes lack the strain at the drive, so they make a held rod too stiff. */
static double frequency_error(const dmc_basis *basis, dmc_family family)
{
    const dmc_input *input = basis->input;
    const bool torsion = family == DMC_TORSIONAL;
    if (dmc_is_joined(input)) /* the rod makes up for it */
        return 0;
    if (!torsion && input->drive.control != DMC_BY_SPEED)
        return 0;
    const dmc_modes *modes = &basis->modes[family];
    const double spring = torsion ? input->drive.torsional_stiffness : input->drive.axial_stiffness;
    const double found = 2 * M_PI *
                         dmc_held_frequency(modes->count, modes->stiffness, modes->shapes,
                                            (size_t)modes->length, spring, 0);
    if (found == 0) /* one rigid mode on a rigid drive */
        return 1;
    double low = 0, high = 2 * found;
    for (int halving = 0; halving < 40; halving++) {
        const double middle = (low + high) / 2;
        *(below_first(input, torsion, spring, middle) ? &low : &high) = middle;
    }
    return fabs(found / high - 1);
}

/* A string that sags draws back. As far as the axial modes cannot follow, it is stretched instead,
 * and that adds to the largest stress. Uses `lacking` for the strains that they miss. */
static double stretching_error(search *s)
{
    const dmc_input *input = s->basis->input;
    const dmc_mesh *mesh = &s->sag.mesh;
    const dmc_modes *modes = &s->basis->modes[DMC_AXIAL];
    double *missed = s->lacking[0], *rigidity = missed + mesh->elements, largest = 0;
    for (int e = 0; e < mesh->elements; e++) {
        const dmc_section tube = dmc_part_section(input, &input->parts[mesh->part[e]]);
        missed[e] = s->sag.strains[e].tension / tube.youngs - s->sag.strains[e].drawing;
        rigidity[e] = tube.youngs * tube.area;
    }
    for (int k = 1; k < modes->count; k++) {
        const double *shape = modes->shapes + (size_t)k * modes->length;
        double force = 0;
        for (int e = 0; e < mesh->elements; e++)
            force += rigidity[e] * missed[e] * (shape[e + 1] - shape[e]);
        for (int e = 0; e < mesh->elements; e++)
            missed[e] -= force / modes->stiffness[k] * (shape[e + 1] - shape[e]) /
                         (mesh->x[e + 1] - mesh->x[e]);
    }
    for (int e = 0; e < mesh->elements; e++) {
        const struct dmc_sag_strain *strain = &s->sag.strains[e];
        const double youngs = input->parts[mesh->part[e]].youngs_modulus;
        largest = fmax(largest, fabs(strain->tension - youngs * missed[e]) + strain->bending);
    }
    return fabs(largest - s->sag.stress) / fmax(s->sag.stress, DMC_LEAST_STRESS);
}

static double take_out(search *s, int plane, int k)
{
    const double *shape = s->basis->modes[DMC_FLEXURAL_V].shapes + (size_t)k * s->sag.length;
    const double amount = dmc_band_product(&s->sag, s->sag.mass, shape, s->lacking[plane]);
    for (int i = 0; i < s->sag.length; i++)
        s->lacking[plane][i] -= amount * shape[i];
    return amount;
}

/* Projects the sag on the flexural modes. If `may_stop`, it keeps only those that are needed, and
 * tells whether they were there. The modes fit a curve badly at the bit and at each station, but
 * that misfit is the same under any load, and the correction takes it over. */
static bool project_sag(search *s, bool may_stop)
{
    dmc_modes *modes = &s->basis->modes[DMC_FLEXURAL_V];
    const bool corrected = dmc_fully_corrected(s->basis->input);
    for (int plane = 0; plane < 2; plane++)
        for (int i = 0; i < s->sag.length; i++)
            s->lacking[plane][i] =
                s->sag.shape[plane][i] - (corrected ? s->sag.sprung[plane][i] : 0);
    for (int k = 0; k < modes->count; k++) {
        for (int plane = 0; plane < 2; plane++)
            s->choice->sag[plane][k] = take_out(s, plane, k);
        s->choice->shape_error =
            dmc_sag_largest(&s->sag, s->lacking) / fmax(s->sag.deepest, DMC_LEAST_SAG);
        /* A third, as the wall makes the sag of a basis worse than its best fit. */
        if (may_stop && k + 1 >= FEWEST_FLEXURAL &&
            s->choice->shape_error <= s->basis->input->model.tolerance / 3 &&
            sqrt(modes->stiffness[k]) >= 2 * M_PI * s->frequency) {
            modes->count = k + 1;
            return true;
        }
    }
    return !may_stop;
}

/* Appends what a plane lacks as a shape, unless its size is under `least`, and gives that size. */
static double append_lacking(search *s, int plane, double least)
{
    dmc_modes *modes = &s->basis->modes[DMC_FLEXURAL_V];
    for (int k = 0; k < modes->count; k++) /* again, to remove the round-off */
        take_out(s, plane, k);
    const double *lacking = s->lacking[plane];
    const double size = sqrt(dmc_band_product(&s->sag, s->sag.mass, lacking, lacking));
    if (size <= least)
        return size;
    double *shape = modes->shapes + (size_t)modes->count * modes->length;
    for (int i = 0; i < modes->length; i++)
        shape[i] = lacking[i] / size;
    modes->stiffness[modes->count++] = dmc_band_product(&s->sag, s->sag.stiffness, shape, shape);
    return size;
}

/* The stress under a point load converges only as 1 / modes. So what the modes lack of the sag
 * becomes one more shape, which is orthogonal to them in mass and therefore in stiffness. In a hole
 * that turns, the other plane may need a second. */
static void correct_sag(search *s)
{
    dmc_modes *modes = &s->basis->modes[DMC_FLEXURAL_V];
    const int plain = modes->count;
    for (int plane = 0; s->basis->input->well.survey.table && plane < 2; plane++) {
        memcpy(s->lacking[plane], s->sag.shape[plane], (size_t)s->sag.length * sizeof(double));
        for (int k = 0; k < plain; k++)
            s->choice->sag[plane][k] = take_out(s, plane, k);
    }
    const int first = dmc_band_product(&s->sag, s->sag.mass, s->lacking[1], s->lacking[1]) >=
                      dmc_band_product(&s->sag, s->sag.mass, s->lacking[0], s->lacking[0]);
    append_lacking(s, 1 - first, s->basis->input->model.tolerance * append_lacking(s, first, 0));
    const double *added = modes->shapes + (size_t)plain * modes->length;
    if (modes->count == plain + 2)
        dmc_modes_uncouple(
            modes, modes->stiffness[plain],
            dmc_band_product(&s->sag, s->sag.stiffness, added, added + modes->length),
            modes->stiffness[plain + 1]);
    for (int k = plain; k < modes->count; k++, added += modes->length)
        for (int plane = 0; plane < 2; plane++)
            s->choice->sag[plane][k] =
                dmc_band_product(&s->sag, s->sag.mass, added, s->sag.shape[plane]);
    s->basis->corrected = true;
}

static void set_requests(const dmc_input *input, dmc_mode_request *requests)
{
    const double rod_cutoff = dmc_rod_cutoff(input) / dmc_transit_time(input);
    const int axial = input->model.axial_modes, torsional = input->model.torsional_modes;
    const int flexural = input->model.flexural_modes;
    requests[DMC_AXIAL] =
        (dmc_mode_request){axial, rod_cutoff, axial ? "model.axial_modes" : "model.rod_cutoff",
                           input->model.static_correction};
    /* No correction in torsion: its shape moves the bit as much as many true modes, and the bit's
     * torque, which falls with speed, would drive it into an oscillation that the string has not.
     */
    requests[DMC_TORSIONAL] = (dmc_mode_request){
        torsional, rod_cutoff, torsional ? "model.torsional_modes" : "model.rod_cutoff", false};
    requests[DMC_FLEXURAL_V] =
        (dmc_mode_request){flexural, input->model.flexural_cutoff,
                           flexural ? "model.flexural_modes" : "model.flexural_cutoff", false};
}

/* Asks for more modes of each automatic rod family that needs them; false if none does. The error
 * falls as 1 / modes. */
static bool ask_more_of_rods(search *s, dmc_mode_request *requests, int room)
{
    const dmc_input *input = s->basis->input;
    const int given[] = {input->model.axial_modes, input->model.torsional_modes};
    bool asked = false;
    for (dmc_family family = DMC_AXIAL; family <= DMC_TORSIONAL; family++) {
        double error = frequency_error(s->basis, family);
        const int count = s->basis->modes[family].count -
                          (requests[family].static_correction ? DMC_CORRECTION_MODES : 0);
        /* With a margin for the mesh. Below a rod the well's own loads dwarf this stress. */
        if (family == DMC_AXIAL && input->model.static_correction && !dmc_is_joined(input))
            error = fmax(error, 1.5 * stretching_error(s));
        if (given[family] == 0 && error > input->model.tolerance && count < room) {
            requests[family].count =
                (int)fmin(ceil(1.1 * count * error / input->model.tolerance), room);
            asked = true;
        }
    }
    return asked;
}

/* SLEPc keeps about twice the vectors that are wanted, and a few matrices of that order. A search
 * up to a cut-off overshoots. */
static double solver_bytes(const dmc_modes *modes, bool by_cutoff)
{
    const double order = fmin((by_cutoff ? 4.0 : 2.0) * modes->count + 16, modes->length);
    return sizeof(double) * (modes->length * (order + 2 * modes->count + 200) + 5 * order * order);
}

dmc_status dmc_basis_choose(dmc_basis *basis, double fastest, const dmc_poll *poll,
                            dmc_arena *arena, dmc_choice *choice, dmc_error *error)
{
    const dmc_input *input = basis->input;
    search s = {.basis = basis, .frequency = 2.5 * fastest / (2 * M_PI), .choice = choice};
    DMC_TRY(dmc_sag_solve(input, arena, &s.sag, error));
    basis->mesh = s.sag.mesh;
    for (int plane = 0; plane < 2; plane++)
        s.lacking[plane] = DMC_NEW(arena, double, s.sag.length);
    DMC_TRY(dmc_arena_check(arena, "the basis", error));

    dmc_mode_request requests[DMC_DISTINCT_FAMILIES];
    set_requests(input, requests);
    dmc_mode_request *flexural = &requests[DMC_FLEXURAL_V];
    const bool automatic = flexural->count == 0 && flexural->cutoff == 0;
    const int room = (int)fmin(
                  fmax(input->model.elements / 3.0 - (input->well.survey.table ? 2 : 1), 1),
                  DMC_MAX_FAMILY_MODES - DMC_CORRECTION_MODES),
              most = room < MOST_FLEXURAL ? room : MOST_FLEXURAL;
    const double half_wave = fmin(dmc_sag_length(input) / 4, dmc_half_wave(input, s.frequency));
    if (automatic)
        flexural->count = (int)fmin(input->string.length / half_wave + 2 * FEWEST_FLEXURAL, most);
    /* The rods' modes are cheap, so they are settled first, beside a single flexural one. */
    const dmc_mode_request wanted = *flexural;
    for (flexural->count = 1; input->model.rod_cutoff == 0;) {
        DMC_TRY(dmc_modes_solve(input, &basis->mesh, requests, poll, arena, basis->modes, error));
        if (!ask_more_of_rods(&s, requests, room))
            break;
    }
    for (*flexural = wanted;; flexural->count = (int)fmin(1.5 * flexural->count, most)) {
        DMC_TRY(dmc_modes_solve(input, &basis->mesh, requests, poll, arena, basis->modes, error));
        if (project_sag(&s, automatic) || flexural->count == most)
            break;
    }
    choice->frequency_error =
        fmax(frequency_error(basis, DMC_AXIAL), frequency_error(basis, DMC_TORSIONAL));
    choice->bytes = solver_bytes(&basis->modes[DMC_FLEXURAL_V], flexural->count == 0);
    choice->flexural_modes = basis->modes[DMC_FLEXURAL_V].count;
    if (dmc_fully_corrected(input) && choice->shape_error > 1e-6)
        correct_sag(&s);
    return DMC_OK;
}
