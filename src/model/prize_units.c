#include "model/prize_units.h"

#include <float.h>

#include "base/decimal.h"
#include "model/prizes.h"

/*
 * As doubles, 0.1 + 0.2 is above 0.3, so a bound in decimal units is rounded up by one last bit.
 * Inputs this small are enumerated instead, and so keep a bound that equals their prize.
 */
#define MAX_ENUMERATED_SITES 12

/* The least power of ten that makes every prize whole, as it was typed; 0 if there is none. */
static double scale_of_prizes(Host *host, const double *prizes, int count, double total)
{
    double scale = 1;
    for (int i = 0; scale > 0 && i < count; i++, host_work(host, 6))
        scale = decimal_scale(prizes[i], scale);

    /* A product must stay far enough from the last digit to round to the right whole number. */
    return total * scale <= MAX_PRIZE_STEPS / 4 ? scale : 0;
}

static PrizeUnit choose_unit(Host *host, const Reduction *reduction, const double *prizes,
                             int count)
{
    PrizeProfile profile = prize_profile(host, prizes, count);
    PrizeUnit unit = {1, 1, profile.total, profile.sums_are_exact};
    /* A profit also holds costs, which are multiples of no unit. */
    unit.is_exact |= reduction->problem.goal == GOAL_PROFIT;
    if (unit.is_exact)
        return unit;
    double scale = problem_site_count(&reduction->problem) > MAX_ENUMERATED_SITES
                       ? scale_of_prizes(host, prizes, count, profile.total)
                       : 0;
    if (scale > 1 && profile.step * scale < 0.5)
        unit.per_one = scale;
    else if (profile.step > 0)
        unit.step = profile.step;
    return unit;
}

PrizeUnit prize_units_adopt(Host *host, Reduction *reduction, const Problem *original)
{
    Problem *problem = &reduction->problem;
    int count = reduction->first[problem->node_count];
    double *prizes = HOST_NEW(host, double, count);
    for (int i = 0; i < count; i++) {
        prizes[i] = original->prize[reduction->members[i]];
        host_work(host, 4);
    }
    PrizeUnit unit = choose_unit(host, reduction, prizes, count);

    for (int node = 0; node < problem->node_count && !unit.is_exact; node++) {
        PrizeSum merged = {0};
        for (int i = reduction->first[node]; i < reduction->first[node + 1]; i++) {
            prize_sum_add(&merged, unit.per_one > 1 ? round(prizes[i] * unit.per_one)
                                                    : prizes[i] / unit.step);
            host_work(host, 6);
        }
        problem->prize[node] = prize_sum_ceiling(merged);
    }
    host_free(host, prizes);
    return unit;
}

double prize_units_bound(const PrizeUnit *unit, double bound)
{
    if (unit->per_one > 1 && bound > 0)
        return fmin(unit->total, nextafter(bound / unit->per_one, INFINITY));
    return fmin(unit->total, bound * unit->step);
}

double prize_units_delta(const PrizeUnit *unit, double delta)
{
    return unit->is_exact ? delta : fmax(0, delta - 8 * DBL_EPSILON);
}
