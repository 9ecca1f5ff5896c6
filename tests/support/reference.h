/* The paper's nominal motion at the bit, from a separate implementation of the model. */
#ifndef DMC_TESTS_REFERENCE_H
#define DMC_TESTS_REFERENCE_H

typedef struct reference_point {
    double time, u, twist, mid_w; /* s, m, rad, m */
} reference_point;

static const reference_point reference_tolerance = {0, 3e-6, 0.002, 0.1e-3};

/* By formulation; a time of 0 ends the list. `objective` stays where it lay, and `published` is
 * chaotic after half a second. */
static const reference_point reference_motion[2][5] = {
    {{0.1, -11.2e-6, 0.5972, -14.81e-3},
     {0.2, 92.1e-6, 1.1774, -14.81e-3},
     {0.5, 1332.6e-6, 3.0676, -14.81e-3},
     {1, 4106.7e-6, 6.1450, -14.81e-3}},
    {{0.1, 38.6e-6, 0.5566, -4.28e-3},
     {0.2, 276.5e-6, 1.1146, 4.14e-3},
     {0.5, 1756.4e-6, 3.0180, -3.88e-3}},
};

#endif
