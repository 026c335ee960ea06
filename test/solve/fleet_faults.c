/* A fleet's solve meets a failed allocation, a cancel, a passed time limit and a memory limit. */
#include <string.h>

#include "support/fleets.h"
#include "support/saboteur.h"
#include "support/test.h"

/* A solve goes on after some mishaps, so it is kept short. The proof still gets half. */
#define SHORT_LIMIT 0.004

#define FEATURES_OF_DAYS                                                                           \
    (FEATURE_SERVICE | FEATURE_SHIFTS | FEATURE_WINDOWS | FEATURE_BREAKS | FEATURE_CAPACITY |      \
     FEATURE_GROUPS | FEATURE_SKILLS | FEATURE_EARLIER_PLAN)

#define FEATURES_OF_DISPATCH                                                                       \
    (FEATURES_OF_DAYS | FEATURE_REQUIRED | FEATURE_PROFIT | FEATURE_SEVERAL_LOADS |                \
     FEATURE_BREAK_ANYWHERE | FEATURE_BREAK_ALWAYS | FEATURE_MAX_DISTANCE | FEATURE_OWN_MILEAGE)

#define EXACT "exact fleet"

typedef struct {
    const char *name, *last_stage;
    uint64_t seed;
    double delta;
    FleetShape shape;
} Plan;

static const Plan plans[] = {
    {"exact", EXACT, 5, 0, {6, 2, FEATURES_OF_DAYS, SPACE_MATRIX, .varied = true}},
    {"days",
     "column generation",
     1,
     0,
     {14, 2, FEATURES_OF_DAYS | FEATURE_FREE_FINISH, .worth = WORTH_WHOLE}},
    {"exact dispatch", EXACT, 2, 0, {6, 2, FEATURES_OF_DISPATCH, SPACE_MATRIX, .varied = true}},
    {"dispatch", "prices of visits", 2, 0.1, {10, 2, FEATURES_OF_DISPATCH, .worth = WORTH_WHOLE}},
};

#define PLANS_END (plans + sizeof plans / sizeof *plans)

static Scenario scenario_of(Host *host, const Plan *plan, double time_limit)
{
    bool is_exact = strcmp(plan->last_stage, EXACT) == 0;
    Options options = {.delta = plan->delta, .skip_exact = !is_exact};
    return (Scenario){.name = plan->name,
                      .problem = random_fleet(host, &(Random){plan->seed}, plan->shape),
                      .options = options,
                      .time_limit = time_limit};
}

static void each_plan_reaches_its_method(Host *host)
{
    for (const Plan *plan = plans; plan < PLANS_END; plan++) {
        Scenario scenario = scenario_of(host, plan, NO_DEADLINE);
        Answer answer = {0};
        Fault fault = solve(host, scenario.problem, &scenario.options, NO_DEADLINE, &answer);
        int visits = answer.solution.count - problem_first_site(scenario.problem);
        CHECK(fault == FAULT_NONE && answer.status == STATUS_OPTIMAL && visits >= 2 &&
                  strcmp(host->stage, plan->last_stage) == 0,
              "%s ended in %s, with %d visits", plan->name, host->stage, visits);
    }
}

static void sabotage_plans(Host *host, Mishap mishap, double time_limit)
{
    for (const Plan *plan = plans; plan < PLANS_END; plan++) {
        Scenario scenario = scenario_of(host, plan, time_limit);
        sabotage(&scenario, mishap, 1);
    }
}

static void each_allocation_may_fail(Host *host)
{
    sabotage_plans(host, MISHAP_REFUSAL, SHORT_LIMIT);
}

static void each_check_may_cancel(Host *host)
{
    sabotage_plans(host, MISHAP_CANCEL, NO_DEADLINE);
}

static void time_may_run_out_at_each_check(Host *host)
{
    sabotage_plans(host, MISHAP_STALL, SHORT_LIMIT);
}

static void the_memory_limit_holds(Host *host)
{
    for (const Plan *plan = plans; plan < PLANS_END; plan++) {
        Scenario scenario = scenario_of(host, plan, NO_DEADLINE);
        squeeze(&scenario, 8);
    }
}

int main(void)
{
    RUN(each_plan_reaches_its_method);
    RUN(each_allocation_may_fail);
    RUN(each_check_may_cancel);
    RUN(time_may_run_out_at_each_check);
    RUN(the_memory_limit_holds);
    return test_finish();
}
