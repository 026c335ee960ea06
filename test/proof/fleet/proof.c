/* Proofs for fleets that are too large for brute force: true beside a rival's plan, and strong. */
#include "proof/fleet/proof.h"
#include "solve/solve.h"
#include "support/fleets.h"
#include "support/test.h"

static void the_default_delta_is_proven_on_most_mixtures(Host *host)
{
    int planned = 0;
    int proven = 0;
    for (uint64_t seed = 0; seed < 16; seed++) {
        HostMark mark = host_mark(host);
        Random random = {seed};
        FleetShape shape = random_fleet_shape(&random, 24);
        shape.features &= ~(Features)(FEATURE_EARLIER_PLAN | FEATURE_REQUIRED);
        const Problem *problem = random_fleet(host, &random, shape);
        Answer rival = {0};
        CHECK(solve(host, problem, &(Options){.method = METHOD_SEARCH}, NO_DEADLINE, &rival) ==
              FAULT_NONE);

        /* With no plan to stop at, the bound falls as far as it can. */
        Incumbent *alone = incumbent_new(host, problem, 0);
        fleet_prove(alone, NULL, host_now(host) + 0.01);
        CHECK(alone->bound >= rival.prize, "seed %d", (int)seed);

        Incumbent *incumbent = incumbent_new(host, problem, 0.1);
        planned += incumbent_offer(incumbent, &rival.solution);
        fleet_bound_quickly(incumbent);
        fleet_prove(incumbent, NULL, host_now(host) + 0.05);
        proven += incumbent_gap_is_closed(incumbent);
        host_release(host, mark);
    }
    CHECK(planned >= 14 && proven >= 14, "%d, %d", planned, proven);
}

/* Three pairs of sites lie too far apart for one route, so two vehicles serve four at most. */
static Problem *three_villages(Host *host)
{
    static const double places[] = {0,  0, 0,   0, 0,   0, 0, 0,  10, 0,
                                    10, 1, -10, 0, -10, 1, 0, 10, 1,  10};
    Problem *problem = random_fleet(host, &(Random){0}, (FleetShape){.sites = 6, .vehicles = 2});
    for (int i = 0; i < 2 * problem->node_count; i++)
        problem->coordinates[i] = places[i];
    problem->vehicles[0].budget = problem->vehicles[1].budget = 30;
    return problem;
}

static double bound_of(Host *host, const Problem *problem)
{
    Incumbent *incumbent = incumbent_new(host, problem, 0);
    fleet_bound_quickly(incumbent);
    fleet_prove(incumbent, NULL, host_now(host) + 0.02);
    return incumbent->bound;
}

static void each_vehicle_keeps_to_its_own_budget(Host *host)
{
    Problem *problem = three_villages(host);
    CHECK(bound_of(host, problem) == 4);
    problem->required = (bool[]){0, 0, 0, 0, 1, 0, 1, 0, 1, 0};
    CHECK(bound_of(host, problem) == -INFINITY);
}

static void a_break_is_not_taken_on_the_road(Host *host)
{
    Problem *problem = three_villages(host);
    problem->windows = &(Window){0, 100};
    problem->window_span = HOST_NEW(host, Span, problem->node_count);
    for (int node = 0; node < problem->node_count; node++)
        problem->window_span[node].count = 1;
    problem->vehicles[0].shift.close = problem->vehicles[1].shift.close = 26;
    problem->vehicles[0].break_window = (Window){6, 7};
    problem->vehicles[0].break_length = 1;
    CHECK(bound_of(host, problem) == 2);
}

/* The vehicle rests before its locked visit, which leaves just the time for one more. */
static void a_break_may_lie_before_a_locked_visit(Host *host)
{
    Problem *problem = three_villages(host);
    problem->windows = (Window[]){{0, 100}, {20, 20}};
    problem->window_span = HOST_NEW(host, Span, problem->node_count);
    problem->planned = HOST_NEW(host, Planned, problem->node_count);
    for (int node = 0; node < problem->node_count; node++) {
        problem->window_span[node] = (Span){node == 4, 1};
        problem->planned[node].vehicle = node == 4 ? 0 : NO_VEHICLE;
    }
    problem->vehicles[0].locked_count = 1;
    problem->vehicles[0].shift.close = 32;
    problem->vehicles[0].break_window = (Window){5, 25};
    problem->vehicles[0].break_length = 3;
    CHECK(bound_of(host, problem) == 4);
}

static void the_quick_bound_takes_near_linear_work(Host *host)
{
    double seconds[2] = {0, 0};
    for (int i = 0; i < 2; i++) {
        Features features = FEATURE_SERVICE | FEATURE_WINDOWS | FEATURE_SHIFTS | FEATURE_CAPACITY |
                            FEATURE_GROUPS | FEATURE_FREE_FINISH;
        FleetShape shape = {
            .sites = i ? 20000 : 2000, .vehicles = 20, .features = features, .worth = WORTH_WHOLE};
        Problem *problem = random_fleet(host, &(Random){1}, shape);
        for (int number = 0; number < shape.vehicles; number++)
            problem->vehicles[number].budget = 40;
        Incumbent *incumbent = incumbent_new(host, problem, 0);
        double began = host_now(host);
        fleet_bound_quickly(incumbent);
        seconds[i] = host_now(host) - began;
        CHECK(incumbent->bound < 0.7 * incumbent->prizes.total);
    }
    CHECK(seconds[1] < 15 * seconds[0], "%g, %g", seconds[0], seconds[1]);
}

int main(void)
{
    RUN(the_default_delta_is_proven_on_most_mixtures);
    RUN(each_vehicle_keeps_to_its_own_budget);
    RUN(a_break_is_not_taken_on_the_road);
    RUN(a_break_may_lie_before_a_locked_visit);
    RUN(the_quick_bound_takes_near_linear_work);
    return test_finish();
}
