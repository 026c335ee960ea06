/*
 * A visit takes some weight w of a resource, of which the whole fleet has C. For any multiplier
 * m >= 0, no solution then collects more than
 *
 *     m C + the sum over the rows of the best p - m w among the row's sites,
 *
 * where a row that is not required may also give 0. At its least this is the linear relaxation of
 * the multiple-choice knapsack. Of travel, a visit takes half of its site's two shortest legs.
 */
#include "proof/fleet/knapsack.h"

#include <float.h>

#include "model/fleet_limits.h"
#include "proof/fleet/half_legs.h"

/* The function is convex and piecewise linear, so its tangents meet at its least within a few. */
#define MAX_EVALUATIONS 40
#define CLOSE_ENOUGH 1e-9

static const Technique technique = {"fleet knapsack", FEATURES_OF_UNLOCKED};

/* A visit's weight is the sum of what it takes, each times its factor here. */
typedef struct {
    double of_travel, of_service, of_demand, of_visit;
    int load_kind;
} Factors;

typedef struct {
    const Unlocked *fleet;
    HalfLegs *half_legs; /* NULL until they are needed */
    double *limit;       /* of each vehicle */
    double *weight;      /* of each site */
    double room;
    int *chosen; /* in each row, or -1 */
} Knapsack;

typedef struct {
    double multiplier, value, slope;
} Tangent;

static double gain_of(const Knapsack *knapsack, int site, double multiplier)
{
    return site < 0 ? 0
                    : knapsack->fleet->problem.prize[site] - multiplier * knapsack->weight[site];
}

static Tangent prove_at(const Knapsack *knapsack, double multiplier)
{
    const Unlocked *fleet = knapsack->fleet;
    const Problem *problem = &fleet->problem;
    for (int row = 0; row < fleet->row_count; row++)
        knapsack->chosen[row] = -1;
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        int *chosen = &knapsack->chosen[fleet->row[site]];
        if ((*chosen < 0 && fleet->row_is_required[fleet->row[site]]) ||
            gain_of(knapsack, site, multiplier) > gain_of(knapsack, *chosen, multiplier))
            *chosen = site;
        host_work(fleet->host, 6);
    }

    double prize = fleet->locked_prize;
    double weight = 0;
    for (int row = 0; row < fleet->row_count; row++) {
        int site = knapsack->chosen[row];
        prize += site < 0 ? 0 : problem->prize[site];
        weight += site < 0 ? 0 : knapsack->weight[site];
    }

    /* A site that was passed over by a last bit would have gained a last bit of its prize. */
    double slope = knapsack->room - weight;
    double magnitude = prize + multiplier * (knapsack->room + weight);
    double bound =
        prize + multiplier * slope +
        DBL_EPSILON * ((fleet->row_count + 8) * magnitude + 4 * fleet->incumbent->prizes.total);
    if (isnormal(bound))
        incumbent_prove(fleet->incumbent, bound);
    return (Tangent){multiplier, prize + multiplier * slope, slope};
}

static void minimise(const Knapsack *knapsack)
{
    const Incumbent *incumbent = knapsack->fleet->incumbent;
    Tangent low = prove_at(knapsack, 0);
    Tangent high = low;
    for (int i = 0; i < MAX_EVALUATIONS && low.slope < 0 && !incumbent_is_infeasible(incumbent);
         i++) {
        /* Until the slope turns, go on to where the tangent would show that nothing fits. */
        double multiplier = low.multiplier + (2 * fabs(low.value) + 1) / -low.slope;
        if (high.slope >= 0)
            multiplier = (high.value - low.value + low.slope * low.multiplier -
                          high.slope * high.multiplier) /
                         (low.slope - high.slope);
        if (!(multiplier > low.multiplier && multiplier < INFINITY))
            return;
        double least = low.value + low.slope * (multiplier - low.multiplier);
        Tangent tangent = prove_at(knapsack, multiplier);
        if (high.slope >= 0 && tangent.value - least <= CLOSE_ENOUGH * fabs(least))
            return;
        *(tangent.slope < 0 ? &low : &high) = tangent;
    }
}

/* Adds half legs to the weights, and what free ends may save to the room. */
static void weigh_travel(Knapsack *knapsack, double factor)
{
    const Unlocked *fleet = knapsack->fleet;
    if (!knapsack->half_legs) {
        Problem bare = unlocked_bare(fleet);
        knapsack->half_legs = half_legs_find(fleet->host, &bare);
    }

    /* An absent leg is infinite, and any weight may be lowered. */
    double longest = (2 * knapsack->room + 1) / factor;
    for (int site = problem_first_site(&fleet->problem); site < fleet->problem.node_count; site++)
        for (int i = 0; i < 2; i++)
            knapsack->weight[site] += factor * fmin(knapsack->half_legs[site].of[i], longest);
    knapsack->room +=
        factor * half_legs_spared(fleet->host, &fleet->problem, knapsack->half_legs, longest);
}

static void prove_by(Knapsack *knapsack, Factors factors)
{
    const Problem *problem = &knapsack->fleet->problem;
    knapsack->room = 0;
    for (int number = 0; number < problem->vehicle_count; number++)
        knapsack->room +=
            problem->vehicles[number].max_stops > 0 ? fmax(0, knapsack->limit[number]) : 0;
    if (isinf(knapsack->room))
        return;
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        knapsack->weight[site] =
            factors.of_service * problem_service(problem, site) +
            factors.of_demand * problem_demand(problem, site, factors.load_kind) + factors.of_visit;
        host_work(knapsack->fleet->host, 10);
    }
    if (factors.of_travel > 0)
        weigh_travel(knapsack, factors.of_travel);
    knapsack->room = fleet_loosen(problem, knapsack->room);
    minimise(knapsack);
}

/* With unequal speeds, time can be counted as time or as distance, and either may be tighter. */
static void prove_by_time(Knapsack *knapsack)
{
    const Problem *problem = &knapsack->fleet->problem;
    double slowest = INFINITY;
    double fastest = 0;
    for (int number = 0; number < problem->vehicle_count; number++) {
        const Vehicle *vehicle = &problem->vehicles[number];
        knapsack->limit[number] =
            fleet_working_time(problem, vehicle, knapsack->fleet->clock_margin);
        slowest = fmin(slowest, vehicle->speed);
        fastest = fmax(fastest, vehicle->speed);
    }
    prove_by(knapsack, (Factors){.of_travel = 1 / fastest, .of_service = 1});
    if (slowest == fastest)
        return;
    for (int number = 0; number < problem->vehicle_count; number++)
        knapsack->limit[number] *= problem->vehicles[number].speed;
    prove_by(knapsack, (Factors){.of_travel = 1, .of_service = slowest});
}

void knapsack_prove(const Unlocked *fleet)
{
    Host *host = fleet->host;
    const Problem *problem = &fleet->problem;
    if (!technique_begin(host, &technique, problem))
        return;
    HostMark mark = host_mark(host);
    const Vehicle *vehicles = problem->vehicles;
    Knapsack knapsack = {.fleet = fleet,
                         .limit = HOST_NEW(host, double, problem->vehicle_count),
                         .weight = HOST_NEW(host, double, problem->node_count),
                         .chosen = HOST_NEW(host, int, fleet->row_count)};
    for (int number = 0; number < problem->vehicle_count; number++)
        knapsack.limit[number] = vehicles[number].max_stops;
    prove_by(&knapsack, (Factors){.of_visit = 1});
    for (int kind = 0; kind < problem->load_count; kind++) {
        for (int number = 0; number < problem->vehicle_count; number++)
            knapsack.limit[number] = vehicles[number].capacity[kind];
        prove_by(&knapsack, (Factors){.of_demand = 1, .load_kind = kind});
    }
    for (int number = 0; number < problem->vehicle_count; number++)
        knapsack.limit[number] = vehicles[number].max_travel;
    prove_by(&knapsack, (Factors){.of_travel = 1});
    prove_by_time(&knapsack);
    host_release(host, mark);
}
