#include "model/objective.h"

void objective_add(Objective *total, const Objective *part)
{
    total->required += part->required;
    prize_sum_add(&total->prize, part->prize.sum);
    total->prize.lost += part->prize.lost;
    total->cost += part->cost;
    total->travel += part->travel;
    total->on_duty += part->on_duty;
    total->departures += part->departures;
    total->shift_starts += part->shift_starts;
    total->vehicle_numbers += part->vehicle_numbers;
}

/* The criterion with the sign of the gain, or 0 if the gain is within rounding at this scale. */
static int decide(Criterion criterion, double gain, double scale)
{
    double rounding = TIE_TOLERANCE * scale;
    return (int)criterion * ((gain > rounding) - (gain < -rounding));
}

static int compare_ties(const Objective *a, const Objective *b)
{
    /* A duration is a difference of instants, so it is rounded at their scale. */
    double instants = fmax(a->departures + a->on_duty, b->departures + b->on_duty);
    int order = decide(BY_TRAVEL, b->travel - a->travel, fmin(a->travel, b->travel));
    order = order ? order : decide(BY_DUTY, b->on_duty - a->on_duty, instants);
    order = order ? order : decide(BY_DEPARTURE, b->departures - a->departures, instants);
    order = order ? order : decide(BY_VEHICLES, b->shift_starts - a->shift_starts, instants);
    order = order ? order : decide(BY_VEHICLES, b->vehicle_numbers - a->vehicle_numbers, 0);
    return order ? order : decide(BY_ROUNDING, b->travel - a->travel, 0);
}

int objective_compare_costs(const Objective *a, const Objective *b)
{
    int order = decide(BY_PROFIT, b->cost - a->cost, fmin(a->cost, b->cost));
    return order ? order : compare_ties(a, b);
}

int objective_compare(const PrizeProfile *prizes, const Objective *a, const Objective *b)
{
    if (a->required != b->required)
        return a->required > b->required ? BY_REQUIRED : -BY_REQUIRED;
    int by_prize = prize_sum_compare(prizes, a->prize, b->prize);
    if (by_prize == 0)
        return objective_compare_costs(a, b);
    if (a->cost == b->cost)
        return BY_PROFIT * by_prize;

    /* The prizes are subtracted first, so that a huge one in both does not hide the costs. */
    double more_prize = (a->prize.sum - b->prize.sum) + (a->prize.lost - b->prize.lost);
    int order = decide(BY_PROFIT, more_prize - (a->cost - b->cost), fmax(a->cost, b->cost));
    return order ? order : compare_ties(a, b);
}
