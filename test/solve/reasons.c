/*
 * The reasons for a site that is left out equal those of trying every vehicle and every position.
 */
#include <string.h>

#include "model/evaluate.h"
#include "model/restate.h"
#include "solve/conflict.h"
#include "solve/obstacles.h"
#include "solve/insertions.h"
#include "support/fleets.h"
#include "support/test.h"

#define SITES 12
#define MANY_VEHICLES 60

static bool serves_alone(Host *host, const Problem *problem, int vehicle, int site)
{
    const int nodes[] = {2 * vehicle + START, site, 2 * vehicle + FINISH};
    return route_evaluate(host, problem, (Route){nodes, 3}).valid;
}

static SkipReason plain_obstacle(Host *host, const Problem *problem, int site)
{
    Features kept = ~(Features)FEATURE_EARLIER_PLAN;
    Problem unlocked = problem_keep_only(host, problem, kept);
    kept &= ~(Features)(FEATURE_CAPACITY | FEATURE_SKILLS | FEATURE_MAX_STOPS);
    Problem on_time = problem_keep_only(host, problem, kept);
    Problem any_time = problem_keep_only(host, problem, kept & ~(Features)FEATURE_WINDOWS);
    bool carried = false, reached = false, open = false;
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++) {
        if (serves_alone(host, &unlocked, vehicle, site))
            return SKIP_NOT_CHOSEN;
        carried |= problem_can_carry(problem, vehicle, site);
        reached |= serves_alone(host, &any_time, vehicle, site);
        open |= serves_alone(host, &on_time, vehicle, site);
    }
    return !carried  ? SKIP_TOO_HEAVY
           : open    ? SKIP_NO_VEHICLE
           : reached ? SKIP_CLOSED
                     : SKIP_OUT_OF_REACH;
}

static void the_bounds_change_no_obstacle(Host *host)
{
    int seen[SKIP_NOT_CHOSEN + 1] = {0};
    for (int seed = 0; seed < 400; seed++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)seed};
        FleetShape shape = random_dispatch_shape(&random, SITES);
        shape.vehicles = seed % 4 == 0 ? MANY_VEHICLES : shape.vehicles;
        Problem *problem = random_fleet(host, &random, shape);
        Obstacles *obstacles = obstacles_new(host, problem);
        for (int site = problem_first_site(problem); site < problem->node_count; site++) {
            SkipReason reason = plain_obstacle(host, problem, site);
            CHECK(obstacle_of(obstacles, site) == reason, "seed %d, site %d", seed, site);
            seen[reason]++;
        }
        host_release(host, mark);
    }
    for (int reason = SKIP_TOO_HEAVY; reason <= SKIP_NO_VEHICLE; reason++)
        CHECK(seen[reason] > 5, "reason %d", reason);
}

/* What the site adds to the cost before this position of the plan, or INFINITY if it cannot. */
static double try_insertion(Host *host, const Problem *problem, const Solution *plan, int position,
                            int site, Solution *trial)
{
    memcpy(trial->nodes, plan->nodes, (size_t)position * sizeof(int));
    trial->nodes[position] = site;
    memcpy(trial->nodes + position + 1, plan->nodes + position,
           (size_t)(plan->count - position) * sizeof(int));
    trial->count = plan->count + 1;
    Objective before, after;
    if (problem_is_start(problem, plan->nodes[position]) ||
        !solution_evaluate(host, problem, trial, &after))
        return INFINITY;
    solution_evaluate(host, problem, plan, &before);
    return after.cost - before.cost;
}

static void a_site_is_not_worth_it_if_every_insertion_costs_more(Host *host)
{
    int seen[2] = {0};
    for (int seed = 0; seed < 400; seed++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)seed};
        FleetShape shape = random_dispatch_shape(&random, SITES);
        shape.features |= FEATURE_PROFIT;
        shape.features &= ~(Features)(FEATURE_GROUPS | FEATURE_EARLIER_PLAN);
        const Problem *given = random_fleet(host, &random, shape);
        /* Plans are judged on the restated problem, in which decimals add up at any date. */
        const Problem *problem = &restate(host, given, 0)->problem;
        Solution plan = solution_new(host, problem), trial = solution_new(host, problem);
        solution_set_direct(&plan, problem);
        for (int site = problem_first_site(problem); site < problem->node_count; site++) {
            double least = INFINITY;
            for (int position = 1; position < plan.count; position++)
                least = fmin(least, try_insertion(host, problem, &plan, position, site, &trial));
            bool too_much = insertions_cost_too_much(insertions_new(host, given, &plan), site);
            if (!nearly_equal(least, problem->prize[site]) && fabs(least) > 1e-6)
                CHECK(too_much == (isfinite(least) && least > problem->prize[site]), "seed %d",
                      seed);
            seen[too_much]++;

            int position = 1 + random_below(&random, plan.count - 1);
            if (isfinite(try_insertion(host, problem, &plan, position, site, &trial)))
                solution_copy(&plan, &trial);
        }
        host_release(host, mark);
    }
    CHECK(seen[false] > 300 && seen[true] > 300);
}

static void a_conflict_names_the_limits_that_cause_it(Host *host)
{
    Problem problem = {.is_fleet = true, .node_count = 5, .dimensions = 1};
    problem.coordinates = (double[]){0, 0, 1, 2, -3};
    problem.prize = (double[]){0, 0, 1, 1, 1};
    problem.required = (bool[]){false, false, true, false, true};
    problem_set_vehicles(host, &problem, 1, 7);
    Conflict conflict = conflict_find(host, &problem);
    CHECK(conflict.site == 4 && conflict.rival_count == 1 && conflict.rivals[0] == 2);
    for (Limit limit = 0; limit < LIMIT_COUNT; limit++)
        CHECK(conflict.is_cause[limit] == (limit == LIMIT_BUDGET));

    problem.vehicles->max_stops = 1;
    conflict = conflict_find(host, &problem);
    CHECK(conflict.site == 4 && !conflict.is_cause[LIMIT_BUDGET] &&
          !conflict.is_cause[LIMIT_MAX_STOPS]);

    *problem.vehicles = vehicle_with_budget(8);
    CHECK(conflict_find(host, &problem).site == -1);
}

int main(void)
{
    RUN(the_bounds_change_no_obstacle);
    RUN(a_site_is_not_worth_it_if_every_insertion_costs_more);
    RUN(a_conflict_names_the_limits_that_cause_it);
    return test_finish();
}
