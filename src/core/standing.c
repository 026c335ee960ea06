#include "core/standing.h"

#include <float.h>

/* With more steps than this in the total prize, rounding in a bound would outweigh a step. */
#define MAX_PRIZE_STEPS 1e13
#define REPORT_SECONDS 0.1
#define HANDOVER_TICKS_PER_STOP 150

/* fmod is exact, so Euclid's algorithm works on doubles. */
static double common_prize_step(Host *host, const Problem *problem, double total)
{
    double step = 0;
    for (int node = 0; node < problem->node_count; node++) {
        double other = problem->prize[node];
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

/* What the errors of geodesics may save a route that meets the quota. */
static double geodesic_saving(const Problem *problem)
{
    double legs = fmin(problem->quota + problem->path_count, problem->node_count);
    return problem->space == SPACE_SPHEROID ? GEODESIC_SLACK * legs : 0;
}

Standing *standing_new(Host *host, const Problem *problem, double delta)
{
    Standing *standing = HOST_NEW(host, Standing, 1);
    *standing = (Standing){.host = host,
                           .problem = problem,
                           .delta = delta,
                           .route = route_new(host, problem),
                           .reported_at = host_now(host)};

    double total = 0;
    for (int node = 0; node < problem->node_count; node++) {
        total += problem->prize[node];
        standing->required_count +=
            node >= problem_first_site(problem) && problem_requires(problem, node);
    }
    standing->prize_step = common_prize_step(host, problem, total);

    Route direct = {.nodes = HOST_NEW(host, int, problem_first_site(problem))};
    route_set_direct(&direct, problem);
    standing->straight = route_length(host, problem, &direct);

    double rounding = problem->node_count * DBL_EPSILON;
    if (problem->goal == GOAL_PRIZE)
        standing->bound = standing->prize_step > 0 ? total : total * (1 + rounding);
    else if (total < problem->quota)
        standing->bound = INFINITY;
    else
        standing->bound = fmax(0, standing->straight * (1 - rounding) - geodesic_saving(problem));

    standing_offer(standing, &direct);
    host_free(host, direct.nodes);
    return standing;
}

static void report(Standing *standing)
{
    double now = host_now(standing->host);
    if (now < standing->reported_at + REPORT_SECONDS || !standing->found || !standing->is_final)
        return;
    standing->reported_at = now;
    host_report(standing->host,
                standing->problem->goal == GOAL_PRIZE ? standing->prize : standing->length,
                standing->bound);
}

static bool has_required_sites(const Standing *standing, const Route *route)
{
    if (standing->required_count == 0)
        return true;
    int count = 0;
    for (int i = 0; i < route->count; i++)
        count += route->nodes[i] >= problem_first_site(standing->problem) &&
                 problem_requires(standing->problem, route->nodes[i]);
    return count == standing->required_count;
}

double standing_closing_seconds(const Standing *standing, int stops)
{
    uint64_t ticks = problem_leg_ticks(standing->problem) + HANDOVER_TICKS_PER_STOP +
                     standing->host->ticks_per_stop;
    return (double)ticks * stops / TICKS_PER_SECOND;
}

static bool consider(Standing *standing, const Route *route, bool must_beat)
{
    const Problem *problem = standing->problem;
    bool for_prize = problem->goal == GOAL_PRIZE;
    double prize = route_prize(problem, route);
    if (for_prize ? must_beat && prize < standing->prize : prize < problem->quota)
        return false;
    if (!has_required_sites(standing, route))
        return false;

    double length = route_length(standing->host, problem, route);
    if (isinf(length) || (for_prize && length > problem->budget))
        return false;
    if (must_beat && length >= standing->length && !(for_prize && prize > standing->prize))
        return false;

    /* A route that comes too late to be handed over ends the solve, and the last one stands. */
    if (standing->is_final && standing->host->timed) {
        host_enforce_time_limit(standing->host, standing_closing_seconds(standing, route->count));
        host_poll(standing->host);
    }
    route_copy(&standing->route, route);
    standing->found = true;
    standing->is_full = false;
    standing->prize = prize;
    standing->length = length;
    report(standing);
    return true;
}

bool standing_offer(Standing *standing, const Route *route)
{
    return consider(standing, route, standing->found);
}

bool standing_replace(Standing *standing, const Route *route)
{
    return consider(standing, route, false);
}

static double round_to_step(const Standing *standing, double bound)
{
    double step = standing->prize_step;
    if (bound < 0)
        return -INFINITY;
    return step > 0 ? floor(bound / step) * step : bound;
}

void standing_prove(Standing *standing, double bound)
{
    if (standing->problem->goal == GOAL_PRIZE)
        standing->bound = fmin(standing->bound, round_to_step(standing, bound));
    else
        standing->bound = fmax(standing->bound, bound);
    report(standing);
}

bool standing_would_settle(const Standing *standing, double bound, double delta)
{
    if (standing->problem->goal == GOAL_QUOTA) {
        if (!standing->found)
            return bound == INFINITY;
        /* No bound can show it on a spheroid, but a straight route is the shortest. */
        if (standing->length <= standing->straight * (1 + OPTIMAL_TOLERANCE))
            return true;
        double excess = fmax(0, bound - standing->straight);
        return standing->length <= bound + fmax(delta * excess, OPTIMAL_TOLERANCE * bound);
    }

    bound = round_to_step(standing, bound);
    if (!standing->found)
        return bound == -INFINITY;
    if (standing->prize_step == 0 && bound <= standing->prize * (1 + OPTIMAL_TOLERANCE))
        return true;
    return standing->prize >= (1 - delta) * bound;
}

bool standing_is_infeasible(const Standing *standing)
{
    return !standing->found && standing_is_settled(standing);
}

bool standing_is_settled(const Standing *standing)
{
    return standing_would_settle(standing, standing->bound, standing->delta);
}
