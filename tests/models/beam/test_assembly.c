#include "models/beam/fem/assembly.h"
#include "models/beam/fem/element.h"
#include "models/common/slepc.h"
#include "support/harness.h"

typedef struct findings {
    const dmc_input *input;
    PetscInt unknowns;
    double mass, inertia;     /* of a rigid advance and a rigid turn */
    double tilt_force;        /* the largest force of a rigid tilt */
    double planes_difference; /* between the norms of the two flexural blocks */
} findings;

/* y' M y and the largest entry of K y, for y = 1 on `unknown` and y = x on `rising`, if not -1. */
static PetscErrorCode rigid_motion(const dmc_matrices *whole, const dmc_mesh *mesh, int unknown,
                                   int rising, double *mass, double *force)
{
    Vec y, image;
    PetscCall(MatCreateVecs(whole->mass, &y, &image));
    for (int node = 0; node <= mesh->elements; node++) {
        PetscCall(VecSetValue(y, DMC_NODE_UNKNOWNS * node + unknown, 1, INSERT_VALUES));
        if (rising >= 0)
            PetscCall(
                VecSetValue(y, DMC_NODE_UNKNOWNS * node + rising, -mesh->x[node], INSERT_VALUES));
    }
    PetscCall(MatMult(whole->mass, y, image));
    PetscCall(VecDot(y, image, mass));
    PetscCall(MatMult(whole->stiffness, y, image));
    PetscCall(VecNorm(image, NORM_INFINITY, force));
    PetscCall(VecDestroy(&y));
    return VecDestroy(&image);
}

static PetscErrorCode examine(void *context)
{
    findings *f = context;
    dmc_arena arena = {0};
    dmc_mesh mesh;
    dmc_matrices whole = {0}, planes[2] = {{0}};
    double ignored, norms[2];
    assert_ok(dmc_mesh_create, f->input, &arena, &mesh);
    PetscCall(dmc_matrices_assemble(f->input, &mesh, &whole));
    PetscCall(MatGetSize(whole.mass, &f->unknowns, NULL));
    PetscCall(rigid_motion(&whole, &mesh, DMC_U, -1, &f->mass, &ignored));
    PetscCall(rigid_motion(&whole, &mesh, DMC_THETA_X, -1, &f->inertia, &ignored));
    PetscCall(rigid_motion(&whole, &mesh, DMC_THETA_Y, DMC_W, &ignored, &f->tilt_force));
    for (int i = 0; i < 2; i++) {
        PetscCall(dmc_matrices_of_family(&whole, i ? DMC_FLEXURAL_W : DMC_FLEXURAL_V, &planes[i]));
        PetscCall(MatNorm(planes[i].stiffness, NORM_FROBENIUS, &norms[i]));
        dmc_matrices_destroy(&planes[i]);
    }
    f->planes_difference = norms[1] / norms[0] - 1;
    dmc_matrices_destroy(&whole);
    dmc_arena_free(&arena);
    return 0;
}

static void matrices_hold_the_mass_and_let_rigid_motions_free(void **state)
{
    dmc_harness *harness = *state;
    assert_ok(dmc_harness_open, harness, "");
    findings f = {.input = harness->input};
    assert_ok(dmc_with_slepc, examine, &f);
    assert_int_equal(f.unknowns, 3006);
    assert_relative(f.mass, 7900 * M_PI * (0.08 * 0.08 - 0.05 * 0.05) * 100, 1e-12);
    assert_relative(f.inertia, 7900 * M_PI / 2 * (pow(0.08, 4) - pow(0.05, 4)) * 100, 1e-12);
    assert_near(f.tilt_force, 0, 1e-2); /* entries reach 1e10, and w is up to 100 */
    assert_near(f.planes_difference, 0, 1e-14);
}

#define TUBE(name, length)                                                                         \
    "part." name ".length=" length "; part." name ".outer_diameter=0.127; part." name              \
    ".inner_diameter=0.1;"

static void joints_and_blades_widen_their_nodes(void **state)
{
    dmc_harness *harness = *state;
    assert_ok(dmc_harness_open, harness,
              TUBE("pipe", "40") TUBE("stabilizer", "0.3")
                  TUBE("sub", "9.7") "part.pipe.joint_diameter=0.16; part.pipe.joint_spacing=10; "
                                     "part.stabilizer.blade_diameter=0.18; model.elements=50");
    assert_near(harness->model->nodes.x[40], 40, 1e-12);
    assert_near(harness->model->nodes.x[41], 40.3, 1e-12);
    for (int node = 0; node <= 50; node++) {
        const double diameter = node == 40 || node == 41      ? 0.18
                                : node < 40 && node % 10 == 5 ? 0.16
                                                              : 0.127;
        assert_near(harness->model->contact_radius[node], diameter / 2, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matrices_hold_the_mass_and_let_rigid_motions_free),
        cmocka_unit_test(joints_and_blades_widen_their_nodes),
    };
    return cmocka_run_group_tests(tests, harness_setup, harness_teardown);
}
