/*
 * The timetable is a certificate: nothing is scheduled here, each event is only held against the
 * one before it and against the contract. Limits are compared exactly. Only the sums within the
 * timetable get a few last bits, since they can be added in more than one order.
 */
#include "model/check_fleet.h"

#include <float.h>

#include "model/check_parts.h"

#define EVENT_TICKS 30

typedef struct {
    Host *host;
    const Problem *problem;
    const Event *next, *end;
    bool *dropped; /* of each node */
    int *locks;    /* how many each vehicle must keep */
} Checker;

/* One vehicle on its way. */
typedef struct {
    int number;
    const Vehicle *vehicle;
    double now, distance, travel_time, load;
    int visits, last_rank;
    bool has_rested;
} Progress;

static bool agree(double a, double b, double scale)
{
    return fabs(a - b) <= 4 * DBL_EPSILON * scale;
}

static double scale_of(const Event *event)
{
    return fabs(event->arrival) + fabs(event->departure) + event->travel_time;
}

static const Event *take_event(Checker *checker, Progress *progress, EventKind kind, int node,
                               double travel_time, double service_time)
{
    Host *host = checker->host;
    insist(host, checker->next < checker->end, "a timetable that ends too soon");
    const Event *event = checker->next++;
    insist(host, event->kind == kind && event->vehicle == progress->number && event->node == node,
           "a timetable of other routes");
    insist(host, isfinite(travel_time), "a leg that does not exist");
    insist(host, isfinite(event->arrival) && isfinite(event->departure), "an infinite time");
    insist(host, agree(event->travel_time, travel_time, travel_time), "a wrong travel time");
    insist(host, event->service_time == service_time, "a wrong service time");
    insist(host, event->waiting_time >= 0, "a negative wait");

    double scale = scale_of(event);
    insist(host, kind == EVENT_START || agree(event->arrival, progress->now + travel_time, scale),
           "a wrong arrival");
    insist(host,
           agree(event->departure, event->arrival + event->waiting_time + service_time, scale),
           "a wrong departure");
    progress->now = event->departure;
    progress->travel_time += travel_time;
    host_work(host, EVENT_TICKS + problem_leg_ticks(checker->problem));
    return event;
}

static bool starts_within(const Event *event, Window window)
{
    if (event->waiting_time == 0)
        return event->arrival >= window.open && event->arrival <= window.close;
    double start = event->arrival + event->waiting_time;
    return event->arrival <= window.close &&
           agree(start, fmin(fmax(start, window.open), window.close), scale_of(event));
}

static void check_windows(Checker *checker, const Event *event)
{
    const Problem *problem = checker->problem;
    if (!problem->window_span)
        return;
    Span span = problem->window_span[event->node];
    bool is_open = false;
    for (int i = 0; i < span.count && !is_open; i++)
        is_open = starts_within(event, problem->windows[span.first + i]);
    host_work(checker->host, 4 * (uint64_t)span.count);
    insist(checker->host, is_open, "a visit outside its windows");
}

static void check_skill(Checker *checker, int vehicle, int site)
{
    const Problem *problem = checker->problem;
    if (!problem->skill || problem->skill[site] == ANY_VEHICLE)
        return;
    size_t words = ((size_t)problem->vehicle_count + 63) / 64;
    uint64_t word = problem->skilled[(size_t)problem->skill[site] * words + (size_t)vehicle / 64];
    insist(checker->host, word & (uint64_t)1 << vehicle % 64, "a visit by the wrong vehicle");
}

/* The vehicle that must keep this site, or NO_VEHICLE. */
static int lock_holder(const Checker *checker, int site)
{
    const Problem *problem = checker->problem;
    if (!problem->planned || checker->dropped[site])
        return NO_VEHICLE;
    Planned planned = problem->planned[site];
    bool locked = planned.vehicle != NO_VEHICLE &&
                  planned.rank < problem->vehicles[planned.vehicle].locked_count;
    return locked ? planned.vehicle : NO_VEHICLE;
}

static void check_lock(Checker *checker, Progress *progress, int site)
{
    if (progress->visits >= checker->locks[progress->number])
        return;
    insist(checker->host,
           lock_holder(checker, site) == progress->number &&
               checker->problem->planned[site].rank > progress->last_rank,
           "a locked stop out of its place");
    progress->last_rank = checker->problem->planned[site].rank;
}

static void take_break_if_any(Checker *checker, Progress *progress, int node)
{
    if (checker->next == checker->end || checker->next->kind != EVENT_BREAK)
        return;
    const Vehicle *vehicle = progress->vehicle;
    insist(checker->host, !progress->has_rested && isfinite(vehicle->break_window.close),
           "a break too many");
    const Event *event = take_event(checker, progress, EVENT_BREAK, node, 0, vehicle->break_length);
    insist(checker->host, starts_within(event, vehicle->break_window),
           "a break outside its window");
    progress->has_rested = true;
}

static void take_leg(Checker *checker, Progress *progress, int from, int to)
{
    const Problem *problem = checker->problem;
    const Vehicle *vehicle = progress->vehicle;
    bool is_visit = to >= 2 * problem->vehicle_count;
    bool is_free =
        (progress->visits == 0 && vehicle->free_start) || (!is_visit && vehicle->free_finish);
    double leg = is_free ? 0 : check_leg(problem, (size_t)from, (size_t)to);
    double service = is_visit && problem->service ? problem->service[to] : 0;
    const Event *event = take_event(checker, progress, is_visit ? EVENT_VISIT : EVENT_FINISH, to,
                                    leg / vehicle->speed, service);
    progress->distance += leg;
    if (!is_visit)
        return;
    check_windows(checker, event);
    check_skill(checker, progress->number, to);
    check_lock(checker, progress, to);
    progress->load += problem->demand ? problem->demand[to] : 0;
    progress->visits++;
}

/* Returns the travel time. */
static double check_route(Checker *checker, const int *nodes, int count)
{
    Host *host = checker->host;
    const Vehicle *vehicle = &checker->problem->vehicles[nodes[0] / 2];
    Progress progress = {.number = nodes[0] / 2, .vehicle = vehicle, .last_rank = -1};
    insist(host, count - 2 >= checker->locks[progress.number], "a locked stop left out");
    if (count == 2)
        return 0;

    double departure = take_event(checker, &progress, EVENT_START, nodes[0], 0, 0)->arrival;
    for (int i = 1; i < count; i++) {
        take_break_if_any(checker, &progress, nodes[i - 1]);
        take_leg(checker, &progress, nodes[i - 1], nodes[i]);
    }
    double due_by = vehicle->break_window.close;
    insist(host, progress.has_rested || progress.now <= due_by || departure >= due_by,
           "a missing break");
    insist(host, departure >= vehicle->shift.open && progress.now <= vehicle->shift.close,
           "a route outside its shift");
    insist(host, progress.now - departure <= vehicle->budget, "a route over budget");
    insist(host, progress.distance <= vehicle->max_travel, "a route beyond its range");
    insist(host, progress.load <= vehicle->capacity[0], "a route over capacity");
    insist(host, progress.visits <= vehicle->max_stops, "a route with too many stops");
    return progress.travel_time;
}

static void count_locks(Checker *checker, FleetClaim claim)
{
    const Problem *problem = checker->problem;
    for (int i = 0; i < claim.dropped_count; i++) {
        int site = claim.dropped[i];
        insist(checker->host,
               site >= 2 * problem->vehicle_count && site < problem->node_count &&
                   problem->planned && problem->planned[site].vehicle != NO_VEHICLE,
               "a dropped stop that was not planned");
        checker->dropped[site] = true;
    }
    for (int site = 2 * problem->vehicle_count; site < problem->node_count; site++)
        if (lock_holder(checker, site) != NO_VEHICLE)
            checker->locks[lock_holder(checker, site)]++;
}

double check_fleet(Host *host, const Problem *problem, FleetClaim claim)
{
    check_visits(host, problem, claim.solution);
    HostMark mark = host_mark(host);
    Checker checker = {.host = host,
                       .problem = problem,
                       .next = claim.timetable->events,
                       .end = claim.timetable->events + claim.timetable->count,
                       .dropped = HOST_NEW(host, bool, problem->node_count),
                       .locks = HOST_NEW(host, int, problem->vehicle_count)};
    count_locks(&checker, claim);

    const int *nodes = claim.solution->nodes;
    double travel_time = 0;
    double collected = 0;
    for (int i = 0, start = 0; i < claim.solution->count; i++) {
        if (nodes[i] >= 2 * problem->vehicle_count) {
            collected += problem->prize[nodes[i]];
        } else if (nodes[i] % 2 == FINISH) {
            travel_time += check_route(&checker, nodes + start, i + 1 - start);
            start = i + 1;
        }
    }
    insist(host, checker.next == checker.end, "a timetable of other routes");
    insist(host, fabs(collected - claim.prize) <= SUM_TOLERANCE * collected, "a wrong prize");
    insist(host, claim.bound >= collected * (1 - SUM_TOLERANCE), "a bound below the prize");
    host_release(host, mark);
    return travel_time;
}
