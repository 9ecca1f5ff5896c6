#include "sample/transport.h"

#include "case/scores.h"
#include "stats/describe.h"

enum { PARTS = DMC_MAX_JOINT_PARTS, PASSES = 40 };

/* The log of a part's share times its density, less a constant. */
static double log_density(const dmc_joint *joint, int part, const double *point)
{
    const int d = joint->dimensions;
    const double *factor = joint->matrices + part * d * d;
    double white[DMC_MAX_SCORES], sum = log(joint->shares[part]);
    for (int j = 0; j < d; j++) {
        white[j] = point[j] - joint->means[part * d + j];
        for (int k = 0; k < j; k++)
            white[j] -= factor[j * d + k] * white[k];
        white[j] /= factor[j * d + j];
        sum -= white[j] * white[j] / 2 + log(factor[j * d + j]);
    }
    return sum;
}

typedef struct fitting {
    int64_t count;
    const double *points;
    double (*owners)[PARTS]; /* the share that each part has of each point */
    double *whole; /* the covariance of all, of which a trace keeps each part from collapsing */
} fitting;

static bool fit_part(dmc_joint *joint, int part, const fitting *f)
{
    const int d = joint->dimensions;
    double *mean = memset(joint->means + part * d, 0, (size_t)d * sizeof *mean), held = 0;
    double *matrix = memset(joint->matrices + part * d * d, 0, (size_t)(d * d) * sizeof *matrix);
    for (int64_t i = 0; i < f->count; i++)
        held += f->owners[i][part];
    for (int64_t i = 0; i < f->count; i++)
        for (int j = 0; j < d; j++)
            mean[j] += f->owners[i][part] / held * f->points[i * d + j];
    for (int64_t i = 0; i < f->count; i++)
        for (int j = 0; j < d; j++) {
            const double away = f->owners[i][part] / held * (f->points[i * d + j] - mean[j]);
            for (int k = 0; k <= j; k++)
                matrix[j * d + k] += away * (f->points[i * d + k] - mean[k]);
        }
    for (int j = 0; j < d; j++)
        matrix[j * d + j] += 1e-9 * matrix[j * d + j] + 1e-14;
    if (joint->parts == 1)
        memcpy(f->whole, matrix, (size_t)(d * d) * sizeof *matrix);
    for (int j = 0; j < d * d; j++)
        matrix[j] += (f->whole[j] - matrix[j]) / (held + 1);
    joint->shares[part] = held / (double)f->count;
    return (joint->parts == 1 || held > 2 * d + 8) && dmc_cholesky(d, matrix);
}

/* The mean log-density of the points, or -INFINITY. The parts start as slices across `axis`. */
static double fit_parts(dmc_joint *joint, const fitting *f, int axis)
{
    const int d = joint->dimensions, parts = joint->parts;
    double mean = 0, fit = -INFINITY;
    for (int64_t i = 0; i < f->count; i++)
        mean += f->points[i * d + axis] / (double)f->count;
    for (int64_t i = 0; i < f->count; i++) {
        const double below =
            parts == 1
                ? 0
                : erfc((mean - f->points[i * d + axis]) / sqrt(2 * f->whole[axis * d + axis])) / 2;
        for (int part = 0; part < parts; part++)
            f->owners[i][part] = part == (int)fmin(below * parts, parts - 1);
    }
    for (int pass = 0; pass < PASSES; pass++) {
        for (int part = 0; part < parts; part++)
            if (!fit_part(joint, part, f))
                return -INFINITY;
        const double before = fit;
        fit = 0;
        for (int64_t i = 0; i < f->count; i++) {
            for (int part = 0; part < parts; part++)
                f->owners[i][part] = log_density(joint, part, f->points + i * d);
            fit += dmc_shares_of_logs(parts, f->owners[i]) / (double)f->count;
        }
        if (parts == 1 || fit < before + 1e-4)
            break;
    }
    return fit;
}

bool dmc_joint_fit(dmc_joint *joint, int64_t count, double effective, const double *points,
                   dmc_arena *arena)
{
    enum { STARTS = 3, MOST_POINTS = 8192 };
    const int d = joint->dimensions;
    const int64_t used = count < MOST_POINTS ? count : MOST_POINTS;
    const fitting f = {used, points, dmc_arena_alloc(arena, (size_t)used, sizeof *f.owners),
                       DMC_NEW(arena, double, (d * d))};
    effective = fmax(effective * (double)used / (double)count, 2);
    const double cost = 0.75 * (d + 1) * (d + 2) / effective; /* 1.5 for each constant of a part */
    double best = -INFINITY;
    for (int parts = 1; parts <= PARTS && (parts == 1 || (joint->parts == parts - 1 && cost < 1));
         parts++)
        for (int start = 0; start < (parts == 1 ? 1 : d < STARTS ? d : STARTS); start++) {
            dmc_joint trial = *joint;
            trial.parts = parts;
            trial.means = DMC_NEW(arena, double, (parts * d));
            trial.matrices = DMC_NEW(arena, double, (parts * d * d));
            if (arena->exhausted)
                return false;
            const double merit =
                fit_parts(&trial, &f, start * d / (d < STARTS ? d : STARTS)) - parts * cost;
            *joint = merit > best ? trial : *joint;
            best = fmax(best, merit);
        }
    return best > -INFINITY;
}

/* Where a mixture of normal laws has the tail of that score. It lies among the parts' own such
 * points. Newton's method on the tail's logarithm, kept in its bracket. */
static double mixture_point(int parts, const double *shares, const double *centres,
                            const double *spreads, double score)
{
    const double side = score < 0 ? -1 : 1, wanted = log(erfc(fabs(score) * M_SQRT1_2));
    double ends[] = {INFINITY, -INFINITY}, x = 0;
    for (int m = 0; m < parts; m++) {
        const double own = centres[m] + spreads[m] * score;
        ends[0] = fmin(ends[0], own);
        ends[1] = fmax(ends[1], own);
        x += shares[m] * own;
    }
    for (int i = 0; i < 60 && ends[0] < ends[1]; i++) {
        double tail = 0, density = 0;
        for (int m = 0; m < parts; m++) {
            const double z = side * (x - centres[m]) / spreads[m] * M_SQRT1_2;
            tail += shares[m] * erfc(z);
            density += shares[m] * exp(-z * z) / spreads[m] * M_2_SQRTPI * M_SQRT1_2;
        }
        const double miss = log(tail) - wanted, next = x + side * miss * tail / density;
        if (fabs(miss) < 1e-11)
            break;
        ends[side * miss < 0] = x;
        x = next > ends[0] && next < ends[1] ? next : (ends[0] + ends[1]) / 2;
    }
    return x;
}

void dmc_joint_transport(const dmc_joint *joint, double *scores)
{
    const int d = joint->dimensions;
    double white[PARTS][DMC_MAX_SCORES], logs[PARTS];
    for (int m = 0; m < joint->parts; m++)
        logs[m] = log(joint->shares[m]);
    for (int j = 0; j < d; j++) {
        double shares[PARTS], centres[PARTS], spreads[PARTS];
        for (int m = 0; m < joint->parts; m++) {
            const double *row = joint->matrices + (m * d + j) * d;
            shares[m] = logs[m];
            centres[m] = joint->means[m * d + j];
            spreads[m] = row[j];
            for (int k = 0; k < j; k++)
                centres[m] += row[k] * white[m][k];
        }
        dmc_shares_of_logs(joint->parts, shares);
        scores[j] =
            mixture_point(joint->parts, shares, centres, spreads, fmin(fmax(scores[j], -20), 20));
        for (int m = 0; m < joint->parts; m++) {
            white[m][j] = (scores[j] - centres[m]) / spreads[m];
            logs[m] -= white[m][j] * white[m][j] / 2 + log(spreads[m]);
        }
    }
}
