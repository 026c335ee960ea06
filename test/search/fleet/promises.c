/* What the fleet search promises on every mixture of features. Each answer passes the checker. */
#include <stdio.h>
#include <string.h>

#include "solve/solve.h"
#include "support/fleet_brute_force.h"
#include "support/fleets.h"
#include "support/test.h"
#include "support/verdict.h"

static const Options by_search = {.method = METHOD_SEARCH, .delta = 0.1, .skip_exact = true};

static void it_finds_the_optimum_of_nearly_all_small_fleets(Host *host)
{
    int feasible = 0;
    int found = 0;
    int optimal = 0;
    for (uint64_t seed = 0; seed < 120; seed++) {
        HostMark mark = host_mark(host);
        Random random = {seed};
        FleetShape shape = random_dispatch_shape(&random, 1 + (int)(seed % 6));
        shape.features &= ~FEATURE_EARLIER_PLAN;
        const Problem *problem = random_fleet(host, &random, shape);
        Optimum sure = fleet_brute_force(host, problem, SURELY);
        Answer answer;
        if (!CHECK(solve(host, problem, &by_search, NO_DEADLINE, &answer) == FAULT_NONE,
                   "seed %d: %s", (int)seed, host->message))
            continue;
        bool has_plan = answer.solution.count > 0;
        CHECK(has_plan || answer.unreachable >= problem_first_site(problem), "seed %d", (int)seed);
        const char *flaw = answer_flaw(problem, by_search.delta, &answer, sure);
        CHECK(!flaw, "seed %d: %s", (int)seed, flaw);
        feasible += sure.found;
        found += sure.found && has_plan;
        optimal += sure.found && has_plan &&
                   optimum_compare(sure, optimum_of_answer(problem, &answer),
                                   rounding_share(problem)) <= 0;
        host_release(host, mark);
    }
    printf("# %d feasible, %d found, %d optimal\n", feasible, found, optimal);
    CHECK(feasible > 90 && found >= 0.98 * feasible && optimal >= 0.95 * feasible);
}

static void larger_fleets_get_the_same_valid_plan_twice(Host *host)
{
    int with_visits = 0;
    for (uint64_t seed = 0; seed < 12; seed++) {
        HostMark mark = host_mark(host);
        Random random = {seed};
        FleetShape shape = random_dispatch_shape(&random, 13 + (int)seed);
        shape.vehicles += seed % 4 == 0 ? 9 : 0;
        const Problem *problem = random_fleet(host, &random, shape);
        Answer answers[2] = {{0}};
        for (int run = 0; run < 2; run++)
            CHECK(solve(host, problem, &by_search, NO_DEADLINE, &answers[run]) == FAULT_NONE,
                  "seed %d: %s", (int)seed, host->message);
        int count = answers[0].solution.count;
        CHECK(count == answers[1].solution.count &&
                  (count == 0 || memcmp(answers[0].solution.nodes, answers[1].solution.nodes,
                                        (size_t)count * sizeof(int)) == 0),
              "seed %d", (int)seed);
        with_visits += count > problem_first_site(problem);
        host_release(host, mark);
    }
    CHECK(with_visits >= 7, "%d", with_visits);
}

int main(void)
{
    RUN(it_finds_the_optimum_of_nearly_all_small_fleets);
    RUN(larger_fleets_get_the_same_valid_plan_twice);
    return test_finish();
}
