/*
 * Arithmetic on prizes. A solution's prize is the exact sum of its prizes, rounded once. Rounding
 * is monotone, so a double that bounds the exact sums also bounds every prize that is reported.
 */
#ifndef ORIENTEERING_MODEL_PRIZES_H
#define ORIENTEERING_MODEL_PRIZES_H

#include <math.h>

#include "base/host.h"

/* Doubles count whole steps exactly up to here, with a bit to spare. */
#define MAX_PRIZE_STEPS 0x1p52

/* Neumaier's compensated sum, in which the order of the terms does not show. */
typedef struct {
    double sum, lost;
} PrizeSum;

/*
 * A PrizeSum tells apart sums of millions of prizes that are up to this many times the least.
 */
#define MAX_PRIZE_SUM_RANGE 0x1p80

static inline void prize_sum_add(PrizeSum *total, double prize)
{
    double next = total->sum + prize;
    total->lost += total->sum >= prize ? (total->sum - next) + prize : (prize - next) + total->sum;
    total->sum = next;
}

static inline double prize_sum_value(PrizeSum total)
{
    return total.sum + total.lost;
}

/* The sum rounded up, for a bound that goes into further sums. */
static inline double prize_sum_ceiling(PrizeSum total)
{
    double value = prize_sum_value(total);
    return total.lost > value - total.sum ? nextafter(value, INFINITY) : value;
}

typedef struct {
    double total;
    double least, greatest; /* of those above 0 */

    double step;         /* every prize is a whole multiple of it; 0 if there would be too many */
    bool sums_are_exact; /* in any order, as sums of whole numbers are and sums of 0.1 are not */
} PrizeProfile;

PrizeProfile prize_profile(Host *host, const double *prizes, int count);

/* Returns the sign of a - b. Sums that round alike still differ if one has a whole prize more. */
int prize_sum_compare(const PrizeProfile *profile, PrizeSum a, PrizeSum b);

/* The greatest prize up to `bound` that a solution could have. */
double prize_round_down(const PrizeProfile *profile, double bound);

/*
 * How far a bound may lie above `prize` and still show it to be optimal. Bounds carry a margin for
 * rounding, which only a coarse step absorbs.
 */
#define OPTIMAL_TOLERANCE 1e-9
double prize_tolerance(const PrizeProfile *profile, double prize);

#endif
