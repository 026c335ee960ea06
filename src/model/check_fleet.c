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
    const Timetable *timetable;
    const Event *next, *end;
    double cost, cost_rounding; /* the events' sum so far, and how far it may be off */
    bool *dropped;              /* a flag for each node */
    int *locks;                 /* the number of locked visits that each vehicle must keep */
} Checker;

/* One vehicle on its way. */
typedef struct {
    int number;
    const Vehicle *vehicle;
    double now, distance, mileage, travel_time, busy;
    Loads load;
    bool has_paid_fixed_cost;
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

/* What an event must be. */
typedef struct {
    EventKind kind;
    int node;
    double travel_time, mileage, service_time;
} Expected;

static void check_cost(Checker *checker, Progress *progress, const Event *event)
{
    const Vehicle *vehicle = progress->vehicle;
    Costs costs = vehicle->costs;
    double cost = costs.per_distance * event->mileage + costs.per_travel_time * event->travel_time +
                  costs.per_time * (event->travel_time + event->waiting_time + event->service_time);
    if (!progress->has_paid_fixed_cost && !(event->kind == EVENT_START && vehicle->free_start)) {
        cost += costs.fixed;
        progress->has_paid_fixed_cost = true;
    }
    double scale = cost + 4 * costs.per_time * scale_of(event);
    verify(checker->host, agree(event->cost, cost, scale), "a wrong cost");
    checker->cost += event->cost;
    checker->cost_rounding += 4 * DBL_EPSILON * scale;
}

static void check_loads(Checker *checker, Progress *progress, const Event *event)
{
    const Problem *problem = checker->problem;
    size_t kinds = (size_t)problem->load_count;
    size_t position = (size_t)(event - checker->timetable->events);
    for (size_t kind = 0; kind < kinds; kind++) {
        if (event->kind == EVENT_VISIT && problem->demand)
            progress->load[kind] += problem->demand[(size_t)event->node * kinds + kind];
        verify(checker->host,
               checker->timetable->loads[position * kinds + kind] == progress->load[kind],
               "a wrong load");
        verify(checker->host, progress->load[kind] <= progress->vehicle->capacity[kind],
               "a route over capacity");
    }
}

static const Event *take_event(Checker *checker, Progress *progress, Expected expected)
{
    Host *host = checker->host;
    verify(host, checker->next < checker->end, "a timetable that ends too soon");
    const Event *event = checker->next++;
    verify(host,
           event->kind == expected.kind && event->vehicle == progress->number &&
               event->node == expected.node,
           "a timetable of other routes");
    verify(host, isfinite(event->arrival) && isfinite(event->departure), "an infinite time");
    verify(host, agree(event->travel_time, expected.travel_time, expected.travel_time),
           "a wrong travel time");
    verify(host, agree(event->mileage, expected.mileage, expected.mileage), "a wrong distance");
    verify(host, event->service_time == expected.service_time, "a wrong service time");
    verify(host, event->waiting_time >= 0, "a negative wait");

    double scale = scale_of(event);
    verify(host,
           event->kind == EVENT_START ||
               agree(event->arrival, progress->now + expected.travel_time, scale),
           "a wrong arrival");
    verify(
        host,
        agree(event->departure, event->arrival + event->waiting_time + event->service_time, scale),
        "a wrong departure");
    check_cost(checker, progress, event);
    check_loads(checker, progress, event);
    progress->now = event->departure;
    progress->busy += expected.travel_time + expected.service_time;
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
    verify(checker->host, is_open, "a visit outside its windows");
}

static void check_skill(Checker *checker, int vehicle, int site)
{
    const Problem *problem = checker->problem;
    if (!problem->skill || problem->skill[site] == ANY_VEHICLE)
        return;
    size_t words = ((size_t)problem->vehicle_count + 63) / 64;
    uint64_t word = problem->skilled[(size_t)problem->skill[site] * words + (size_t)vehicle / 64];
    verify(checker->host, word & (uint64_t)1 << vehicle % 64, "a visit by the wrong vehicle");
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
    verify(checker->host,
           lock_holder(checker, site) == progress->number &&
               checker->problem->planned[site].rank > progress->last_rank,
           "a locked stop out of its place");
    progress->last_rank = checker->problem->planned[site].rank;
}

/* Takes the part of the leg that comes before the break out of `leg`. */
static void take_break_if_any(Checker *checker, Progress *progress, int from, Expected *leg)
{
    if (checker->next == checker->end || checker->next->kind != EVENT_BREAK)
        return;
    Host *host = checker->host;
    const Vehicle *vehicle = progress->vehicle;
    double share = checker->next->share;
    verify(host, !progress->has_rested && isfinite(vehicle->break_window.close),
           "a break too many");
    verify(host, share == 0 || (vehicle->break_anywhere && share > 0 && share <= 1),
           "a break where none may be");
    const Event *event = take_event(checker, progress,
                                    (Expected){EVENT_BREAK, from, share * leg->travel_time,
                                               share * leg->mileage, vehicle->break_length});
    verify(host, starts_within(event, vehicle->break_window), "a break outside its window");
    leg->travel_time -= event->travel_time;
    leg->mileage -= event->mileage;
    progress->has_rested = true;
}

static void take_leg(Checker *checker, Progress *progress, int from, int to)
{
    const Problem *problem = checker->problem;
    const Vehicle *vehicle = progress->vehicle;
    bool is_visit = to >= 2 * problem->vehicle_count;
    bool is_free =
        (progress->visits == 0 && vehicle->free_start) || (!is_visit && vehicle->free_finish);
    double distance = is_free ? 0 : check_leg(problem, (size_t)from, (size_t)to);
    Expected leg = {is_visit ? EVENT_VISIT : EVENT_FINISH, to, distance / vehicle->speed,
                    is_free ? 0 : check_mileage(problem, (size_t)from, (size_t)to, distance),
                    is_visit && problem->service ? problem->service[to] : 0};
    verify(checker->host, isfinite(leg.travel_time), "a leg that does not exist");
    progress->distance += distance;
    progress->mileage += leg.mileage;
    progress->travel_time += leg.travel_time;

    take_break_if_any(checker, progress, from, &leg);
    const Event *event = take_event(checker, progress, leg);
    if (!is_visit)
        return;
    check_windows(checker, event);
    check_skill(checker, progress->number, to);
    check_lock(checker, progress, to);
    progress->visits++;
}

/* Returns the travel time. */
static double check_route(Checker *checker, const int *nodes, int count)
{
    Host *host = checker->host;
    const Vehicle *vehicle = &checker->problem->vehicles[nodes[0] / 2];
    Progress progress = {.number = nodes[0] / 2, .vehicle = vehicle, .last_rank = -1};
    verify(host, count - 2 >= checker->locks[progress.number], "a locked stop left out");
    if (count == 2)
        return 0;

    double departure =
        take_event(checker, &progress, (Expected){.kind = EVENT_START, .node = nodes[0]})->arrival;
    for (int i = 1; i < count; i++)
        take_leg(checker, &progress, nodes[i - 1], nodes[i]);
    double due_by = vehicle->break_window.close;
    bool is_excused = !vehicle->break_always && (progress.now <= due_by || departure >= due_by);
    verify(host, progress.has_rested || is_excused || isinf(due_by), "a missing break");
    verify(host, departure >= vehicle->shift.open && progress.now <= vehicle->shift.close,
           "a route outside its shift");
    verify(host,
           progress.now - departure <= vehicle->budget &&
               progress.busy <= vehicle->budget * (1 + 2 * BUSY_TOLERANCE),
           "a route over budget");
    verify(host, progress.distance <= vehicle->max_travel, "a route beyond its range");
    verify(host, progress.mileage <= vehicle->max_distance, "a route beyond its distance");
    verify(host, progress.visits <= vehicle->max_stops, "a route with too many stops");
    return progress.travel_time;
}

static void count_locks(Checker *checker, FleetClaim claim)
{
    const Problem *problem = checker->problem;
    for (int i = 0; i < claim.dropped_count; i++) {
        int site = claim.dropped[i];
        verify(checker->host,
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
                       .timetable = claim.timetable,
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
    verify(host, checker.next == checker.end, "a timetable of other routes");
    verify(host, fabs(collected - claim.prize) <= SUM_TOLERANCE * collected, "a wrong prize");
    verify(host, fabs(checker.cost - claim.timetable->cost) <= SUM_TOLERANCE * checker.cost,
           "a wrong total cost");
    double rounding = SUM_TOLERANCE * (collected + checker.cost) + checker.cost_rounding;
    verify(host, claim.bound >= collected - checker.cost - rounding, "a bound below the prize");
    host_release(host, mark);
    return travel_time;
}
