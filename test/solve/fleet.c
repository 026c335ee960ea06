/* Earlier plans, planted plans, and the fleets that go to the tour search. */
#include <string.h>

#include "solve/solve.h"
#include "support/fleets.h"
#include "support/test.h"

static const Options by_search = {.method = METHOD_SEARCH, .delta = 0.1};

static Answer answer_of(Host *host, const Problem *problem)
{
    Answer answer = {0};
    CHECK(solve(host, problem, &by_search, NO_DEADLINE, &answer) == FAULT_NONE, "%s",
          host->message);
    return answer;
}

static bool are_equal(Solution a, Solution b)
{
    return a.count == b.count && memcmp(a.nodes, b.nodes, (size_t)a.count * sizeof(int)) == 0;
}

/* Round trips from the middle of a square of side 100, among uniform sites. */
static Problem *town(Host *host, Random *random, int sites, int vehicles, double budget)
{
    Problem *problem = HOST_NEW(host, Problem, 1);
    *problem = (Problem){.is_fleet = true, .node_count = 2 * vehicles + sites, .dimensions = 2};
    problem_set_vehicles(host, problem, vehicles, budget);
    problem->prize = HOST_NEW(host, double, problem->node_count);
    problem->coordinates = HOST_NEW(host, double, 2 * problem->node_count);
    for (int i = 0; i < 2 * problem->node_count; i++)
        problem->coordinates[i] = i < 4 * vehicles ? 50 : 100 * random_unit(random);
    for (int site = 2 * vehicles; site < problem->node_count; site++)
        problem->prize[site] = 1;
    return problem;
}

static void make_earlier_plan(Host *host, Problem *problem, Solution solution)
{
    problem->planned = HOST_NEW(host, Planned, problem->node_count);
    for (int node = 0; node < problem->node_count; node++)
        problem->planned[node].vehicle = NO_VEHICLE;
    for (int position = 0; position < solution.count;) {
        Route route = solution_route_at(problem, &solution, position);
        for (int i = 1; i < route.count - 1; i++)
            problem->planned[route.nodes[i]] = (Planned){route_vehicle(route), i - 1};
        position += route.count;
    }
}

static void an_earlier_plan_stands_unless_it_is_beaten(Host *host)
{
    int kept = 0;
    for (uint64_t seed = 0; seed < 16; seed++) {
        Random random = {seed};
        FleetShape shape = random_fleet_shape(&random, 14);
        shape.features &= ~(FEATURE_EARLIER_PLAN | FEATURE_REQUIRED);
        Problem *problem = random_fleet(host, &random, shape);
        Answer first = answer_of(host, problem);
        if (first.solution.count == 0)
            continue;
        make_earlier_plan(host, problem, first.solution);
        Answer again = answer_of(host, problem);
        bool same = are_equal(first.solution, again.solution);
        CHECK(again.dropped_count == 0 && again.prize >= first.prize, "seed %d", (int)seed);
        CHECK(same || again.prize > first.prize || again.length < first.length * (1 - 1e-13),
              "seed %d", (int)seed);
        kept += same;
    }
    CHECK(kept >= 10, "%d", kept);
}

static void a_new_stop_neither_turns_a_round_nor_moves_it_to_another_day(Host *host)
{
    for (uint64_t seed = 0; seed < 6; seed++) {
        Problem *problem = town(host, &(Random){seed}, 36, 2, 280);
        int added = --problem->node_count;
        Solution first = answer_of(host, problem).solution;
        problem->node_count++;
        make_earlier_plan(host, problem, first);
        problem->prize[added] = 2;
        Solution again = answer_of(host, problem).solution;

        int forwards = 0;
        bool has_new = false;
        for (int i = 1, vehicle = 0; i < again.count; i++) {
            Planned before = problem->planned[again.nodes[i - 1]];
            Planned own = problem->planned[again.nodes[i]];
            vehicle += problem_is_start(problem, again.nodes[i]);
            forwards +=
                own.vehicle == vehicle && before.vehicle == vehicle && before.rank < own.rank;
            has_new |= again.nodes[i] == added;
        }
        CHECK(has_new && forwards > 0.4 * first.count, "seed %d: %d", (int)seed, forwards);
    }
}

static void only_what_has_become_invalid_is_dropped(Host *host)
{
    Problem *problem = town(host, &(Random){1}, 30, 1, INFINITY);
    Solution first = answer_of(host, problem).solution;
    make_earlier_plan(host, problem, first);
    problem->vehicles->locked_count = 10;
    problem->vehicles->capacity[0] = 1;
    problem->load_count = 1;
    problem->demand = HOST_NEW(host, double, problem->node_count);
    problem->demand[first.nodes[4]] = problem->demand[first.nodes[20]] = 2;

    Answer again = answer_of(host, problem);
    if (!CHECK(again.prize == 28 && again.dropped_count == 2))
        return;
    CHECK(again.dropped[0] == first.nodes[4] && again.dropped[1] == first.nodes[20]);
    for (int i = 1; i < 10; i++)
        CHECK(again.solution.nodes[i] == first.nodes[i + (i >= 4)]);
}

static int nearest_free_site(const Problem *problem, int from)
{
    int best = -1;
    for (int site = problem_first_site(problem); site < problem->node_count; site++)
        if (!problem->required[site] &&
            (best < 0 || problem_chord(problem, from, site) < problem_chord(problem, from, best)))
            best = site;
    return best;
}

/* Each vehicle goes to the nearest site again and again. Windows and shifts barely allow that. */
static void plant(Host *host, Random *random, Problem *problem, int visits, double slack)
{
    Window *windows = HOST_NEW(host, Window, problem->node_count);
    problem->windows = windows;
    problem->window_span = HOST_NEW(host, Span, problem->node_count);
    problem->required = HOST_NEW(host, bool, problem->node_count);
    for (int node = 0; node < problem->node_count; node++) {
        problem->window_span[node] = (Span){node, 1};
        windows[node] = (Window){-INFINITY, INFINITY};
    }
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++) {
        double now = 0;
        int here = 2 * vehicle;
        for (int i = 0; i < visits; i++) {
            int site = nearest_free_site(problem, here);
            now += problem_chord(problem, here, site);
            windows[site] =
                (Window){now - slack * random_unit(random), now + slack * random_unit(random)};
            problem->required[here = site] = true;
        }
        problem->vehicles[vehicle].shift.close =
            now + problem_chord(problem, here, 2 * vehicle + 1) + slack;
    }
}

static void planted_plans_with_tight_windows_are_found(Host *host)
{
    for (uint64_t seed = 0; seed < 3; seed++) {
        Random random = {seed};
        int vehicles = 3 + 2 * (int)seed;
        Problem *problem = town(host, &random, 100, vehicles, INFINITY);
        int visits = 90 / vehicles;
        plant(host, &random, problem, visits, seed % 2 ? 2 : 15);
        CHECK(answer_of(host, problem).prize >= visits * vehicles, "seed %d", (int)seed);
    }
}

static void all_are_visited_where_they_barely_fit(Host *host)
{
    Random random = {5};
    Problem *problem = town(host, &random, 90, 5, INFINITY);
    plant(host, &random, problem, 18, 15);
    problem->required = NULL;
    CHECK(answer_of(host, problem).prize == 90);
}

static void with_no_plan_a_required_site_is_blamed(Host *host)
{
    Random random = {1};
    Problem *problem = town(host, &random, 30, 1, INFINITY);
    plant(host, &random, problem, 20, 1);
    problem->vehicles->max_stops = 19;
    Answer answer = answer_of(host, problem);
    CHECK(answer.solution.count == 0 && answer.unreachable > FINISH &&
          problem->required[answer.unreachable]);
}

static void one_plain_vehicle_gets_the_route_of_a_tour(Host *host)
{
    Problem *problem = town(host, &(Random){2}, 80, 1, 300);
    Answer fleet = answer_of(host, problem);
    problem->is_fleet = false;
    Answer tour = answer_of(host, problem);
    CHECK(fleet.prize > 20 && are_equal(fleet.solution, tour.solution) &&
          fleet.bound == tour.bound);

    /* But it may stay unused. */
    problem->coordinates[2 * FINISH] = 1000;
    CHECK(answer_of(host, problem).status == STATUS_INFEASIBLE);
    problem->is_fleet = true;
    fleet = answer_of(host, problem);
    CHECK(fleet.status == STATUS_OPTIMAL && fleet.timetable.count == 0 && fleet.bound == 0);
}

static void windows_that_span_the_shift_change_nothing(Host *host)
{
    Problem *problem = town(host, &(Random){2}, 40, 1, INFINITY);
    problem->vehicles->shift.close = 200;
    Answer without = answer_of(host, problem);
    problem->windows = &(Window){0, 200};
    problem->window_span = HOST_NEW(host, Span, problem->node_count);
    for (int node = 0; node < problem->node_count; node++)
        problem->window_span[node] = (Span){0, 1};
    Answer with = answer_of(host, problem);
    CHECK(with.prize > 10 && are_equal(with.solution, without.solution));
    problem->windows = &(Window){0, 100};
    CHECK(answer_of(host, problem).prize < with.prize);
}

static void with_only_a_limit_on_stops_the_richest_are_visited(Host *host)
{
    Problem *problem = town(host, &(Random){4}, 90, 2, INFINITY);
    problem->vehicles[0].max_stops = problem->vehicles[1].max_stops = 10;
    for (int i = 0; i < 90; i++)
        problem->prize[4 + i] = 101 + i;
    double prize = answer_of(host, problem).prize;
    CHECK(prize == 10 * (171 + 190), "%g", prize);
}

static void a_huge_prize_does_not_blind_the_search_to_small_ones(Host *host)
{
    double visits[2];
    for (int huge = 0; huge < 2; huge++) {
        Problem *problem = town(host, &(Random){3}, 50, 2, 170);
        problem->prize[10] = huge ? 1e15 : 100;
        visits[huge] = answer_of(host, problem).prize - problem->prize[10];
    }
    CHECK(visits[0] > 20 && visits[1] >= visits[0] - 1, "%g, %g", visits[0], visits[1]);
}

static void a_grid_without_other_legs_is_walked(Host *host)
{
    enum {
        SIDE = 7,
        CELLS = SIDE * SIDE
    };
    Problem *problem = town(host, &(Random){0}, CELLS - 1, 2, 16);
    double *matrix = HOST_NEW(host, double, CELLS *CELLS);
    for (int a = 0; a < CELLS; a++) {
        for (int b = 0; b < CELLS; b++) {
            double steps = fabs(floor((double)a / SIDE) - floor((double)b / SIDE)) +
                           fabs((double)(a % SIDE - b % SIDE));
            matrix[a * CELLS + b] = steps <= 1 ? steps : INFINITY;
        }
    }
    *problem = (Problem){.is_fleet = true,
                         .node_count = problem->node_count,
                         .vehicle_count = 2,
                         .vehicles = problem->vehicles,
                         .prize = problem->prize,
                         .space = SPACE_MATRIX,
                         .vertex_count = CELLS,
                         .matrix = matrix,
                         .vertex = HOST_NEW(host, int, problem->node_count)};
    for (int node = 0; node < problem->node_count; node++)
        problem->vertex[node] = node < 4 ? CELLS / 2 : node - 4 + (node - 4 >= CELLS / 2);
    CHECK(answer_of(host, problem).prize >= 15);
}

int main(void)
{
    RUN(an_earlier_plan_stands_unless_it_is_beaten);
    RUN(a_new_stop_neither_turns_a_round_nor_moves_it_to_another_day);
    RUN(only_what_has_become_invalid_is_dropped);
    RUN(planted_plans_with_tight_windows_are_found);
    RUN(all_are_visited_where_they_barely_fit);
    RUN(with_no_plan_a_required_site_is_blamed);
    RUN(one_plain_vehicle_gets_the_route_of_a_tour);
    RUN(windows_that_span_the_shift_change_nothing);
    RUN(with_only_a_limit_on_stops_the_richest_are_visited);
    RUN(a_huge_prize_does_not_blind_the_search_to_small_ones);
    RUN(a_grid_without_other_legs_is_walked);
    return test_finish();
}
