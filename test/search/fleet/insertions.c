/* The search's quick tests against the evaluator, on every mixture of features. */
#include "model/earlier_plan.h"
#include "search/fleet/anneal.h"
#include "search/fleet/offer.h"
#include "search/fleet/search.h"
#include "support/fleets.h"
#include "support/plain_fleet.h"
#include "support/test.h"

static Problem *any_fleet(Host *host, uint64_t seed, int sites)
{
    Random random = {seed};
    Problem *problem = random_fleet(host, &random, random_dispatch_shape(&random, sites));
    *problem = earlier_plan_repair(host, problem).problem;
    return problem;
}

/* The least that a valid insertion of the site adds to the cost, or without costs to the travel. */
static double least_added(Host *host, const Problem *problem, const Solution *solution, int site)
{
    double least = INFINITY;
    int *nodes = HOST_NEW(host, int, problem->node_count);
    for (int first = 0; first < solution->count;) {
        Route route = solution_route_at(problem, solution, first);
        Evaluation before = route_evaluate(host, problem, route);
        for (int position = 0; position < route.count - 1; position++) {
            for (int i = 0; i < route.count; i++)
                nodes[i + (i > position)] = route.nodes[i];
            nodes[position + 1] = site;
            Evaluation after = route_evaluate(host, problem, (Route){nodes, route.count + 1});
            if (after.valid)
                least = fmin(least, problem->goal == GOAL_PROFIT ? after.cost - before.cost
                                                                 : after.length - before.length);
        }
        first += route.count;
    }
    host_free(host, nodes);
    return least;
}

static bool routes_are_valid(Host *host, const Problem *problem, const Solution *solution)
{
    bool valid = true;
    for (int first = 0; first < solution->count;) {
        Route route = solution_route_at(problem, solution, first);
        valid &= route_evaluate_quickly(host, problem, route).valid;
        first += route.count;
    }
    return valid;
}

static void an_offer_misses_no_valid_insertion_and_takes_no_other(Host *host)
{
    int taken = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        HostMark mark = host_mark(host);
        const Problem *problem = any_fleet(host, seed, 12);
        Step *step = step_new(plan_new(fleet_new(host, problem)), &(Random){seed});
        Solution solution = solution_new(host, problem);
        start_from(step, NULL);
        for (int site = problem_first_site(problem); site < problem->node_count; site++) {
            if (plan_serves(step->plan, site))
                continue;
            plan_write(step->plan, &solution);
            double least = least_added(host, problem, &solution, site);
            Offer offer = {.loss = INFINITY, .blinks = seed % 2};
            step->until_blink = INT_MAX;
            offer_try_everywhere(step, site, &offer);
            CHECK(offer.route || isinf(least), "seed %d, site %d", (int)seed, site);
            if (problem->goal == GOAL_PRIZE && offer.route)
                CHECK(offer.loss <= fmax(least, 0) + 1e-4 * (1 + offer.route->totals.cost + least),
                      "seed %d: %g for %g", (int)seed, offer.loss, least);
            taken += offer.route && offer_take(step, &offer);
        }
        plan_write(step->plan, &solution);
        CHECK(routes_are_valid(host, problem, &solution), "seed %d", (int)seed);
        host_release(host, mark);
    }
    CHECK(taken > 1000, "%d", taken);
}

static void check_that_nothing_fits(Host *host, const Problem *problem, const Solution *solution,
                                    uint64_t seed, int *left_out)
{
    Plan *plan = plan_new(fleet_new(host, problem));
    plan_load(plan, solution);
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        bool required = plan->fleet->sites[site].required;
        if (plan_serves(plan, site) || (!required && problem->prize[site] == 0))
            continue;
        double least = least_added(host, problem, solution, site);
        bool is_weighed = problem->goal == GOAL_PROFIT && !required;
        CHECK(is_weighed ? least >= problem->prize[site] * (1 - 1e-5) : isinf(least),
              "seed %d: site %d fits for %g", (int)seed, site, least);
        ++*left_out;
    }
}

/* The search gets hardly any time, so that it leaves much to its last pass. */
static void no_stop_that_could_be_inserted_is_left_out(Host *host)
{
    int left_out = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        HostMark mark = host_mark(host);
        const Problem *problem = any_fleet(host, seed, 13 + (int)(seed % 40));
        Incumbent *incumbent = incumbent_new(host, problem, 0);
        FleetSearch *search = fleet_search_new(incumbent, seed);
        fleet_search_run(search, host_now(host) + (seed % 2 ? 3e-4 : 0));
        if (incumbent->found)
            check_that_nothing_fits(host, problem, &incumbent->solution, seed, &left_out);
        host_release(host, mark);
    }
    CHECK(left_out > 1000, "%d", left_out);
}

static void a_window_that_is_met_exactly_on_the_spheroid_is_used(Host *host)
{
    int served = 0;
    for (uint64_t seed = 0; seed < 10; seed++) {
        FleetShape shape = {.sites = 1, .vehicles = 1, .space = SPACE_SPHEROID, .dimensions = 2};
        Problem *problem = random_fleet(host, &(Random){seed}, shape);
        *problem->vehicles = vehicle_with_budget(INFINITY);
        plain_fleet_set_window(host, problem, 2, (Window){0, problem_distance(problem, START, 2)});
        Incumbent *incumbent = incumbent_new(host, problem, 0);
        fleet_search_run(fleet_search_new(incumbent, seed), host_now(host) + 1e-3);
        served += incumbent->solution.count == 3;
    }
    CHECK(served == 10, "%d", served);
}

int main(void)
{
    RUN(an_offer_misses_no_valid_insertion_and_takes_no_other);
    RUN(no_stop_that_could_be_inserted_is_left_out);
    RUN(a_window_that_is_met_exactly_on_the_spheroid_is_used);
    return test_finish();
}
