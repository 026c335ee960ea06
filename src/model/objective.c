#include "model/objective.h"

double objective_gap(const Objective *objective, double bound)
{
    /* A huge prize can round the whole cost out of the profit, but not out of this sum. */
    double prize = prize_sum_value(objective->prize);
    return bound >= prize ? (bound - prize) + objective->cost
                          : fmax(0, bound - objective_profit(objective));
}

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
    total->time_rounding += part->time_rounding;
    total->cost_rounding += part->cost_rounding;
}

/* The criterion with the sign of the gain, or 0 if the gain may be rounding. */
static int decide(Criterion criterion, double gain, double rounding)
{
    return (int)criterion * ((gain > rounding) - (gain < -rounding));
}

static int compare_ties(const Objective *a, const Objective *b)
{
    int order =
        decide(BY_TRAVEL, b->travel - a->travel, TIE_TOLERANCE * fmin(a->travel, b->travel));
    if (order)
        return order;

    /* A duration is a difference of instants, so it is rounded at their scale. */
    double rounding = TIE_TOLERANCE * fmax(a->departures + a->on_duty, b->departures + b->on_duty) +
                      a->time_rounding + b->time_rounding;
    order = decide(BY_DUTY, b->on_duty - a->on_duty, rounding);
    order = order ? order : decide(BY_DEPARTURE, b->departures - a->departures, rounding);
    order = order ? order : decide(BY_VEHICLES, b->shift_starts - a->shift_starts, rounding);
    order = order ? order : decide(BY_VEHICLES, b->vehicle_numbers - a->vehicle_numbers, 0);
    return order ? order : decide(BY_ROUNDING, b->travel - a->travel, 0);
}

static int compare_from_profit(const Objective *a, const Objective *b, double more_prize)
{
    if (isinf(a->cost) || isinf(b->cost))
        return decide(BY_PROFIT, b->cost - a->cost, 0);
    double rounding = TIE_TOLERANCE * fmax(a->cost, b->cost) + a->cost_rounding + b->cost_rounding;
    int order = decide(BY_PROFIT, more_prize - (a->cost - b->cost), rounding);
    return order ? order : compare_ties(a, b);
}

int objective_compare_costs(const Objective *a, const Objective *b)
{
    return compare_from_profit(a, b, 0);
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
    return compare_from_profit(a, b,
                               (a->prize.sum - b->prize.sum) + (a->prize.lost - b->prize.lost));
}
