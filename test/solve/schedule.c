/* More time, or a tighter delta, never does worse than the default call, however busy the core. */
#include <time.h>

#include "support/test.h"
#include "support/verdict.h"

/* A wall clock that moves by a step for each slice of work, whatever the real one does. */
#define SLICE_TICKS 50000
#define BUSY_STEP 200e-6

typedef struct {
    Host host;
    uint64_t counted;
    double seconds;
    Answer answer;
} BusyCall;

static void advance_clock(void *context)
{
    BusyCall *call = context;
    if (call->host.ticks - call->counted >= SLICE_TICKS) {
        call->counted = call->host.ticks;
        call->seconds += BUSY_STEP;
    }
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    call->host.opened_at = (double)now.tv_sec + 1e-9 * (double)now.tv_nsec - call->seconds;
}

static void call_busily(BusyCall *call, const Problem *problem, Options options, double time_limit)
{
    *call = (BusyCall){0};
    host_open(&call->host, &(HostHooks){.poll = advance_clock, .context = call}, SIZE_MAX);
    CHECK(solve(&call->host, problem, &options, time_limit, &call->answer) == FAULT_NONE);
    const char *flaw = answer_flaw(problem, options.delta, &call->answer, (Optimum){0});
    CHECK(!flaw, "%s", flaw);
    host_close(&call->host);
}

static void time_for_the_default_call_never_does_worse(Host *host)
{
    int compared = 0;
    for (int seed = 0; seed < 12; seed++) {
        Random random = {(uint64_t)seed};
        Shape shape = random_shape(&random, 40 + 3 * seed);
        shape.paths = 1;
        const Problem *problem = random_problem(host, &random, shape);
        Options options = {.method = seed % 3 ? METHOD_AUTO : METHOD_SEARCH, .delta = 0.1};
        BusyCall plain;
        BusyCall limited;
        call_busily(&plain, problem, options, NO_DEADLINE);
        options.delta = seed % 2 ? 0.1 : 0.001;
        call_busily(&limited, problem, options, 1.25 * plain.seconds + 0.005);

        Answer before = plain.answer;
        Answer after = limited.answer;
        if (problem->goal == GOAL_PRIZE)
            CHECK(after.bound <= before.bound &&
                      (after.prize > before.prize ||
                       (after.prize == before.prize && after.length <= before.length)),
                  "seed %d", seed);
        else
            CHECK(after.length <= before.length && after.bound >= before.bound, "seed %d", seed);
        compared += before.solution.count > 0;
    }
    CHECK(compared >= 10, "%d", compared);
}

/* The limit would do for the search on a fast core, so it begins as a replay. */
static void a_search_that_cannot_finish_is_hurried_to_leave_time_for_the_proof(Host *host)
{
    Problem *problem = random_problem(host, &(Random){1}, (Shape){.sites = 400});
    problem->vehicles->budget = 700;
    BusyCall call;
    call_busily(&call, problem, (Options){.delta = 0.1}, 0.2);
    CHECK(call.answer.status == STATUS_WITHIN_DELTA && call.seconds < 0.21, "%g of %g in %g s",
          call.answer.prize, call.answer.bound, call.seconds);
}

int main(void)
{
    RUN(time_for_the_default_call_never_does_worse);
    RUN(a_search_that_cannot_finish_is_hurried_to_leave_time_for_the_proof);
    return test_finish();
}
