/* cmocka, with the headers that it needs first and a comparison of doubles. */
#ifndef DMC_TESTS_CHECK_H
#define DMC_TESTS_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#define CMOCKA_DISABLE_DEPRECTATION_WARNINGS /* as cmocka 2 spells it; 1 lacks the new names */
#include <cmocka.h>

#define assert_near(got, expected, tolerance)                                                      \
    do {                                                                                           \
        const double got_ = (got), expected_ = (expected), tolerance_ = (tolerance);               \
        if (!(fabs(got_ - expected_) <= tolerance_))                                               \
            fail_msg("%s is %.12g, not %.12g +- %.3g", #got, got_, expected_, tolerance_);         \
    } while (0)

#define assert_relative(got, expected, share) assert_near(got, expected, fabs(expected) * (share))

#endif
