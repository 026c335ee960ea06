/*
 * Once each visit's window and the break's place are chosen, a route that departs at t is done at
 * max(t + busy, ready), for t up to `latest`. So all choices are carried along as such triples.
 */
#include "fleet_brute_force.h"

#include <assert.h>
#include <float.h>

#define MAX_CHOICES 2048
#define MAX_SITES 16

typedef struct {
    double busy, ready, latest;
    bool has_rested;
} Choice;

typedef struct {
    Choice *choices;
    int count, last, visits;
    double distance, load;
} Prefix;

typedef struct {
    const Problem *problem;
    int number;
    const Vehicle *vehicle;
    double hair, instant_hair; /* relative, and absolute */
    double *least_travel;      /* for each subset of sites */

} Trial;

static bool is_whole(double number)
{
    return isinf(number) || (number * 2 == floor(number * 2) && fabs(number) < 1e14);
}

static bool has_whole_numbers(const Problem *problem, const Vehicle *vehicle)
{
    bool whole = (vehicle->speed == 1 || vehicle->speed == 2 || vehicle->speed == 0.5) &&
                 is_whole(vehicle->shift.open) && is_whole(vehicle->break_window.open) &&
                 is_whole(vehicle->break_window.close) && is_whole(vehicle->break_length) &&
                 is_whole(vehicle->budget) && is_whole(vehicle->shift.close);
    for (int node = 0; whole && node < problem->node_count; node++) {
        whole =
            is_whole(problem_service(problem, node)) && is_whole(problem_demand(problem, node, 0));
        for (int other = 0; whole && other < problem->node_count; other++)
            whole = is_whole(problem_distance(problem, node, other));
        Span span = problem->window_span ? problem->window_span[node] : (Span){0, 0};
        for (int i = span.first; whole && i < span.first + span.count; i++)
            whole = is_whole(problem->windows[i].open) && is_whole(problem->windows[i].close);
    }
    return whole;
}

static Trial trial_new(const Problem *problem, int number, Certainty certainty)
{
    const Vehicle *vehicle = &problem->vehicles[number];
    double hair = has_whole_numbers(problem, vehicle) ? 0 : certainty * 64 * DBL_EPSILON;
    return (Trial){problem, number, vehicle, hair, hair * fabs(vehicle->shift.open), NULL};
}

static bool is_within(const Trial *trial, double amount, double limit)
{
    return amount < INFINITY && amount - trial->hair * amount <= limit;
}

static bool is_in_time(const Trial *trial, double instant, double limit)
{
    return instant < INFINITY &&
           instant - trial->hair * fabs(instant) - trial->instant_hair <= limit;
}

/* Travels, starts something within the window, and finishes it. */
static bool pass(const Trial *trial, Choice *choice, double travel, Window window, double length)
{
    if (!is_in_time(trial, choice->ready + travel, window.close))
        return false;
    choice->latest = fmin(choice->latest, window.close - choice->busy - travel);
    choice->ready = fmax(choice->ready + travel, window.open) + length;
    choice->busy += travel + length;
    return true;
}

static void add_rested_choices(const Trial *trial, Prefix *prefix)
{
    const Vehicle *vehicle = trial->vehicle;
    for (int i = 0, count = prefix->count; i < count && vehicle_has_break(vehicle); i++) {
        Choice choice = prefix->choices[i];
        if (choice.has_rested ||
            !pass(trial, &choice, 0, vehicle->break_window, vehicle->break_length))
            continue;
        choice.has_rested = true;
        assert(prefix->count < MAX_CHOICES);
        prefix->choices[prefix->count++] = choice;
    }
}

static Prefix begin(const Trial *trial, Choice *room)
{
    room[0] = (Choice){0, trial->vehicle->shift.open, INFINITY, false};
    Prefix prefix = {.choices = room, .count = 1, .last = 2 * trial->number};
    add_rested_choices(trial, &prefix);
    return prefix;
}

/* The result has no choices if it breaks a rule. */
static Prefix append(const Trial *trial, Prefix from, int site, Choice *room)
{
    static const Window always = {-INFINITY, INFINITY};
    const Problem *problem = trial->problem;
    double leg = problem_distance(problem, from.last, site);
    Prefix to = {room,
                 0,
                 site,
                 from.visits + 1,
                 from.distance + leg,
                 from.load + problem_demand(problem, site, 0)};
    if (!problem_allows(problem, trial->number, site) || to.visits > trial->vehicle->max_stops ||
        !is_within(trial, to.load, trial->vehicle->capacity[0]))
        return to;
    if (from.visits < trial->vehicle->locked_count &&
        (problem->planned[site].vehicle != trial->number ||
         problem->planned[site].rank != from.visits))
        return to;

    Span span = problem->window_span ? problem->window_span[site] : (Span){0, 1};
    const Window *windows = problem->window_span ? problem->windows + span.first : &always;
    for (int i = 0; i < from.count * span.count; i++) {
        assert(to.count < MAX_CHOICES);
        room[to.count] = from.choices[i / span.count];
        to.count += pass(trial, &room[to.count], leg / trial->vehicle->speed,
                         windows[i % span.count], problem_service(problem, site));
    }
    add_rested_choices(trial, &to);
    return to;
}

static void try_hours(const Trial *trial, Choice choice, double travel, Window hours,
                      BestSchedule *best)
{
    if (!pass(trial, &choice, travel, (Window){-INFINITY, hours.close}, 0) ||
        (hours.open > trial->vehicle->shift.open && !is_in_time(trial, hours.open, choice.latest)))
        return;
    double departure = fmax(hours.open, fmin(choice.ready - choice.busy, choice.latest));
    double duration = fmax(choice.busy, choice.ready - departure);
    double hair = trial->hair * (fabs(departure) + duration) + trial->instant_hair;
    if (duration - hair > trial->vehicle->budget)
        return;
    if (!best->valid || duration < best->duration - fabs(hair) ||
        (duration <= best->duration + fabs(hair) && departure < best->departure))
        *best = (BestSchedule){true, duration, departure};
}

static BestSchedule finish(const Trial *trial, Prefix prefix, double *distance)
{
    const Vehicle *vehicle = trial->vehicle;
    double leg = problem_distance(trial->problem, prefix.last, 2 * trial->number + 1);
    double travel = leg / vehicle->speed;
    *distance = prefix.distance + leg;
    BestSchedule best = {0};
    if (prefix.visits < vehicle->locked_count || !is_within(trial, *distance, vehicle->max_travel))
        return best;
    Window shift = vehicle->shift;
    double due_by = vehicle->break_window.close;
    for (const Choice *choice = prefix.choices; choice < prefix.choices + prefix.count; choice++) {
        double close = choice->has_rested ? shift.close : fmin(shift.close, due_by);
        try_hours(trial, *choice, travel, (Window){shift.open, close}, &best);
        if (!choice->has_rested && vehicle_has_break(vehicle))
            try_hours(trial, *choice, travel, (Window){fmax(shift.open, due_by), shift.close},
                      &best);
    }
    return best;
}

BestSchedule brute_force_schedule(const Problem *problem, Route route, Certainty certainty)
{
    static Choice room[2][MAX_CHOICES];
    Trial trial = trial_new(problem, route_vehicle(route), certainty);
    Prefix prefix = begin(&trial, room[0]);
    for (int i = 1; i < route.count - 1; i++)
        prefix = append(&trial, prefix, route.nodes[i], room[i % 2]);
    double distance = 0;
    return finish(&trial, prefix, &distance);
}

static void try_orders(const Trial *trial, Prefix prefix, unsigned visited)
{
    double distance = 0;
    if (visited && finish(trial, prefix, &distance).valid)
        trial->least_travel[visited] =
            fmin(trial->least_travel[visited], distance / trial->vehicle->speed);
    for (int i = 0; i < problem_site_count(trial->problem); i++) {
        if (visited >> i & 1)
            continue;
        Prefix longer = append(trial, prefix, problem_first_site(trial->problem) + i,
                               prefix.choices + prefix.count);
        if (longer.count > 0)
            try_orders(trial, longer, visited | 1U << i);
    }
}

static bool serves_rightly(const Problem *problem, unsigned visited)
{
    int first = problem_first_site(problem);
    for (int site = first; site < problem->node_count; site++) {
        int served = 0;
        for (int other = first; other < problem->node_count; other++)
            served +=
                (visited >> (other - first) & 1) &&
                (other == site || (problem_group(problem, site) != NO_GROUP &&
                                   problem_group(problem, site) == problem_group(problem, other)));
        if (served > 1 || (served == 0 && problem_requires(problem, site)))
            return false;
    }
    return true;
}

/* The least travel with which the whole fleet visits each subset. */
static double *travel_of_subsets(Host *host, const Problem *problem, Certainty certainty)
{
    unsigned subsets = 1U << problem_site_count(problem);
    double *fleet = HOST_NEW(host, double, subsets);
    double *own = HOST_NEW(host, double, subsets);
    Choice *stack = HOST_NEW(host, Choice, MAX_CHOICES * (problem_site_count(problem) + 1));
    for (unsigned set = 1; set < subsets; set++)
        fleet[set] = INFINITY;
    for (int number = 0; number < problem->vehicle_count; number++) {
        Trial trial = trial_new(problem, number, certainty);
        trial.least_travel = own;
        for (unsigned set = 0; set < subsets; set++)
            own[set] = set == 0 && trial.vehicle->locked_count == 0 ? 0 : INFINITY;
        try_orders(&trial, begin(&trial, stack), 0);
        for (unsigned set = subsets; set-- > 0;) {
            double least = fleet[set] + own[0];
            for (unsigned part = set; part; part = (part - 1) & set)
                least = fmin(least, fleet[set ^ part] + own[part]);
            fleet[set] = least;
        }
    }
    return fleet;
}

Optimum fleet_brute_force(Host *host, const Problem *problem, Certainty certainty)
{
    int sites = problem_site_count(problem);
    assert(sites <= MAX_SITES);
    HostMark mark = host_mark(host);
    const double *travel = travel_of_subsets(host, problem, certainty);
    Optimum best = {0};
    for (unsigned set = 0; set < 1U << sites; set++) {
        if (isinf(travel[set]) || !serves_rightly(problem, set))
            continue;
        long double sum = 0;
        for (int i = 0; i < sites; i++)
            sum += set >> i & 1 ? problem->prize[problem_first_site(problem) + i] : 0;
        double prize = (double)sum;
        if (!best.found || prize > best.prize || (prize == best.prize && travel[set] < best.length))
            best = (Optimum){true, prize, travel[set]};
    }
    host_release(host, mark);
    return best;
}
