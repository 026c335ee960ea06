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
    double coordinates[NODES], prize[NODES], service[NODES], demand[NODES];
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

static Result *right_result(Host *host)
{
    Result *r = HOST_NEW(host, Result, 1);
    *r = (Result){.host = host,
                  .vehicles = {{false, false, 1, 17, {100, 117}, 5, 10, 2, {107, 107}, 2, 2},
                               vehicle_with_budget(1)},
                  .coordinates = {0, 10, 0, 10, 3, 7, 12},
                  .prize = {0, 0, 0, 0, 1, 2, 4},
                  .service = {0, 0, 0, 0, 1, 1, 0},
                  .demand = {0, 0, 0, 0, 2, 3, 0},
                  .required = {false, false, false, false, false, false, true},
                  .spans = {[4] = {0, 1}, [5] = {1, 2}, [6] = {0, 0}},
                  .windows = {{103, 103}, {0, 50}, {113, 120}},
                  .group = {[4] = NO_GROUP, [5] = 0, [6] = 0},
                  .skill = {[4] = 0, [5] = ANY_VEHICLE, [6] = ANY_VEHICLE},
                  .skilled = {1},
                  .planned = {[4] = {0, 0}, [5] = {0, 1}, [6] = {NO_VEHICLE, 0}},
                  .nodes = {0, 4, 5, 1, 2, 3},
                  .events = {{EVENT_START, 0, 0, 0, 100, 0, 0, 100},
                             {EVENT_VISIT, 0, 4, 3, 103, 0, 1, 104},
                             {EVENT_BREAK, 0, 4, 0, 104, 3, 2, 109},
                             {EVENT_VISIT, 0, 5, 4, 113, 0, 1, 114},
                             {EVENT_FINISH, 0, 1, 3, 117, 0, 0, 117}}};
    r->problem = (Problem){.node_count = NODES,
                           .vehicle_count = 2,
                           .vehicles = r->vehicles,
                           .is_fleet = true,
                           .prize = r->prize,
                           .service = r->service,
                           .required = r->required,
                           .demand = r->demand,
                           .load_count = 1,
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
    r->timetable = (Timetable){r->events, EVENTS};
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
    CHECK_REFUSED(lower(&r->vehicles->max_travel), "range");
    CHECK_REFUSED(r->vehicles->max_stops--, "too many stops");
    CHECK_REFUSED(lower(&r->windows[0].close), "outside its windows");
    CHECK_REFUSED(r->windows[2].open = nextafter(113, 114), "outside its windows");
    CHECK_REFUSED(r->spans[4].count = 0, "outside its windows");
}

static void remove_break(Result *r)
{
    r->events[2] = (Event){EVENT_VISIT, 0, 5, 4, 108, 5, 1, 114};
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
    }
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
    CHECK_REFUSED(r->events[3].vehicle = 1, "other routes");
    CHECK_REFUSED(r->timetable.count--, "ends too soon");
    CHECK_REFUSED(r->timetable.count++, "other routes");
}

int main(void)
{
    RUN(limits_met_exactly_pass_and_one_bit_less_fails);
    RUN(breaks_are_checked);
    RUN(groups_skills_and_locks_are_checked);
    RUN(false_figures_fail);
    return test_finish();
}
