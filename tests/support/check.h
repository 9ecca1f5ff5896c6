/* cmocka, with the headers that it needs first and a comparison of doubles. */
#ifndef DMC_TESTS_CHECK_H
#define DMC_TESTS_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#define CMOCKA_DISABLE_DEPRECATION_WARNINGS /* the new names are not in cmocka 1 */
#include <cmocka.h>

#define assert_near(got, expected, tolerance)                                                      \
    do {                                                                                           \
        const double got_ = (got), expected_ = (expected), tolerance_ = (tolerance);               \
        if (!(fabs(got_ - expected_) <= tolerance_))                                               \
            fail_msg("%s is %.12g, not %.12g +- %.3g", #got, got_, expected_, tolerance_);         \
    } while (0)

#define assert_relative(got, expected, share) assert_near(got, expected, fabs(expected) * (share))

#endif
