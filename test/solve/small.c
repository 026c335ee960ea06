/* solve() against brute force. */
#include "solve/solve.h"
#include "support/problems.h"
#include "support/test.h"

static void small_inputs_come_back_optimal(Host *host)
{
    for (uint64_t seed = 0; seed < 3000; seed++) {
        HostMark mark = host_mark(host);
        Random random = {seed};
        Problem *problem = random_problem(host, &random, random_shape(&random, (int)(seed % 8)));
        Optimum optimum = brute_force(problem);
        Answer answer;
        Fault fault = solve(host, problem, &(Options){.delta = 0.5}, NO_DEADLINE, &answer);
        if (!CHECK(fault == FAULT_NONE, "seed %d: %s", (int)seed, host->message))
            return;
        CHECK(answer.status == (optimum.found ? STATUS_OPTIMAL : STATUS_INFEASIBLE), "seed %d",
              (int)seed);
        if (optimum.found) {
            CHECK(nearly_equal(answer.length, optimum.length), "seed %d", (int)seed);
            CHECK(problem->goal == GOAL_QUOTA || nearly_equal(answer.prize, optimum.prize),
                  "seed %d", (int)seed);
        }
        host_release(host, mark);
    }
}

static void search_alone_finds_nearly_every_optimum(Host *host)
{
    int missed = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        HostMark mark = host_mark(host);
        Random random = {seed};
        Problem *problem = random_problem(host, &random, random_shape(&random, (int)(seed % 9)));
        Optimum optimum = brute_force(problem);
        Answer answer;
        Options options = {.method = METHOD_SEARCH, .skip_exact = true};
        if (!CHECK(solve(host, problem, &options, NO_DEADLINE, &answer) == FAULT_NONE,
                   "seed %d: %s", (int)seed, host->message))
            return;
        bool found = answer.solution.count > 0;
        CHECK(optimum.found || !found, "seed %d", (int)seed);
        CHECK(!optimum.found || answer.status != STATUS_INFEASIBLE, "seed %d", (int)seed);
        if (optimum.found && problem->goal == GOAL_PRIZE)
            missed += !found || !nearly_equal(answer.prize, optimum.prize);
        else if (optimum.found)
            missed += !found || !nearly_equal(answer.length, optimum.length);
        host_release(host, mark);
    }
    CHECK(missed <= 3, "%d missed", missed);
}

static void merged_fractions_stay_optimal(Host *host)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        Random random = {seed};
        Shape shape = {.sites = 20, .dimensions = 1, .layout = LAYOUT_GRID};
        shape.prizes = PRIZES_FRACTIONAL;
        Problem *problem = random_problem(host, &random, shape);
        for (int site = problem_first_site(problem); site < problem->node_count; site++)
            problem->coordinates[site] = 10;
        problem->vehicles->budget = 200;
        Answer answer;
        CHECK(solve(host, problem, &(Options){0}, NO_DEADLINE, &answer) == FAULT_NONE &&
                  answer.status == STATUS_OPTIMAL,
              "seed %d", (int)seed);
    }
}

int main(void)
{
    RUN(small_inputs_come_back_optimal);
    RUN(search_alone_finds_nearly_every_optimum);
    RUN(merged_fractions_stay_optimal);
    return test_finish();
}
