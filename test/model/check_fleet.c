/* The fleet's checker passes a right result, and names what is wrong with each wrong one. */
#include <string.h>

#include "model/check_fleet.h"
#include "support/test.h"

#define NODES 7
#define EVENTS 5

/* On a line, the first of two vehicles goes from 0 by 3 and 7 to 10, at all its limits. */
typedef struct {
    Host *host;
    Problem problem;
    Vehicle vehicles[2];
    double coordinates[NODES], prize[NODES], service[NODES], demand[NODES][2], loads[EVENTS + 1][2];
    bool required[NODES];
    Span spans[NODES];
    Window windows[3];
    int group[NODES], skill[NODES];
    uint64_t skilled[1];
    Planned planned[NODES];
    int nodes[NODES];
    Solution solution;
    Event events[EVENTS + 1];
    Timetable timetable;
    FleetClaim claim;
    double travel_time;
} Result;

static Vehicle vehicle_at_its_limits(void)
{
    Vehicle vehicle = vehicle_with_budget(17);
    vehicle.shift = (Window){100, 117};
    vehicle.capacity[0] = 5;
    vehicle.capacity[1] = 7;
    vehicle.max_travel = vehicle.max_distance = 10;
    vehicle.max_stops = vehicle.locked_count = 2;
    vehicle.break_window = (Window){107, 107};
    vehicle.break_length = 2;
    return vehicle;
}

static Event event(EventKind kind, int node, double travel, double arrival, double waiting,
                   double service)
{
    return (Event){kind,
                   0,
                   node,
                   travel,
                   arrival,
                   waiting,
                   service,
                   arrival + waiting + service,
                   .mileage = travel};
}

static Result *right_result(Host *host)
{
    Result *r = HOST_NEW(host, Result, 1);
    *r = (Result){
        .host = host,
        .vehicles = {vehicle_at_its_limits(), vehicle_with_budget(1)},
        .coordinates = {0, 10, 0, 10, 3, 7, 12},
        .prize = {0, 0, 0, 0, 1, 2, 4},
        .service = {0, 0, 0, 0, 1, 1, 0},
        .demand = {[4] = {2, 6}, [5] = {3, 1}},
        .loads = {{0, 0}, {2, 6}, {2, 6}, {5, 7}, {5, 7}},
        .required = {false, false, false, false, false, false, true},
        .spans = {[4] = {0, 1}, [5] = {1, 2}, [6] = {0, 0}},
        .windows = {{103, 103}, {0, 50}, {113, 120}},
        .group = {[4] = NO_GROUP, [5] = 0, [6] = 0},
        .skill = {[4] = 0, [5] = ANY_VEHICLE, [6] = ANY_VEHICLE},
        .skilled = {1},
        .planned = {[4] = {0, 0}, [5] = {0, 1}, [6] = {NO_VEHICLE, 0}},
        .nodes = {0, 4, 5, 1, 2, 3},
        .events = {event(EVENT_START, 0, 0, 100, 0, 0), event(EVENT_VISIT, 4, 3, 103, 0, 1),
                   event(EVENT_BREAK, 4, 0, 104, 3, 2), event(EVENT_VISIT, 5, 4, 113, 0, 1),
                   event(EVENT_FINISH, 1, 3, 117, 0, 0)}};
    r->problem = (Problem){.node_count = NODES,
                           .vehicle_count = 2,
                           .vehicles = r->vehicles,
                           .is_fleet = true,
                           .prize = r->prize,
                           .service = r->service,
                           .required = r->required,
                           .demand = (double *)r->demand,
                           .load_count = 2,
                           .window_span = r->spans,
                           .windows = r->windows,
                           .group = r->group,
                           .group_count = 1,
                           .skill = r->skill,
                           .skilled = r->skilled,
                           .planned = r->planned,
                           .dimensions = 1,
                           .coordinates = r->coordinates};
    r->solution = (Solution){r->nodes, 6};
    r->timetable = (Timetable){r->events, EVENTS, (double *)r->loads, 0};
    r->claim = (FleetClaim){&r->solution, &r->timetable, .prize = 3, .bound = 3};
    return r;
}

static void check(void *argument)
{
    Result *r = argument;
    r->travel_time = check_fleet(r->host, &r->problem, r->claim);
}

static bool is_refused(Result *r, const char *complaint)
{
    return host_try(r->host, check, r) == FAULT_CHECK && strstr(r->host->message, complaint);
}

/* `change` spoils a fresh result, which it calls r. */
#define CHECK_REFUSED(change, complaint)                                                           \
    do {                                                                                           \
        Result *r = right_result(host);                                                            \
        change;                                                                                    \
        CHECK(is_refused(r, complaint), "%s", host->message);                                      \
    } while (0)

static void lower(double *limit)
{
    *limit = nextafter(*limit, 0);
}

static void limits_met_exactly_pass_and_one_bit_less_fails(Host *host)
{
    Result *right = right_result(host);
    CHECK(host_try(host, check, right) == FAULT_NONE && right->travel_time == 10, "%s",
          host->message);
    CHECK_REFUSED(lower(&r->vehicles->budget), "over budget");
    CHECK_REFUSED(lower(&r->vehicles->shift.close), "shift");
    CHECK_REFUSED(r->vehicles->shift.open = nextafter(100, 101), "shift");
    CHECK_REFUSED(lower(&r->vehicles->capacity[0]), "capacity");
    CHECK_REFUSED(lower(&r->vehicles->capacity[1]), "capacity");
    CHECK_REFUSED(lower(&r->vehicles->max_travel), "range");
    CHECK_REFUSED(lower(&r->vehicles->max_distance), "beyond its distance");
    CHECK_REFUSED(r->vehicles->max_stops--, "too many stops");
    CHECK_REFUSED(lower(&r->windows[0].close), "outside its windows");
    CHECK_REFUSED(r->windows[2].open = nextafter(113, 114), "outside its windows");
    CHECK_REFUSED(r->spans[4].count = 0, "outside its windows");
}

static void remove_break(Result *r)
{
    r->events[2] = event(EVENT_VISIT, 5, 4, 108, 5, 1);
    memcpy(r->loads[2], r->loads[3], sizeof *r->loads);
    r->events[3] = r->events[4];
    r->timetable.count--;
}

static void breaks_are_checked(Host *host)
{
    CHECK_REFUSED(remove_break(r), "missing break");
    CHECK_REFUSED((r->vehicles->break_window = (Window){105, 106.5}), "break outside");
    CHECK_REFUSED((r->vehicles->break_window = (Window){107.5, 108}), "break outside");
    CHECK_REFUSED(r->vehicles->break_length = 2.5, "service time");
    CHECK_REFUSED(r->vehicles->break_window.close = INFINITY, "break too many");
    CHECK_REFUSED(r->events[4].kind = EVENT_BREAK, "break too many");
    CHECK_REFUSED(r->events[2].node = 5, "other routes");

    for (int due_by = 100; due_by <= 117; due_by += 17) {
        Result *r = right_result(host);
        remove_break(r);
        r->vehicles->break_window = (Window){90, due_by};
        CHECK(host_try(host, check, r) == FAULT_NONE, "%s", host->message);
        r->vehicles->break_always = true;
        CHECK(is_refused(r, "missing break"));
    }
}

static void move_break_onto_the_road(Result *r)
{
    r->vehicles->break_anywhere = true;
    r->events[2] = event(EVENT_BREAK, 4, 3, 107, 0, 2);
    r->events[2].share = 0.75;
    r->events[3] = event(EVENT_VISIT, 5, 1, 110, 3, 1);
}

static void a_break_on_the_road_is_checked(Host *host)
{
    Result *right = right_result(host);
    move_break_onto_the_road(right);
    CHECK(host_try(host, check, right) == FAULT_NONE && right->travel_time == 10, "%s",
          host->message);
    CHECK_REFUSED((move_break_onto_the_road(r), r->vehicles->break_anywhere = false), "where none");
    CHECK_REFUSED((move_break_onto_the_road(r), r->events[2].share = 1.5), "where none");
    CHECK_REFUSED((move_break_onto_the_road(r), r->events[2].share = 0.5), "travel time");
    CHECK_REFUSED((move_break_onto_the_road(r), r->events[3].mileage = 4), "wrong distance");
}

/* The route costs 100 once, 2 for each of 10 units of distance, and 3 for each of 17 of time. */
static void add_costs(Result *r)
{
    static const double costs[EVENTS] = {100, 18, 15, 23, 15};
    r->problem.goal = GOAL_PROFIT;
    r->vehicles->costs = (Costs){.fixed = 100, .per_distance = 2, .per_time = 3};
    for (int i = 0; i < EVENTS; i++)
        r->events[i].cost = costs[i];
    r->timetable.cost = 171;
    r->claim.bound = 3 - 171;
}

static void costs_are_checked(Host *host)
{
    Result *right = right_result(host);
    add_costs(right);
    right->group[5] = NO_GROUP; /* A required site is now left out, which a profit allows. */
    CHECK(host_try(host, check, right) == FAULT_NONE, "%s", host->message);
    CHECK_REFUSED((add_costs(r), r->events[0].cost = 0, r->events[1].cost = 118), "wrong cost");
    CHECK_REFUSED((add_costs(r), r->vehicles->costs.per_travel_time = 1), "wrong cost");
    CHECK_REFUSED((add_costs(r), r->timetable.cost = 170), "wrong total cost");
    CHECK_REFUSED((add_costs(r), r->claim.bound -= 0.001), "bound below");
}

/* At this instant a double cannot hold the route's times, so it seems to take none. */
static void rounded_instants_do_not_hide_travel(Host *host)
{
    Result *r = right_result(host);
    remove_break(r);
    r->problem.window_span = NULL;
    r->vehicles[0] = vehicle_with_budget(5);
    r->problem.planned = NULL;
    for (int i = 0; i < r->timetable.count; i++) {
        r->events[i].arrival = r->events[i].departure = 1e18;
        r->events[i].waiting_time = 0;
    }
    CHECK(is_refused(r, "over budget"), "%s", host->message);
}

static void groups_skills_and_locks_are_checked(Host *host)
{
    CHECK_REFUSED(r->group[4] = 0, "group served twice");
    CHECK_REFUSED(r->group[5] = NO_GROUP, "required");
    CHECK_REFUSED(r->nodes[2] = 4, "visited twice");
    CHECK_REFUSED(r->skilled[0] = 2, "wrong vehicle");
    CHECK_REFUSED((r->planned[4].rank = 1, r->planned[5].rank = 0), "out of its place");
    CHECK_REFUSED((r->planned[6] = r->planned[5], r->planned[5].vehicle = NO_VEHICLE),
                  "out of its place");
    CHECK_REFUSED((r->planned[6].vehicle = 1, r->vehicles[1].locked_count = 1),
                  "locked stop left out");
    static const int last_site[] = {6};
    CHECK_REFUSED((r->claim.dropped = last_site, r->claim.dropped_count = 1), "not planned");

    Result *r = right_result(host);
    r->planned[6].vehicle = 1;
    r->vehicles[1].locked_count = 1;
    r->claim.dropped = last_site;
    r->claim.dropped_count = 1;
    CHECK(host_try(host, check, r) == FAULT_NONE, "%s", host->message);
}

static void use_matrix_without_return(Result *r)
{
    static const double matrix[] = {0, 3, INFINITY, INFINITY, 0, 4, INFINITY, INFINITY, 0};
    static int vertex[NODES] = {0, 0, 0, 0, 1, 2, 2};
    r->problem.space = SPACE_MATRIX;
    r->problem.matrix = matrix;
    r->problem.vertex = vertex;
    r->problem.vertex_count = 3;
}

static void false_figures_fail(Host *host)
{
    CHECK_REFUSED(r->claim.prize = 2, "wrong prize");
    CHECK_REFUSED(r->claim.bound = 2.99, "bound below");
    CHECK_REFUSED(r->vehicles->speed = 2, "travel time");
    CHECK_REFUSED(r->vehicles->free_start = true, "travel time");
    CHECK_REFUSED(r->vehicles->free_finish = true, "travel time");
    CHECK_REFUSED(use_matrix_without_return(r), "does not exist");
    CHECK_REFUSED(r->events[3].arrival -= 1e-9, "wrong arrival");
    CHECK_REFUSED(r->events[1].departure -= 1e-9, "wrong departure");
    CHECK_REFUSED(r->events[1].waiting_time = -1, "negative wait");
    CHECK_REFUSED(r->events[1].arrival = NAN, "infinite time");
    CHECK_REFUSED(r->events[1].service_time = 0, "service time");
    CHECK_REFUSED(r->loads[3][1] = 6, "wrong load");
    CHECK_REFUSED(r->events[3].vehicle = 1, "other routes");
    CHECK_REFUSED(r->timetable.count--, "ends too soon");
    CHECK_REFUSED(r->timetable.count++, "other routes");
}

int main(void)
{
    RUN(limits_met_exactly_pass_and_one_bit_less_fails);
    RUN(breaks_are_checked);
    RUN(a_break_on_the_road_is_checked);
    RUN(costs_are_checked);
    RUN(rounded_instants_do_not_hide_travel);
    RUN(groups_skills_and_locks_are_checked);
    RUN(false_figures_fail);
    return test_finish();
}
