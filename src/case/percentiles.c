/* A law from its P10 and its P90. */
#include "case/loader.h"
#include "case/quantile.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_errno.h>
#include <math.h>

/* Gives the law its two free constants. As the first rises it moves up, and as the second rises its
 * upper tail grows. */
static void shape(dmc_parameter *law, const double given[2], double first, double second)
{
    const double width = given[1] - given[0];
    if (law->distribution == DMC_GAMMA) {
        law->mean = given[0] * exp(first);
        law->dispersion = exp(second / 2 - 4);
    } else if (law->distribution == DMC_BETA) {
        law->mean = 1 / (1 + exp(-first));
        law->dispersion = sqrt((1 - law->mean) / law->mean / (1 + exp(6 - second)));
    } else {
        law->lower = given[0] - width * exp(-first);
        law->upper = given[1] + width * exp(second);
    }
}

/* By halving within halving, which needs no start. */
static void solve(dmc_parameter *law, const double given[2])
{
    enum { HALVINGS = 44, REACH = 10 };
    gsl_error_handler_t *handler = gsl_set_error_handler_off(); /* the default one aborts */
    double outer[] = {-REACH, REACH};
    for (int i = 0; i < HALVINGS; i++) {
        const double second = (outer[0] + outer[1]) / 2;
        double inner[] = {-REACH, REACH};
        for (int k = 0; k < HALVINGS; k++) {
            const double first = (inner[0] + inner[1]) / 2;
            shape(law, given, first, second);
            inner[dmc_share_under(law, given[0]) < 0.1] = first;
        }
        outer[dmc_share_under(law, given[1]) < 0.9] = second;
    }
    gsl_set_error_handler(handler);
}

const char *dmc_fit_percentiles(dmc_parameter *law, const double given[2])
{
    const double middle = (given[0] + given[1]) / 2, width = given[1] - given[0],
                 deviations = 2 * gsl_cdf_ugaussian_Pinv(0.9);
    const double range[] = {law->lower, law->upper};
    switch (law->distribution) {
    case DMC_NORMAL:
        law->mean = middle;
        law->deviation = width / deviations;
        return gsl_cdf_gaussian_P(range[0] - middle, law->deviation) +
                           gsl_cdf_gaussian_Q(range[1] - middle, law->deviation) >
                       0.01
                   ? "a normal law so wide passes the key's range; use lognormal or pert"
                   : NULL;
    case DMC_UNIFORM:
        law->mean = middle;
        law->lower = given[0] - width / 8;
        law->upper = given[1] + width / 8;
        break;
    case DMC_TRIANGULAR:
    case DMC_PERT:
        if (law->mode < given[0] || law->mode > given[1])
            return "the key's own value is the likeliest one, so it must lie between the two";
        solve(law, given);
        break;
    default:
        if (given[0] <= 0 || (law->distribution == DMC_BETA && given[1] >= 1))
            return "this law cannot have those values; use normal, uniform or pert";
        const double variance = pow(log(given[1] / given[0]) / deviations, 2);
        law->mean = sqrt(given[0] * given[1]) * exp(variance / 2);
        law->dispersion = sqrt(expm1(variance));
        if (law->distribution == DMC_LOGNORMAL)
            return NULL;
        solve(law, given);
    }
    if (law->lower < range[0] || law->upper > range[1])
        return "this law would then pass the key's range; use lognormal, or give its ends";
    const bool found =
        law->distribution == DMC_UNIFORM ||
        fabs(dmc_share_under(law, given[0]) - 0.1) + fabs(dmc_share_under(law, given[1]) - 0.9) <
            1e-4;
    return found ? NULL : "no such law has both; use lognormal or normal";
}
