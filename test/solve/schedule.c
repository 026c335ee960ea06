/* What a deadline promises for routes, fleets and streets, on a core that is busy. */
#include "solve/curve.h"
#include "support/fleets.h"
#include "support/test.h"
#include "support/towns.h"
#include "support/verdict.h"
#include "support/work_clock.h"

/* A second of work takes this many seconds, whatever the real clock does. */
#define SLOWDOWN 4

typedef struct {
    const Problem *problem;
    const Errand *errand; /* if not NULL, the call is on streets */
    CostMethod costs;
    Options options;
    double deadline;

    Host host;
    WorkClock clock;
    Answer answer; /* only its figures outlive the call */
    double seconds;
} Call;

static double read_busy_clock(void *context)
{
    Call *call = context;
    return SLOWDOWN * work_clock_read(&call->clock, &call->host);
}

static void solve_on_streets(void *argument)
{
    Call *call = argument;
    Streets streets = {&call->host, &call->options, .method = call->costs};
    Errand errand = *call->errand;
    errand.time_limit = &call->deadline;
    Problem problem;
    errand_measure(&errand, NULL, &streets, &problem);
    streets_solve(&streets, call->deadline, &call->answer);
    if (!problem.is_fleet && call->answer.solution.count > 0)
        streets_draw_route(&streets, &problem, &call->answer);
}

static Call with_deadline(Call call, double deadline)
{
    call.deadline = deadline;
    call.clock = (WorkClock){0};
    host_open(&call.host, &(HostHooks){.clock = read_busy_clock, .context = &call}, SIZE_MAX);
    Fault fault = call.errand
                      ? host_try(&call.host, solve_on_streets, &call)
                      : solve(&call.host, call.problem, &call.options, deadline, &call.answer);
    call.seconds = host_elapsed(&call.host);
    if (CHECK(fault == FAULT_NONE, "%s", call.host.message) && !call.errand) {
        const char *flaw =
            answer_flaw(call.problem, call.options.delta, &call.answer, (Optimum){0});
        CHECK(!flaw, "%s", flaw);
    }
    host_close(&call.host);
    return call;
}

static Objective objective_of(const Answer *answer)
{
    return (Objective){.required = -answer->required_left_out,
                       .prize.sum = answer->prize,
                       .cost = answer->timetable.cost,
                       .travel = answer->length};
}

/* Returns whether the default call found a solution to compare with. */
static bool check_never_worse(Call call, int seed, double times)
{
    call.options.method = seed % 3 ? METHOD_AUTO : METHOD_SEARCH;
    call.options.delta = DEFAULT_DELTA;
    Call plain = with_deadline(call, NO_DEADLINE);
    call.options.delta = seed % 2 ? DEFAULT_DELTA : 0.001;
    Answer before = plain.answer;
    Answer after = with_deadline(call, times * plain.seconds + 0.005).answer;
    if (before.solution.count == 0)
        return false;
    Objective first = objective_of(&before), second = objective_of(&after);
    int order = objective_compare(&(PrizeProfile){0}, &second, &first);

    /* A bound on profit may rise with the number of required sites that are served. */
    bool is_tight = call.problem->goal == GOAL_QUOTA
                        ? after.bound >= before.bound
                        : after.bound <= before.bound || order == BY_REQUIRED;
    CHECK(order > -BY_TRAVEL && is_tight, "seed %d: %g of %g by %s in %g s, and then %g of %g",
          seed, objective_profit(&first), before.bound, before.found_by, plain.seconds,
          objective_profit(&second), after.bound);
    return true;
}

static void more_time_is_never_worse_for_routes(Host *host)
{
    int compared = 0;
    for (int seed = 0; seed < 12; seed++) {
        Random random = {(uint64_t)seed};
        Shape shape = random_shape(&random, 40 + 3 * seed);
        shape.paths = 1;
        compared +=
            check_never_worse((Call){.problem = random_problem(host, &random, shape)}, seed, 1.25);
    }
    CHECK(compared >= 10, "%d", compared);
}

static Problem *plain_fleet(Host *host, int seed, int sites, Features features)
{
    return random_fleet(
        host, &(Random){(uint64_t)seed},
        (FleetShape){.sites = sites, .vehicles = 2, .features = features, .worth = WORTH_WHOLE});
}

static void more_time_is_never_worse_for_fleets(Host *host)
{
    for (int seed = 0; seed < 4; seed++) {
        Problem *problem = plain_fleet(host, seed, 22, seed % 2 ? FEATURE_WINDOWS : 0);
        CHECK(check_never_worse((Call){.problem = problem}, seed, 1.25));
    }
}

static void more_time_is_never_worse_for_a_dispatch(Host *host)
{
    for (int seed = 0; seed < 4; seed++) {
        Features features = seed % 2 ? FEATURE_WINDOWS : FEATURE_REQUIRED | FEATURE_CAPACITY;
        Problem *problem = plain_fleet(host, seed, 20, FEATURE_PROFIT | features);
        CHECK(problem->goal == GOAL_PROFIT &&
              check_never_worse((Call){.problem = problem}, seed, 1.25));
    }
}

/* The default costs must be done in a share of the time, so the deadline is a little later. */
static void more_time_is_never_worse_on_streets(Host *host)
{
    int compared = 0;
    for (int seed = 0; seed < 8; seed++) {
        Random random = {(uint64_t)seed};
        Town town = random_town(host, &random, 7, false);
        Errand errand = seed < 6
                            ? random_route_errand(host, &random, &town, 30)
                            : random_errand(host, &random, &town, plain_fleet(host, seed, 16, 0));
        Call call = {&errand.problem, &errand, .costs = (CostMethod)(seed % (COSTS_BY_LABELS + 1))};
        if (errand_places(host, &errand, INFINITY))
            compared += check_never_worse(call, seed, 2);
    }
    CHECK(compared >= 5, "%d", compared);
}

/* The deadline would do for the search on a fast core, so the call begins as the default one. */
static void a_search_that_falls_behind_leaves_time_for_the_proof(Host *host)
{
    Problem *problem = random_problem(host, &(Random){1}, (Shape){.sites = 400});
    problem->vehicles->budget = 700;
    Call call = with_deadline((Call){problem, .options.delta = 0.1}, 0.2);
    CHECK(call.answer.status == STATUS_WITHIN_DELTA && call.seconds < 0.21, "%g of %g in %g s",
          call.answer.prize, call.answer.bound, call.seconds);
}

static void a_deadline_in_the_past_still_gives_a_greedy_plan(Host *host)
{
    Random random = {3};
    Problem *route = random_problem(host, &random, (Shape){.sites = 150});
    route->vehicles->budget = 400;
    Problem *fleet = plain_fleet(host, 3, 150, FEATURE_WINDOWS);
    Town town = random_town(host, &random, 12, false);
    Errand errands[] = {random_errand(host, &random, &town, route),
                        random_errand(host, &random, &town, fleet)};
    Call calls[] = {{.problem = route},
                    {.problem = fleet},
                    {route, .errand = &errands[0]},
                    {fleet, .errand = &errands[1]}};
    for (int i = 0; i < 4; i++) {
        calls[i].options.method = METHOD_SEARCH;
        double greedy = with_deadline(calls[i], -1).answer.prize;
        double searched = with_deadline(calls[i], 0.1).answer.prize;
        double share = i == 2 ? 0.55 : 0.75; /* A walk on streets has no matrix to choose from. */
        CHECK(greedy >= share * searched && greedy > 0, "call %d: %g of %g", i, greedy, searched);
    }
}

static void a_late_curve_has_a_greedy_route_for_each_budget(Host *host)
{
    Call call = {.problem = random_problem(host, &(Random){3}, (Shape){.sites = 100})};
    Answer answers[3];
    host_open(&call.host, &(HostHooks){.clock = read_busy_clock, .context = &call}, SIZE_MAX);
    curve_solve(&call.host, call.problem, &call.options, -1, (double[]){150, 300, 450}, 3, answers);
    CHECK(answers[0].prize < answers[1].prize && answers[1].prize < answers[2].prize);
    host_close(&call.host);
}

static void time_goes_into_travel_unless_that_is_proven(Host *host)
{
    for (int i = 0; i < 4; i++) {
        int sites = i < 2 ? 30 : 6;
        Problem *problem = i % 2 ? plain_fleet(host, i, sites, 0)
                                 : random_problem(host, &(Random){1}, (Shape){.sites = sites});
        for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++)
            problem->vehicles[vehicle].budget = 1e6;
        Call call = with_deadline((Call){problem, .options.delta = 0.1}, 0.6);
        CHECK(call.answer.status == STATUS_OPTIMAL && call.answer.is_settled == (sites == 6));
        CHECK(sites == 6 ? call.seconds < 0.1 : call.seconds > 0.55 && call.seconds < 0.62,
              "case %d: %g s", i, call.seconds);
    }
}

int main(void)
{
    RUN(more_time_is_never_worse_for_routes);
    RUN(more_time_is_never_worse_for_fleets);
    RUN(more_time_is_never_worse_for_a_dispatch);
    RUN(more_time_is_never_worse_on_streets);
    RUN(a_search_that_falls_behind_leaves_time_for_the_proof);
    RUN(a_deadline_in_the_past_still_gives_a_greedy_plan);
    RUN(a_late_curve_has_a_greedy_route_for_each_budget);
    RUN(time_goes_into_travel_unless_that_is_proven);
    return test_finish();
}
