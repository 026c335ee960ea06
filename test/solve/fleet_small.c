/* solve() on small fleets that mix every feature with awkward numbers, against brute force. */
#include "support/fleet_brute_force.h"
#include "support/fleet_calls.h"
#include "support/fleets.h"
#include "support/test.h"
#include "support/verdict.h"

static void answers_agree_with_brute_force(Host *host)
{
    for (int seed = 0; seed < 300; seed++) {
        HostMark mark = host_mark(host);
        FleetCall call = fleet_call(host, NULL, 0, (uint64_t)seed);
        const char *flaw = fleet_call_flaw(&call);
        CHECK(!flaw, "seed %d: %s", seed, flaw);
        host_release(host, mark);
    }
}

/* Whole numbers on a line give many ties, and none that rounding decides. */
static void the_default_call_settles_every_tie(Host *host)
{
    for (int seed = 0; seed < 400; seed++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)seed};
        FleetShape shape = random_dispatch_shape(&random, 1 + seed % 6);
        shape.features &= ~(Features)FEATURE_EARLIER_PLAN;
        shape.space = SPACE_FLAT;
        shape.dimensions = 1;
        shape.numbers = NUMBERS_WHOLE;
        shape.worth = seed % 2 ? WORTH_UNIT : WORTH_WHOLE;
        Problem *problem = random_fleet(host, &random, shape);
        Answer answer;
        CHECK(solve(host, problem, &(Options){.delta = DEFAULT_DELTA}, NO_DEADLINE, &answer) ==
                  FAULT_NONE,
              "seed %d: %s", seed, host->message);
        Optimum best = fleet_brute_force(host, problem, SURELY);
        int order = optimum_compare(optimum_of_answer(problem, &answer), best, 1e-12);
        CHECK(order == 0 && answer.status == (best.found ? STATUS_OPTIMAL : STATUS_INFEASIBLE),
              "seed %d: %d", seed, order);
        host_release(host, mark);
    }
}

int main(void)
{
    RUN(answers_agree_with_brute_force);
    RUN(the_default_call_settles_every_tie);
    return test_finish();
}
