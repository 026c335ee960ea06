/* The exact method for small fleets, against brute force. */
#include "exact/fleet_exact.h"
#include "support/fleet_brute_force.h"
#include "support/fleets.h"
#include "support/test.h"

static bool is_no_worse(Optimum a, Optimum b)
{
    return !b.found || (a.found && (a.prize > b.prize ||
                                    (a.prize == b.prize && a.length <= b.length * (1 + 1e-12))));
}

static void it_finds_the_optimum_in_prize_and_then_in_travel(Host *host)
{
    int infeasible = 0;
    for (int seed = 0; seed < 1500; seed++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)seed};
        Problem *problem = random_fleet(host, &random, random_fleet_shape(&random, seed % 8));
        Incumbent *incumbent = incumbent_new(host, problem, 0);
        CHECK(fleet_exact_solve(incumbent, INFINITY), "seed %d", seed);
        Optimum found = {incumbent->found, incumbent->prize, .length = incumbent->length};
        CHECK(is_no_worse(found, fleet_brute_force(host, problem, SURELY)), "seed %d", seed);
        CHECK(is_no_worse(fleet_brute_force(host, problem, PERHAPS), found), "seed %d", seed);
        CHECK(incumbent->bound == (found.found ? found.prize : -INFINITY), "seed %d", seed);
        infeasible += !found.found;
        host_release(host, mark);
    }
    CHECK(infeasible > 100 && infeasible < 750, "%d", infeasible);
}

/* 0.1 + 0.2 + 0.3 is above 0.6, but 0.3 + 0.2 + 0.1 is not. */
static void it_finds_the_one_order_that_rounding_allows(Host *host)
{
    Problem problem = {.is_fleet = true, .node_count = 5, .dimensions = 1};
    problem.coordinates = (double[]){0, 4, 1, 2, 3};
    problem.prize = (double[]){0, 0, 1, 1, 1};
    problem.load_count = 1;
    problem.demand = (double[]){0, 0, 0.1, 0.2, 0.3};
    problem_set_vehicles(host, &problem, 1, 100);
    problem.vehicles->capacity[0] = 0.6;
    Incumbent *incumbent = incumbent_new(host, &problem, 0);
    CHECK(fleet_exact_solve(incumbent, INFINITY));
    CHECK(incumbent->prize == 3 && incumbent->length == 8 && incumbent->solution.nodes[3] == 2);
}

static void twelve_sites_take_little_work(Host *host)
{
    for (int seed = 0; seed < 40; seed++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)seed};
        Problem *problem = random_fleet(host, &random, random_fleet_shape(&random, 12));
        CHECK(fleet_exact_solve(incumbent_new(host, problem, 0), host_now(host) + 0.15), "seed %d",
              seed);
        host_release(host, mark);
    }
}

static void it_claims_nothing_when_time_runs_out(Host *host)
{
    Random random = {1};
    Problem *problem = random_fleet(host, &random, (FleetShape){.sites = 16, .vehicles = 2});
    Incumbent *incumbent = incumbent_new(host, problem, 0);
    CHECK(!fleet_exact_solve(incumbent, host_now(host) + 0.004));
    CHECK(incumbent->bound == 16 && host_now(host) < 0.005);
}

int main(void)
{
    RUN(it_finds_the_optimum_in_prize_and_then_in_travel);
    RUN(it_finds_the_one_order_that_rounding_allows);
    RUN(twelve_sites_take_little_work);
    RUN(it_claims_nothing_when_time_runs_out);
    return test_finish();
}
