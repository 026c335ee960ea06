/*
 * Every method meets a failed allocation, a cancel, a passed time limit and a memory limit. With
 * the argument `all` it takes every mishap to every plan, many times at each place, for some
 * minutes.
 */
#include <string.h>

#include "support/saboteur.h"
#include "support/test.h"

#define MAX_REPEATS 20

typedef enum {
    EFFORT_FULL,   /* each mishap strikes at each place */
    EFFORT_SAMPLED /* one kind of mishap strikes at each place, another for each plan */

} Effort;

typedef struct {
    const char *name;
    Effort effort;
    Method method;
    double delta;
    Shape shape;
    double budget; /* 0 for a random one */
} Plan;

static const Plan plans[] = {
    {"exact", EFFORT_FULL, METHOD_AUTO, 0, {.sites = 5, .prizes = PRIZES_INTEGER}, 0},
    {"search", EFFORT_SAMPLED, METHOD_SEARCH, 0, {.sites = 30, .layout = LAYOUT_CLUSTERED}, 0},
    {"proof",
     EFFORT_FULL,
     METHOD_AUTO,
     0,
     {24, .ends = ENDS_ROUND_TRIP, .prizes = PRIZES_FRACTIONAL},
     200},
    {"ptas", EFFORT_SAMPLED, METHOD_PTAS, 0.2, {.sites = 6}, 0},
    {"ptas_arora", EFFORT_SAMPLED, METHOD_PTAS_ARORA, 0.2, {.sites = 6}, 0},
    {"matrix",
     EFFORT_SAMPLED,
     METHOD_AUTO,
     0,
     {14, .space = SPACE_MATRIX, .service = true, .required = true},
     0},
    {"geography", EFFORT_SAMPLED, METHOD_AUTO, 0, {.sites = 14, .space = SPACE_SPHEROID}, 0},
    {"two paths",
     EFFORT_SAMPLED,
     METHOD_AUTO,
     0,
     {14, GOAL_QUOTA, .paths = 2, .ends = ENDS_FIXED},
     0},
    {"ptas, two paths",
     EFFORT_SAMPLED,
     METHOD_PTAS,
     0.3,
     {8, GOAL_QUOTA, .paths = 2, .ends = ENDS_FIXED},
     0},
    {"branching",
     EFFORT_SAMPLED,
     METHOD_AUTO,
     0,
     {60, .ends = ENDS_ROUND_TRIP, .layout = LAYOUT_CLUSTERED, .prizes = PRIZES_FRACTIONAL},
     200},
    {"large", EFFORT_SAMPLED, METHOD_SEARCH, 0, {.sites = 3000}, 0},
};

#define PLAN_COUNT ((int)(sizeof plans / sizeof *plans))

static bool thorough;

static Scenario scenario_of(Host *host, const Plan *plan, double time_limit)
{
    Random random = {1};
    Problem *problem = random_problem(host, &random, plan->shape);
    if (plan->budget > 0)
        problem->vehicles->budget = plan->budget;
    return (Scenario){plan->name, problem, (Options){plan->method, .delta = plan->delta},
                      .time_limit = time_limit};
}

static void sabotage_plans(Host *host, Mishap mishap, double time_limit)
{
    for (int i = 0; i < PLAN_COUNT; i++) {
        const Plan *plan = &plans[i];
        bool full = plan->effort == EFFORT_FULL;
        if (!thorough && !full && i % MISHAPS != (int)mishap)
            continue;
        Scenario scenario = scenario_of(host, plan, time_limit);
        sabotage(&scenario, mishap, thorough ? MAX_REPEATS : 1);
    }
}

static void each_allocation_may_fail(Host *host)
{
    sabotage_plans(host, MISHAP_REFUSAL, NO_DEADLINE);
}

static void each_check_may_cancel(Host *host)
{
    sabotage_plans(host, MISHAP_CANCEL, NO_DEADLINE);
}

static void time_may_run_out_at_each_check(Host *host)
{
    sabotage_plans(host, MISHAP_STALL, 0.01);
}

static void proofs_give_way_to_the_memory_limit(Host *host)
{
    int weakened = 0;
    for (int i = 0; i < PLAN_COUNT; i++) {
        Scenario scenario = scenario_of(host, &plans[i], NO_DEADLINE);
        weakened += squeeze(&scenario, 20);
    }
    CHECK(weakened > 0);
}

int main(int argc, char **argv)
{
    thorough = argc > 1 && strcmp(argv[1], "all") == 0;
    RUN(each_allocation_may_fail);
    RUN(each_check_may_cancel);
    RUN(time_may_run_out_at_each_check);
    RUN(proofs_give_way_to_the_memory_limit);
    return test_finish();
}
