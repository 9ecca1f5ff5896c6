#include "sample/mixture.h"

enum { PARTS = DMC_MIXTURE_PARTS, PASSES = 20 };

static double squared_distance(const dmc_mixture *mixture, int part, const double *point)
{
    double sum = 0;
    for (int j = 0; j < mixture->dimensions; j++)
        sum += (point[j] - mixture->centres[part][j]) * (point[j] - mixture->centres[part][j]);
    return sum;
}

void dmc_mixture_start(dmc_mixture *mixture, int dimensions, int count, const double *points)
{
    *mixture = (dmc_mixture){dimensions, .width = 2, .shares = {1.0 / PARTS}};
    for (int part = 1; part < PARTS; part++) {
        int chosen = 0;
        double furthest = 0;
        for (int i = 0; part > 1 && i < count; i++) {
            double nearest = INFINITY;
            for (int other = 1; other < part; other++)
                nearest = fmin(nearest, squared_distance(mixture, other, points + i * dimensions));
            chosen = nearest > furthest ? i : chosen;
            furthest = fmax(furthest, nearest);
        }
        memcpy(mixture->centres[part], points + chosen * dimensions,
               (size_t)dimensions * sizeof *points);
        mixture->shares[part] = 1.0 / PARTS;
    }
}

/* Each part's share of the mixture, times its density over the standard one. Gives their sum. */
static double densities(const dmc_mixture *mixture, const double *point, double parts[PARTS])
{
    const double radius = squared_distance(mixture, 0, point), width = mixture->width;
    double sum = parts[0] = mixture->shares[0] * exp(radius * (1 - 1 / (width * width)) / 2 -
                                                     mixture->dimensions * log(width));
    for (int part = 1; part < PARTS; part++)
        sum += parts[part] =
            mixture->shares[part] * exp((radius - squared_distance(mixture, part, point)) / 2);
    return sum;
}

static void improve(dmc_mixture *mixture, int count, const double *points, const double *weights)
{
    const int d = mixture->dimensions;
    double held[PARTS] = {0}, sums[PARTS][DMC_MAX_SCORES] = {0}, total = 0, radius = 0;
    for (int i = 0; i < count; i++) {
        double parts[PARTS];
        const double *point = points + i * d, sum = densities(mixture, point, parts);
        for (int part = 0; part < PARTS; part++) {
            const double own = weights[i] * parts[part] / sum;
            held[part] += own;
            for (int j = 0; j < d; j++)
                sums[part][j] += own * point[j];
        }
        total += weights[i];
        radius += weights[i] * squared_distance(mixture, 0, point);
    }
    mixture->width = sqrt(fmax(radius / total / d, 1));
    for (int part = 0; part < PARTS; part++) {
        mixture->shares[part] = 0.7 * held[part] / total + (part == 0 ? 0.1 : 0.2 / (PARTS - 1));
        for (int j = 0; part > 0 && held[part] > 1e-6 * total && j < d; j++)
            mixture->centres[part][j] = sums[part][j] / held[part];
    }
}

void dmc_mixture_fit(dmc_mixture *mixture, int count, const double *points, const double *weights)
{
    for (int pass = 0; pass < PASSES; pass++)
        improve(mixture, count, points, weights);
}

void dmc_mixture_place(const dmc_mixture *mixture, double share, double *point)
{
    int part = 0;
    while (part < PARTS - 1 && (share -= mixture->shares[part]) > 0)
        part++;
    for (int j = 0; j < mixture->dimensions; j++)
        point[j] = part == 0 ? mixture->width * point[j] : point[j] + mixture->centres[part][j];
}

double dmc_mixture_weight(const dmc_mixture *mixture, const double *point)
{
    double parts[PARTS];
    return 1 / densities(mixture, point, parts);
}
