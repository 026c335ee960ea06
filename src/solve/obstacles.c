/*
 * Each site is tried with each vehicle, until one can serve it. A site that none can serve would
 * cost a thousand routes in a large fleet. So vehicles that are alike in time and range are tried
 * once, and most of the rest are ruled out by a lower bound, a batch of nearby ones at a time.
 */
#include "solve/obstacles.h"

#include <assert.h>

#include "base/sort.h"
#include "model/evaluate.h"
#include "model/features.h"
#include "model/restate.h"

/* The work of a look at a vehicle that needs no route to be evaluated. */
#define GLANCE_TICKS 6

/* Covers the rounding of a sum of a few legs and times. */
#define MARGIN 1e-9

#define BATCH_SIZE 24

/* A bound on the first axes is a bound on all of them. */
#define BOX_AXES 3

/* The most that any of some vehicles can do. The boxes hold their starts and their finishes. */
typedef struct {
    double low[2][BOX_AXES], high[2][BOX_AXES];
    Window shift;
    double speed, duration, range;
} Envelope;

typedef struct {
    Envelope envelope;
    int first_vehicle; /* the others follow through Obstacles.next_alike */
} Class;

struct Obstacles {
    Host *host;
    const Problem *problem;
    Problem on_time;  /* with no limit but those on time and range */
    Problem any_time; /* and with no windows */
    int axes;         /* of the boxes; 0 where coordinates bound no leg */

    Class *classes;
    int class_count;
    Envelope *batches; /* each of BATCH_SIZE classes */
    int *next_alike;

    unsigned char *known; /* a SkipReason for each node */
};

static Envelope envelope_of(const Obstacles *obstacles, int number)
{
    const Problem *problem = obstacles->problem;
    const Vehicle *vehicle = &problem->vehicles[number];
    Envelope envelope = {.shift = vehicle->shift,
                         .speed = vehicle->speed,
                         .duration = vehicle_max_duration(vehicle),
                         .range = fmin(vehicle->max_travel, vehicle->max_distance)};
    for (int end = START; end <= FINISH; end++) {
        bool anywhere = problem_is_free(problem, 2 * number + end);
        for (int axis = 0; axis < obstacles->axes; axis++) {
            double place = problem_point(problem, 2 * number + end)[axis];
            envelope.low[end][axis] = anywhere ? -INFINITY : place;
            envelope.high[end][axis] = anywhere ? INFINITY : place;
        }
    }
    return envelope;
}

static void widen(Envelope *envelope, const Envelope *other)
{
    for (int end = START; end <= FINISH; end++) {
        for (int axis = 0; axis < BOX_AXES; axis++) {
            envelope->low[end][axis] = fmin(envelope->low[end][axis], other->low[end][axis]);
            envelope->high[end][axis] = fmax(envelope->high[end][axis], other->high[end][axis]);
        }
    }
    envelope->shift.open = fmin(envelope->shift.open, other->shift.open);
    envelope->shift.close = fmax(envelope->shift.close, other->shift.close);
    envelope->speed = fmax(envelope->speed, other->speed);
    envelope->duration = fmax(envelope->duration, other->duration);
    envelope->range = fmax(envelope->range, other->range);
}

static void list_classes(Obstacles *obstacles)
{
    Host *host = obstacles->host;
    int vehicles = obstacles->problem->vehicle_count, count = 0;
    int *first_alike = problem_vehicle_classes(host, &obstacles->on_time);
    Keyed *order = HOST_NEW(host, Keyed, vehicles);
    for (int vehicle = 0; vehicle < vehicles; vehicle++) {
        int first = first_alike[vehicle];
        obstacles->next_alike[vehicle] =
            first == vehicle ? NO_VEHICLE : obstacles->next_alike[first];
        if (first == vehicle)
            order[count++] = (Keyed){envelope_of(obstacles, vehicle).low[START][0], vehicle};
        else
            obstacles->next_alike[first] = vehicle;
    }
    sort_keyed(host, order, (size_t)count);
    for (int i = 0; i < count; i++) {
        Envelope envelope = envelope_of(obstacles, order[i].item);
        obstacles->classes[i] = (Class){envelope, order[i].item};
        if (i % BATCH_SIZE == 0)
            obstacles->batches[i / BATCH_SIZE] = envelope;
        widen(&obstacles->batches[i / BATCH_SIZE], &envelope);
    }
    obstacles->class_count = count;
    host_free(host, order);
    host_free(host, first_alike);
}

Obstacles *obstacles_new(Host *host, const Problem *given)
{
    const Problem *problem = &restate(host, given, 0)->problem;
    const Features not_of_time = FEATURE_CAPACITY | FEATURE_MAX_STOPS | FEATURE_SKILLS |
                                 FEATURE_EARLIER_PLAN | FEATURE_PROFIT;
    bool has_chords = problem_is_metric(problem) && problem->space != SPACE_NETWORK;
    int vehicles = problem->vehicle_count;
    Obstacles *obstacles = HOST_NEW(host, Obstacles, 1);
    *obstacles = (Obstacles){host,
                             problem,
                             problem_keep_only(host, problem, ~not_of_time),
                             problem_keep_only(host, problem, ~not_of_time & ~FEATURE_WINDOWS),
                             .axes = has_chords ? (int)fmin(problem->dimensions, BOX_AXES) : 0,
                             .classes = HOST_NEW(host, Class, vehicles),
                             .batches = HOST_NEW(host, Envelope, vehicles / BATCH_SIZE + 1),
                             .next_alike = HOST_NEW(host, int, vehicles),
                             .known = HOST_NEW(host, unsigned char, problem->node_count)};
    list_classes(obstacles);
    return obstacles;
}

/* A site as the lower bounds see it. */
typedef struct {
    int node;
    const double *point;
    double service;
    Window hours; /* from its first opening to its last closing */
} Target;

static Target target_of(const Obstacles *obstacles, const Problem *problem, int site)
{
    Target target = {site, obstacles->axes ? problem_point(problem, site) : NULL,
                     problem_service(problem, site), (Window){-INFINITY, INFINITY}};
    if (!problem->window_span)
        return target;
    Span span = problem->window_span[site];
    target.hours = span.count == 0 ? (Window){INFINITY, -INFINITY}
                                   : (Window){problem->windows[span.first].open,
                                              problem->windows[span.first + span.count - 1].close};
    return target;
}

static double least_leg(const Obstacles *obstacles, const Envelope *envelope, int end,
                        const double *point)
{
    double sum = 0;
    for (int axis = 0; axis < obstacles->axes; axis++) {
        double below = envelope->low[end][axis] - point[axis];
        double above = point[axis] - envelope->high[end][axis];
        double outside = below > 0 ? below : above > 0 ? above : 0;
        sum += outside * outside;
    }
    double leg = sqrt(sum) - (obstacles->problem->space == SPACE_SPHEROID ? GEODESIC_SLACK : 0);
    return leg > 0 ? leg : 0;
}

static bool is_plainly_above(double amount, double limit)
{
    return amount - MARGIN * fabs(amount) > limit;
}

static bool rules_out(const Obstacles *obstacles, const Envelope *envelope, const Target *target)
{
    host_work(obstacles->host, 2 * GLANCE_TICKS);
    double there = least_leg(obstacles, envelope, START, target->point);
    double arrival = envelope->shift.open + there / envelope->speed;
    if (is_plainly_above(arrival, target->hours.close))
        return true;
    double back = least_leg(obstacles, envelope, FINISH, target->point);
    double rest = target->service + back / envelope->speed;
    return is_plainly_above(there + back, envelope->range) ||
           is_plainly_above(there / envelope->speed + rest, envelope->duration) ||
           is_plainly_above(target->hours.open + rest, envelope->shift.close);
}

static bool has_one_that_may_go(const Obstacles *obstacles, const Class *class, int site)
{
    const Problem *problem = obstacles->problem;
    for (int vehicle = class->first_vehicle; vehicle != NO_VEHICLE;
         vehicle = obstacles->next_alike[vehicle]) {
        host_work(obstacles->host, GLANCE_TICKS);
        if (problem_allows(problem, vehicle, site) && problem->vehicles[vehicle].max_stops > 0 &&
            problem_can_carry(problem, vehicle, site))
            return true;
    }
    return false;
}

/* Whether some vehicle has the time and the range for the site, in one of the relaxed problems. */
static bool is_in_time(const Obstacles *obstacles, const Problem *relaxed, int site, bool may_go)
{
    Target target = target_of(obstacles, relaxed, site);
    for (int i = 0; i < obstacles->class_count; i++) {
        if (i % BATCH_SIZE == 0 &&
            rules_out(obstacles, &obstacles->batches[i / BATCH_SIZE], &target)) {
            i += BATCH_SIZE - 1;
            continue;
        }
        const Class *class = &obstacles->classes[i];
        if ((may_go && !has_one_that_may_go(obstacles, class, site)) ||
            rules_out(obstacles, &class->envelope, &target))
            continue;
        const int nodes[] = {2 * class->first_vehicle + START, site,
                             2 * class->first_vehicle + FINISH};
        if (route_evaluate_quickly(obstacles->host, relaxed, (Route){nodes, 3}).valid)
            return true;
    }
    return false;
}

static bool is_too_heavy(const Obstacles *obstacles, int site)
{
    const Problem *problem = obstacles->problem;
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++) {
        host_work(obstacles->host, 2);
        if (problem_can_carry(problem, vehicle, site))
            return false;
    }
    return true;
}

static SkipReason find_obstacle(const Obstacles *obstacles, int site)
{
    const Problem *problem = obstacles->problem;
    if (problem->vehicle_count == 0)
        return SKIP_NO_VEHICLE;
    if (is_too_heavy(obstacles, site))
        return SKIP_TOO_HEAVY;
    if (is_in_time(obstacles, &obstacles->on_time, site, false))
        return is_in_time(obstacles, &obstacles->on_time, site, true) ? SKIP_NOT_CHOSEN
                                                                      : SKIP_NO_VEHICLE;
    return problem->window_span && is_in_time(obstacles, &obstacles->any_time, site, false)
               ? SKIP_CLOSED
               : SKIP_OUT_OF_REACH;
}

SkipReason obstacle_of(Obstacles *obstacles, int site)
{
    assert(site >= problem_first_site(obstacles->problem));
    if (obstacles->known[site] == SKIP_NONE)
        obstacles->known[site] = (unsigned char)find_obstacle(obstacles, site);
    return obstacles->known[site];
}
