/* The route summary and the clock's steps, against the evaluator, on whole numbers. */
#include "model/summary.h"
#include "model/clock.h"
#include "model/evaluate.h"
#include "support/fleets.h"
#include "support/test.h"

#define SITES 4
#define NODES (SITES + 2)
#define SEEDS 3000

static const int nodes[NODES] = {START, 2, 3, 4, 5, FINISH};

static Problem *one_vehicle(Host *host, int seed, Features allowed, Features forced)
{
    Random random = {(uint64_t)seed};
    FleetShape shape = random_dispatch_shape(&random, SITES);
    shape.vehicles = 1;
    shape.numbers = NUMBERS_WHOLE;
    shape.space = SPACE_MATRIX;
    shape.features = (shape.features & allowed) | forced;
    return random_fleet(host, &random, shape);
}

static RouteSummary summary_of_node(const Problem *problem, int node)
{
    Window window = problem->vehicles->shift;
    if (node >= problem_first_site(problem))
        window = problem->window_span ? problem->windows[problem->window_span[node].first]
                                      : (Window){-INFINITY, INFINITY};
    return route_summary_of(problem, node, window);
}

/* Joins two halves that are split at random. The depth is at most NODES. */
static RouteSummary summarise(const Problem *problem, Random *random, int first, int last,
                              bool *in_time)
{
    if (first == last)
        return summary_of_node(problem, nodes[first]);
    int cut = first + random_below(random, last - first);
    RouteSummary head = summarise(problem, random, first, cut, in_time);
    RouteSummary tail = summarise(problem, random, cut + 1, last, in_time);
    LegSummary leg = leg_summary_of(problem, problem->vehicles, nodes[cut], nodes[cut + 1]);
    *in_time &= isfinite(leg.travel_time) &&
                time_summary_lateness(head.time, leg.travel_time, tail.time) <= 0;
    route_summary_join(problem, &head, leg, &tail);
    return head;
}

static void joins_in_any_order_agree_with_the_evaluator(Host *host)
{
    int valid = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        HostMark mark = host_mark(host);
        Problem *problem = one_vehicle(
            host, seed, ~(Features)(FEATURE_BREAKS | FEATURE_SKILLS | FEATURE_EARLIER_PLAN), 0);
        const Vehicle *vehicle = problem->vehicles;
        for (int site = 2; problem->window_span && site < NODES; site++)
            problem->window_span[site].count = 1;
        bool in_time = true;
        RouteSummary whole = summarise(problem, &(Random){(uint64_t)seed}, 0, NODES - 1, &in_time);
        Evaluation evaluation = route_evaluate(host, problem, (Route){nodes, NODES});
        CHECK(evaluation.valid == (in_time && route_summary_fits(problem, vehicle, &whole) &&
                                   time_summary_duration(whole.time) <= vehicle->budget),
              "seed %d", seed);
        if (evaluation.valid)
            CHECK(evaluation.cost == route_summary_cost(vehicle, &whole) &&
                      evaluation.duration == time_summary_duration(whole.time) &&
                      evaluation.departure == time_summary_departure(whole.time),
                  "seed %d", seed);
        valid += evaluation.valid;
        host_release(host, mark);
    }
    CHECK(valid > SEEDS / 50, "%d", valid);
}

static double travel_into(const Problem *problem, int position)
{
    return problem_distance(problem, nodes[position - 1], nodes[position]) /
           problem->vehicles->speed;
}

static void earliest_and_latest_times_meet_if_the_route_is_valid(Host *host)
{
    int with_break = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        HostMark mark = host_mark(host);
        Problem *problem = one_vehicle(host, seed,
                                       FEATURE_WINDOWS | FEATURE_SERVICE | FEATURE_SHIFTS |
                                           FEATURE_BREAK_ANYWHERE | FEATURE_BREAK_ALWAYS,
                                       FEATURE_BREAKS);
        Vehicle *vehicle = problem->vehicles;
        vehicle->budget = INFINITY;
        Evaluation evaluation = route_evaluate(host, problem, (Route){nodes, NODES});
        with_break += evaluation.valid && evaluation.break_after != NO_BREAK;

        int cut = seed % (NODES - 1);
        Times earliest = clock_start(vehicle), latest = clock_end(vehicle);
        bool has_legs = isfinite(evaluation.length);
        for (int i = 1; has_legs && i <= cut; i++)
            earliest = clock_serve(problem, nodes[i],
                                   clock_drive(vehicle, earliest, travel_into(problem, i)));
        for (int i = NODES - 1; has_legs && i > cut; i--)
            latest = clock_drive_back(vehicle, clock_serve_back(problem, nodes[i], latest),
                                      travel_into(problem, i));
        CHECK(evaluation.valid == (has_legs && clock_is_in_time(earliest, latest)), "seed %d",
              seed);
        host_release(host, mark);
    }
    CHECK(with_break > SEEDS / 50, "%d", with_break);
}

int main(void)
{
    RUN(joins_in_any_order_agree_with_the_evaluator);
    RUN(earliest_and_latest_times_meet_if_the_route_is_valid);
    return test_finish();
}
