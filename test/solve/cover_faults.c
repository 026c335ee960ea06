/* Each stage of covering streets meets a failed allocation, a cancel, a time limit and a memory
 * limit. */
#include "support/covers.h"
#include "support/saboteur.h"
#include "support/test.h"

typedef struct {
    const WalkGraph *graph;
    double budget;
} Setting;

typedef struct {
    Host *host;
    const Setting *setting;
    const Problem *problem;
} Attempt;

static void make_problem(void *argument)
{
    Attempt *attempt = argument;
    attempt->problem =
        cover_problem(attempt->host, attempt->setting->graph, attempt->setting->budget);
}

static Fault solve_cover(Host *host, const Scenario *scenario, Answer *answer)
{
    Attempt attempt = {.host = host, .setting = scenario->context};
    Fault fault = host_try(host, make_problem, &attempt);
    return fault ? fault
                 : solve(host, attempt.problem, &scenario->options, scenario->time_limit, answer);
}

static const char *find_flaw(const Scenario *scenario, const Answer *answer, Optimum known)
{
    const Setting *setting = scenario->context;
    return cover_flaw(setting->graph, setting->budget, scenario->options.delta, answer,
                      (BestWalk){known.found, known.prize, known.length});
}

/* With the postman and the exact method, or with the annealing and the moats. */
static Scenario scenario_of(Host *host, bool covers_all, double time_limit)
{
    CoverShape shape = {covers_all ? 3 : 6, covers_all ? 6 : 20, .has_one_ways = true,
                        .ending = COVER_FREE_FINISH};
    Setting *setting = HOST_NEW(host, Setting, 1);
    *setting = (Setting){random_walk_graph(host, &(Random){7}, shape), covers_all ? INFINITY : 40};
    return (Scenario){.name = covers_all ? "all streets" : "some streets",
                      .options = {.delta = 0, .skip_exact = !covers_all},
                      .time_limit = time_limit,
                      .solve = solve_cover,
                      .context = setting,
                      .find_flaw = find_flaw};
}

static void sabotage_both(Host *host, Mishap mishap)
{
    for (int covers_all = 0; covers_all < 2; covers_all++) {
        Scenario scenario = scenario_of(host, covers_all, 0.0006);
        sabotage(&scenario, mishap, 1);
    }
}

static void each_allocation_may_fail(Host *host)
{
    sabotage_both(host, MISHAP_REFUSAL);
}

static void each_check_may_cancel(Host *host)
{
    sabotage_both(host, MISHAP_CANCEL);
}

static void time_may_run_out_at_each_check(Host *host)
{
    sabotage_both(host, MISHAP_STALL);
}

static void the_memory_limit_holds(Host *host)
{
    Scenario scenario = scenario_of(host, false, 0.0006);
    squeeze(&scenario, 20);
}

int main(void)
{
    RUN(each_allocation_may_fail);
    RUN(each_check_may_cancel);
    RUN(time_may_run_out_at_each_check);
    RUN(the_memory_limit_holds);
    return test_finish();
}
