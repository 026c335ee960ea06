/* A walk is true to the route that it was made from, and to the one that it writes. */
#include "network/greedy_walk.h"
#include "search/streets/cycles.h"
#include "support/test.h"
#include "support/towns.h"

static void check_route(Host *host, const Walk *walk, int seed)
{
    Solution solution = solution_new(host, walk->problem);
    walk_write(walk, &solution);
    CHECK(nearly_equal(solution_prize(walk->problem, &solution), walk->total.prize), "seed %d",
          seed);
    CHECK(solution_length(host, walk->problem, &solution) <= walk->total.length + 1e-9, "seed %d",
          seed);
}

static void totals_follow_each_change(Host *host)
{
    int pushes = 0;
    for (int seed = 0; seed < 200; seed++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)seed};
        Town town = random_town(host, &random, 2 + seed % 6, seed % 3 == 0);
        Errand errand = random_route_errand(host, &random, &town, 5 + seed / 2);
        for (int node = FINISH + 1; node < errand.problem.node_count; node++)
            errand.problem.prize[node] = 1 + node % 3;
        Streets streets = {host, &(Options){0}, .method = COSTS_BY_LABELS};
        errand_measure(&errand, NULL, &streets, &(Problem){0});
        const Problem *problem = &streets.problem;
        Solution route = solution_new(host, problem);
        double length = greedy_walk(&streets.graph, streets.nodes, problem, streets.sites.after,
                                    INFINITY, &route);
        if (isinf(length))
            continue;

        /* Only where it ends inside a chain can the route do what a walk cannot. */
        double rate = 0.05;
        Walk walk = walk_new(host, problem, &route);
        walk_weigh(&walk, rate);
        CHECK(problem_has_free_finish(problem) ||
                  gain_profit(walk.total, rate) >=
                      solution_prize(problem, &route) - rate * length - 1e-9,
              "seed %d", seed);
        check_route(host, &walk, seed);

        Cycles cycles = cycles_new(&walk);
        for (int tries = 0; tries < 20; tries++) {
            Cycle cycle;
            int dart = random_below(&random, 2 * chains_closing(&walk.graph));
            if (walk.degree[dart_tail(&walk.graph, dart)] == 0 ||
                !cycles_find(&cycles, dart, 1, &random, &cycle))
                continue;
            double cost = 0;
            for (int i = 0; i < cycle.count; i++)
                cost += dart_cost(&walk.graph, cycle.darts[i]);
            for (int i = 0; i < cycle.count && cost < INFINITY; i++)
                walk_change(&walk, cycle.darts[i], 1);
            pushes += cost < INFINITY;
        }
        Gain running = walk.total;
        walk_weigh(&walk, rate);
        CHECK(nearly_equal(running.prize, walk.total.prize) &&
                  fabs(running.length - walk.total.length) < 1e-9,
              "seed %d", seed);
        check_route(host, &walk, seed);
        host_release(host, mark);
    }
    CHECK(pushes > 300, "%d", pushes);
}

int main(void)
{
    RUN(totals_follow_each_change);
    return test_finish();
}
