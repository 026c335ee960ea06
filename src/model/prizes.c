#include "model/prizes.h"

#include <float.h>

/* With more steps than this in the total, the margin of a bound may outweigh a step. */
#define MAX_COARSE_STEPS 1e13

/* A huge prize must not hide a small one, so the tolerance is at most this share of a small one. */
#define TOLERANCE_PER_DIFFERENCE 1e-3

/* fmod is exact, so Euclid's algorithm works on doubles. */
static double common_step(Host *host, const double *prizes, int count, double total)
{
    double step = 0;
    for (int i = 0; i < count; i++) {
        double other = prizes[i];
        host_work(host, 4);
        while (other != 0 && other != step) {
            double rest = fmod(step, other);
            step = other;
            other = rest;
        }
        if (step > 0 && total / step > MAX_PRIZE_STEPS)
            return 0;
    }
    return step;
}

/* The odd number that the value is a power of two times. */
static double odd_part(double value)
{
    int exponent = 0;
    uint64_t digits = (uint64_t)ldexp(frexp(value, &exponent), DBL_MANT_DIG);
    return (double)(digits >> __builtin_ctzll(digits));
}

PrizeProfile prize_profile(Host *host, const double *prizes, int count)
{
    PrizeProfile profile = {.least = INFINITY};
    PrizeSum total = {0};
    for (int i = 0; i < count; i++) {
        prize_sum_add(&total, prizes[i]);
        profile.least = prizes[i] > 0 && prizes[i] < profile.least ? prizes[i] : profile.least;
        profile.greatest = prizes[i] > profile.greatest ? prizes[i] : profile.greatest;
    }
    profile.total = prize_sum_value(total);
    profile.step = common_step(host, prizes, count, profile.total);
    profile.sums_are_exact =
        profile.total == 0 ||
        (profile.step > 0 &&
         profile.total / profile.step * odd_part(profile.step) <= MAX_PRIZE_STEPS);
    return profile;
}

int prize_sum_compare(const PrizeProfile *profile, PrizeSum a, PrizeSum b)
{
    if (prize_sum_value(a) != prize_sum_value(b))
        return prize_sum_value(a) > prize_sum_value(b) ? 1 : -1;
    double difference = (a.sum - b.sum) + (a.lost - b.lost);
    return (2 * difference > profile->least) - (2 * difference < -profile->least);
}

double prize_round_down(const PrizeProfile *profile, double bound)
{
    if (bound < 0)
        return -INFINITY;
    if (profile->step == 0 || bound >= profile->total)
        return fmin(bound, profile->total);

    /* The quotient may be off by one. The product is rounded just as a solution's prize is. */
    double steps = floor(bound / profile->step) + 1;
    while (steps * profile->step > bound)
        steps--;
    return steps * profile->step;
}

double prize_tolerance(const PrizeProfile *profile, double prize)
{
    if (profile->step >= 1 || profile->total <= MAX_COARSE_STEPS * profile->step)
        return 0;
    double difference = fmin(profile->least, profile->greatest - profile->least);
    return fmin(OPTIMAL_TOLERANCE * prize, TOLERANCE_PER_DIFFERENCE * difference);
}
