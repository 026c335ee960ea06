/* The evaluator's verdicts and schedules, against enumeration and against the checker. */
#include "model/check_fleet.h"
#include "support/fleet_brute_force.h"
#include "support/fleets.h"
#include "support/test.h"

#define SITES 7

static Solution random_route(Host *host, Random *random, const Problem *problem)
{
    Solution solution = solution_new(host, problem);
    int sites[SITES];
    for (int i = 0; i < SITES; i++)
        sites[i] = problem_first_site(problem) + i;
    random_shuffle(random, sites, SITES);
    solution.nodes[solution.count++] = START;
    for (int i = 0, visits = 1 + random_below(random, 5); i < visits; i++)
        solution.nodes[solution.count++] = sites[i];
    solution.nodes[solution.count++] = FINISH;
    return solution;
}

static void check_schedule(Host *host, const Problem *problem, const Solution *solution, int seed)
{
    Route route = {solution->nodes, solution->count};
    BestSchedule surely = brute_force_schedule(problem, route, SURELY);
    BestSchedule perhaps = brute_force_schedule(problem, route, PERHAPS);
    Evaluation evaluation = route_evaluate(host, problem, route);
    CHECK(evaluation.valid ? perhaps.valid : !surely.valid, "seed %d", seed);
    CHECK(evaluation.valid == route_evaluate_quickly(host, problem, route).valid, "seed %d", seed);
    if (!evaluation.valid)
        return;

    Timetable timetable = solution_timetable(host, problem, solution);
    double prize = solution_prize(problem, solution);
    double travel =
        check_fleet(host, problem, (FleetClaim){solution, &timetable, prize, prize, 0, 0});
    CHECK(nearly_equal(travel, evaluation.length), "seed %d", seed);

    double departure = timetable.events[0].departure;
    double end = timetable.events[timetable.count - 1].departure;
    double hair = 1e-13 * (fabs(end) + fabs(departure));
    const Vehicle *vehicle = problem->vehicles;
    bool rests = evaluation.break_after != NO_BREAK;
    if (rests && !vehicle->break_always)
        CHECK(end + hair > vehicle->break_window.close, "a needless break at seed %d", seed);
    double cost_hair = 1e-12 * evaluation.cost + vehicle->costs.per_time * hair;
    CHECK(fabs(timetable.cost - evaluation.cost) <= cost_hair, "seed %d", seed);

    /* Where rounding decides a limit, more than one timing may be called the best. */
    if (!surely.valid || fabs(surely.on_duty - perhaps.on_duty) > hair ||
        fabs(surely.departure - perhaps.departure) > hair)
        return;
    double on_duty = end - departure - (rests ? vehicle->break_length : 0);
    CHECK(fabs(evaluation.cost - surely.cost) <= cost_hair, "seed %d", seed);
    CHECK(fabs(on_duty - surely.on_duty) <= hair, "seed %d: on duty for %.17g, not %.17g", seed,
          on_duty, surely.on_duty);
    CHECK(fabs(departure - surely.departure) <= hair, "seed %d: departs at %.17g, not %.17g", seed,
          departure, surely.departure);
}

static void timings_are_the_best_by_cost_duty_and_departure(Host *host)
{
    for (int seed = 0; seed < 5000; seed++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)seed};
        FleetShape shape = random_dispatch_shape(&random, SITES);
        shape.vehicles = 1;
        shape.features &= ~(Features)(FEATURE_REQUIRED | FEATURE_GROUPS);
        if (seed % 2)
            shape.features = FEATURE_WINDOWS | FEATURE_BREAKS |
                             (shape.features & (FEATURE_SHIFTS | FEATURE_SERVICE | FEATURE_PROFIT |
                                                FEATURE_BREAK_ANYWHERE | FEATURE_BREAK_ALWAYS |
                                                FEATURE_FREE_START | FEATURE_FREE_FINISH));
        Problem *problem = random_fleet(host, &random, shape);
        for (int i = 0; i < 12; i++) {
            Solution solution = random_route(host, &random, problem);
            check_schedule(host, problem, &solution, seed);
        }
        host_release(host, mark);
    }
}

/* A round trip to one site on a line, in a shift from 8 to 18 with lunch between 12 and 13. */
static Problem outing_problem(Host *host, double distance, double shift_close)
{
    Problem problem = {.is_fleet = true, .node_count = 3, .dimensions = 1};
    problem.coordinates = HOST_NEW(host, double, 3);
    problem.coordinates[2] = distance;
    problem_set_vehicles(host, &problem, 1, INFINITY);
    problem.vehicles->shift = (Window){8, shift_close};
    problem.vehicles->break_window = (Window){12, 13};
    problem.vehicles->break_length = 1;
    return problem;
}

static Evaluation evaluate_outing(Host *host, const Problem *problem)
{
    return route_evaluate(host, problem, (Route){(int[]){0, 2, 1}, 3});
}

static Evaluation outing(Host *host, double distance, double shift_close)
{
    Problem problem = outing_problem(host, distance, shift_close);
    return evaluate_outing(host, &problem);
}

static void a_short_route_is_not_dragged_towards_noon(Host *host)
{
    Evaluation morning = outing(host, 1, 18);
    CHECK(morning.valid && morning.departure == 8 && morning.break_after == NO_BREAK);
    Evaluation whole_day = outing(host, 3, 18);
    CHECK(whole_day.valid && whole_day.departure == 9 && whole_day.break_after == 1);
}

static void a_break_is_no_way_to_travel(Host *host)
{
    CHECK(outing(host, 4.5, 18).valid);
    CHECK(!outing(host, 4.75, 18).valid);
    CHECK(!outing(host, 5.5, 23).valid); /* on the road for the whole of the break's window */
}

static void no_vehicle_leaves_late_to_escape_its_break_unless_that_is_cheaper(Host *host)
{
    Problem problem = outing_problem(host, 4, 24);
    Evaluation early = evaluate_outing(host, &problem);
    CHECK(early.departure == 8 && early.break_after == 1 && early.duration == 9);
    problem.vehicles->costs.per_time = 1;
    Evaluation cheap = evaluate_outing(host, &problem);
    CHECK(cheap.departure == 13 && cheap.break_after == NO_BREAK && cheap.cost == 8);
    problem.vehicles->break_always = true;
    Evaluation rested = evaluate_outing(host, &problem);
    CHECK(rested.departure == 8 && rested.break_after == 1 && rested.cost == 9);
}

static void a_break_on_the_road_splits_its_leg(Host *host)
{
    Problem problem = outing_problem(host, 16, 41);
    CHECK(!evaluate_outing(host, &problem).valid);
    problem.vehicles->break_anywhere = true;
    problem.vehicles->costs = (Costs){.fixed = 50, .per_distance = 2};
    Timetable timetable = solution_timetable(host, &problem, &(Solution){(int[]){0, 2, 1}, 3});
    const Event *rest = &timetable.events[1], *visit = rest + 1;
    CHECK(timetable.count == 4 && timetable.events->cost == 50 && timetable.cost == 114);
    CHECK(rest->kind == EVENT_BREAK && rest->arrival == 12 && rest->share == 0.25);
    CHECK(rest->mileage == 4 && rest->cost == 8 && visit->mileage == 12 && visit->arrival == 25);
}

static void instants_far_from_zero_do_not_hide_travel(Host *host)
{
    Problem problem = outing_problem(host, 10, INFINITY);
    problem.vehicles[0] = vehicle_with_budget(5);
    problem.vehicles->shift.open = 1e18;
    CHECK(!evaluate_outing(host, &problem).valid);
}

int main(void)
{
    RUN(timings_are_the_best_by_cost_duty_and_departure);
    RUN(a_short_route_is_not_dragged_towards_noon);
    RUN(a_break_is_no_way_to_travel);
    RUN(no_vehicle_leaves_late_to_escape_its_break_unless_that_is_cheaper);
    RUN(a_break_on_the_road_splits_its_leg);
    RUN(instants_far_from_zero_do_not_hide_travel);
    return test_finish();
}
