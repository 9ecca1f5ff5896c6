#include "case/quantile.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

/* GSL's own inverses of the gamma and beta laws return NaN at the shapes that a dispersion of 1 %
 * has, so these are inverted by a bracketed search. Above this shape GSL's distribution functions
 * lose digits too, while the expansion about the normal law is within 1e-6 deviations. */
static const double NEARLY_NORMAL = 5e4;

/* The search runs over the logarithm of a gamma variable or the log-odds of a beta one: both are
 * unbounded, and keep the digits of a value near zero. */
typedef struct search {
    double a, b; /* shapes; the gamma law has no b */
    double share;
} search;

static double logistic(double odds)
{
    return 1 / (1 + exp(-odds));
}

static double gamma_miss(double logarithm, void *context)
{
    const search *s = context;
    return s->share < 0.5 ? gsl_cdf_gamma_P(exp(logarithm), s->a, 1) - s->share
                          : 1 - s->share - gsl_cdf_gamma_Q(exp(logarithm), s->a, 1);
}

static double beta_miss(double odds, void *context)
{
    const search *s = context;
    return s->share < 0.5 ? gsl_cdf_beta_P(logistic(odds), s->a, s->b) - s->share
                          : 1 - s->share - gsl_cdf_beta_Q(logistic(odds), s->a, s->b);
}

static double brent(gsl_function *miss, double low, double high, double tolerance)
{
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (!solver)
        return NAN;
    int status = gsl_root_fsolver_set(solver, miss, low, high);
    for (int i = 0; i < 200 && status == GSL_SUCCESS && high - low > tolerance; i++) {
        status = gsl_root_fsolver_iterate(solver);
        low = gsl_root_fsolver_x_lower(solver);
        high = gsl_root_fsolver_x_upper(solver);
    }
    const double root = status == GSL_SUCCESS ? gsl_root_fsolver_root(solver) : NAN;
    gsl_root_fsolver_free(solver);
    return root;
}

/* The root of a rising function of a variable that is roughly normal. */
static double find_root(gsl_function miss, double centre, double deviation, double share)
{
    gsl_error_handler_t *handler = gsl_set_error_handler_off(); /* the default one aborts */
    double low = centre + deviation * gsl_cdf_ugaussian_Pinv(share), high = low;
    for (int i = -3; i < 64 && GSL_FN_EVAL(&miss, low) >= 0; i++)
        low -= ldexp(deviation, i);
    for (int i = -3; i < 64 && GSL_FN_EVAL(&miss, high) <= 0; i++)
        high += ldexp(deviation, i);
    const double root = brent(&miss, low, high, 1e-12 * deviation);
    gsl_set_error_handler(handler);
    return root;
}

/* Cornish and Fisher's expansion, from the skewness and the excess kurtosis. */
static double nearly_normal(const dmc_parameter *law, double skew, double kurtosis, double share)
{
    const double z = gsl_cdf_ugaussian_Pinv(share);
    const double deviations = z + skew * (z * z - 1) / 6 + kurtosis * z * (z * z - 3) / 24 -
                              skew * skew * z * (2 * z * z - 5) / 36;
    return law->mean * (1 + law->dispersion * deviations);
}

static double gamma_quantile(const dmc_parameter *law, double share)
{
    const double delta = law->dispersion;
    search s = {.a = 1 / (delta * delta), .share = share};
    if (s.a > NEARLY_NORMAL)
        return nearly_normal(law, 2 * delta, 6 * delta * delta, share);
    return law->mean / s.a * exp(find_root((gsl_function){gamma_miss, &s}, log(s.a), delta, share));
}

static double beta_quantile(const dmc_parameter *law, double share)
{
    const double m = law->mean, delta = law->dispersion;
    const double size = (1 - m) / (m * delta * delta) - 1; /* a + b */
    search s = {m * size, (1 - m) * size, share};
    if (fmin(s.a, s.b) > NEARLY_NORMAL) {
        const double ratio = 1 + 1 / (size + 1);
        const double skew = 2 * delta * (1 - 2 * m) / (1 - m) / ratio;
        return nearly_normal(
            law, skew, (1.5 * skew * skew * ratio - 6 / (size + 1)) / (1 + 2 / (size + 1)), share);
    }
    return logistic(
        find_root((gsl_function){beta_miss, &s}, log(s.a / s.b), sqrt(1 / s.a + 1 / s.b), share));
}

static double lognormal_quantile(const dmc_parameter *law, double share)
{
    const double variance = log1p(law->dispersion * law->dispersion); /* of the logarithm */
    return law->mean * gsl_cdf_lognormal_Pinv(share, -variance / 2, sqrt(variance));
}

static double normal_quantile(const dmc_parameter *law, double share)
{
    const double deviation =
        law->deviation > 0 ? law->deviation : law->dispersion * fabs(law->mean);
    const double low = (law->lower - law->mean) / deviation;
    const double high = (law->upper - law->mean) / deviation;
    /* The smaller of the two tails has the digits. */
    const double below = (1 - share) * gsl_cdf_ugaussian_P(low) + share * gsl_cdf_ugaussian_P(high);
    const double above = (1 - share) * gsl_cdf_ugaussian_Q(low) + share * gsl_cdf_ugaussian_Q(high);
    const double z = below < above ? gsl_cdf_ugaussian_Pinv(below) : gsl_cdf_ugaussian_Qinv(above);
    return fmin(fmax(law->mean + deviation * z, law->lower), law->upper);
}

/* Where the mode lies between the ends, from 0 to 1. */
static double peak_of(const dmc_parameter *law)
{
    return (law->mode - law->lower) / (law->upper - law->lower);
}

static double peaked_quantile(const dmc_parameter *law, double share)
{
    const double peak = peak_of(law);
    search s = {1 + 4 * peak, 5 - 4 * peak, share};
    const double place =
        law->distribution == DMC_PERT
            ? logistic(find_root((gsl_function){beta_miss, &s}, log(s.a / s.b), 1, share))
        : share < peak ? sqrt(share * peak)
                       : 1 - sqrt((1 - share) * (1 - peak));
    return law->lower + place * (law->upper - law->lower);
}

static double uncut_quantile(const dmc_parameter *parameter, double share)
{
    switch (parameter->distribution) {
    case DMC_GAMMA:
        return gamma_quantile(parameter, share);
    case DMC_BETA:
        return beta_quantile(parameter, share);
    case DMC_LOGNORMAL:
        return lognormal_quantile(parameter, share);
    case DMC_NORMAL:
        return normal_quantile(parameter, share);
    case DMC_UNIFORM:
        return gsl_cdf_flat_Pinv(share, parameter->lower, parameter->upper);
    case DMC_TRIANGULAR:
    case DMC_PERT:
        return peaked_quantile(parameter, share);
    default:
        break;
    }
    const double rows = (double)parameter->value_count;
    return parameter->values[(int64_t)fmin(share * rows, rows - 1)];
}

double dmc_share_under(const dmc_parameter *law, double value)
{
    if (law->distribution > DMC_CSV) {
        const double peak = peak_of(law),
                     place = fmin(fmax((value - law->lower) / (law->upper - law->lower), 0), 1);
        return law->distribution == DMC_PERT ? gsl_cdf_beta_P(place, 1 + 4 * peak, 5 - 4 * peak)
               : place < peak                ? place * place / peak
                                             : 1 - pow(1 - place, 2) / fmax(1 - peak, 1e-300);
    }
    const double m = law->mean, variance = law->dispersion * law->dispersion;
    const double size = (1 - m) / (m * variance) - 1, spread = log1p(variance);
    if (value <= 0)
        return 0;
    if (law->distribution == DMC_LOGNORMAL)
        return gsl_cdf_lognormal_P(value / m, -spread / 2, sqrt(spread));
    if ((law->distribution == DMC_GAMMA ? 1 / variance : fmin(m, 1 - m) * size) > NEARLY_NORMAL)
        return gsl_cdf_ugaussian_P((value / m - 1) / law->dispersion);
    return law->distribution == DMC_GAMMA ? gsl_cdf_gamma_P(value, 1 / variance, m * variance)
                                          : gsl_cdf_beta_P(value, m * size, (1 - m) * size);
}

double dmc_parameter_quantile(const dmc_parameter *law, double share)
{
    if (!law->bounded || law->distribution >= DMC_NORMAL)
        return uncut_quantile(law, share);
    const double low = dmc_share_under(law, law->lower), high = dmc_share_under(law, law->upper);
    return fmin(fmax(uncut_quantile(law, fmin(low + share * (high - low), 1 - 1e-16)), law->lower),
                law->upper);
}

const double *dmc_tabulate_law(const dmc_parameter *law, dmc_arena *arena)
{
    double *values = DMC_NEW(arena, double, DMC_SCORE_STEPS + 1);
    for (int i = 0; values && i <= DMC_SCORE_STEPS; i++)
        values[i] = dmc_parameter_quantile(
            law, gsl_cdf_ugaussian_P((2.0 * i / DMC_SCORE_STEPS - 1) * DMC_FURTHEST_SCORE));
    return values;
}
