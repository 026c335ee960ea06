/* solve() against brute force. */
#include "solve.h"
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
        Fault fault = solve(host, problem, &(Options){.delta = 0.5}, &answer);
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

int main(void)
{
    RUN(small_inputs_come_back_optimal);
    return test_finish();
}
