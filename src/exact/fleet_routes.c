/*
 * Held and Karp's recurrence over (visited set, last site), with a list of labels in each state.
 *
 * A label has chosen a window for each visit, and a place for the break if it has had one. Its
 * route, if it departs at t <= latest, is then done at max(t + busy, ready), so it lasts at least
 * max(busy, ready - latest). A label is dropped if another of its state is no worse in any of these
 * or in distance. All labels of (S + j, j) come from S, so they are compared when S is extended.
 *
 * Limits are loosened by the margin for rounding, so that no route that the evaluator accepts is
 * lost. Where it refuses the best label after all, every order of that one subset is put to it.
 */
#include "exact/fleet_routes.h"

#include "base/array.h"
#include "model/evaluate.h"
#include "model/fleet_limits.h"

/* About 50 MB. */
#define MAX_LABELS (1 << 20)

#define EXTENSION_TICKS 22
#define COMPARISON_TICKS 5

/* The start's index among the sites; the first label is no label. */
#define AT_START MAX_EXACT_FLEET_SITES
#define NO_LABEL 0

typedef struct {
    double distance, busy, ready, latest;
    int parent, next; /* the label before it on its route, and the next with its set */
    int last;
    bool rested; /* it needs no break, or no other */
} Label;

struct RouteFinder {
    Host *host;
    const Problem *problem;
    double deadline, clock_margin;
    int count;
    SiteSet rivals[MAX_EXACT_FLEET_SITES];
    double legs[AT_START + 1][MAX_EXACT_FLEET_SITES];

    /* Of the present vehicle. */
    int number;
    const Vehicle *vehicle;
    double last_leg[AT_START + 1], way_home[AT_START + 1];
    double max_travel, budget;
    bool keeps_dominated;

    int *first_label; /* of each set */
    Label *labels;
    int label_count, label_capacity;
};

static int site_at(const RouteFinder *finder, int index)
{
    return problem_first_site(finder->problem) + index;
}

RouteFinder *route_finder_new(Host *host, const Problem *problem, double deadline)
{
    RouteFinder *finder = HOST_NEW(host, RouteFinder, 1);
    *finder = (RouteFinder){.host = host,
                            .problem = problem,
                            .deadline = deadline,
                            .clock_margin = fleet_clock_margin(host, problem),
                            .count = problem_site_count(problem)};
    finder->first_label = HOST_NEW(host, int, 1U << finder->count);
    for (int i = 0; i < finder->count; i++) {
        int group = problem_group(problem, site_at(finder, i));
        for (int j = 0; j < finder->count; j++) {
            finder->legs[i][j] = problem_distance(problem, site_at(finder, i), site_at(finder, j));
            if (i == j ||
                (group != NO_GROUP && group == problem_group(problem, site_at(finder, j))))
                finder->rivals[i] |= 1U << j;
            host_work(host, problem_leg_ticks(problem));
        }
    }
    return finder;
}

SiteSet route_finder_rivals(const RouteFinder *finder, int index)
{
    return finder->rivals[index];
}

static void choose_vehicle(RouteFinder *finder, int number)
{
    const Problem *problem = finder->problem;
    const Vehicle *vehicle = finder->vehicle = &problem->vehicles[number];
    finder->number = number;
    finder->max_travel = fleet_loosen(problem, vehicle->max_travel);
    finder->budget = vehicle->budget < vehicle->shift.close - vehicle->shift.open
                         ? fleet_loosen(problem, vehicle->budget) + finder->clock_margin
                         : INFINITY;
    for (int i = 0; i < finder->count; i++) {
        finder->legs[AT_START][i] =
            problem_distance(problem, 2 * number + START, site_at(finder, i));
        finder->way_home[i] = finder->last_leg[i] =
            problem_distance(problem, site_at(finder, i), 2 * number + FINISH);
        host_work(finder->host,
                  2 * problem_leg_ticks(problem) + (uint64_t)(finder->count * finder->count));
    }
    /* In a matrix the way by other sites may be shorter. */
    for (int round = 1; round < finder->count; round++)
        for (int i = 0; i < finder->count; i++)
            for (int j = 0; j < finder->count; j++)
                finder->way_home[i] =
                    fmin(finder->way_home[i], finder->legs[i][j] + finder->way_home[j]);
}

static bool is_in_time(const RouteFinder *finder, double instant, double limit)
{
    return instant <= fleet_loosen(finder->problem, limit) + finder->clock_margin;
}

/* Whether the route could end after this much more distance. */
static bool could_end(const RouteFinder *finder, const Label *label, double distance)
{
    const Vehicle *vehicle = finder->vehicle;
    double travel = distance / vehicle->speed;
    return travel < INFINITY && label->distance + distance <= finder->max_travel &&
           is_in_time(finder, label->ready + travel, vehicle->shift.close) &&
           label->busy + travel <= finder->budget &&
           label->ready + travel - label->latest <= finder->budget;
}

/* Travels, and then does something that starts within the window. */
static bool pass(const RouteFinder *finder, Label *label, double travel, Window window,
                 double length)
{
    double arrival = label->ready + travel;
    if (!is_in_time(finder, arrival, window.close))
        return false;
    if (finder->budget < INFINITY) {
        double latest = window.close - label->busy - travel;
        label->latest = latest < label->latest ? latest : label->latest;
        label->busy += travel + length;
    }
    label->ready = (arrival > window.open ? arrival : window.open) + length;
    return true;
}

static bool dominates(const Label *a, const Label *b)
{
    return a->distance <= b->distance && a->ready <= b->ready && a->busy <= b->busy &&
           a->latest >= b->latest && a->rested >= b->rested;
}

/* The labels from `first` on are those of its state. */
static void keep(RouteFinder *finder, int first, Label label)
{
    if (!could_end(finder, &label, finder->way_home[label.last]) ||
        (!label.rested && !is_in_time(finder, label.ready, finder->vehicle->break_window.close)))
        return;
    for (int i = first; i < finder->label_count && !finder->keeps_dominated;) {
        host_work(finder->host, COMPARISON_TICKS);
        if (dominates(&finder->labels[i], &label))
            return;
        if (dominates(&label, &finder->labels[i]))
            finder->labels[i] = finder->labels[--finder->label_count];
        else
            i++;
    }
    ARRAY_RESERVE(finder->host, finder->labels, finder->label_capacity, finder->label_count + 1);
    finder->labels[finder->label_count++] = label;
}

static void keep_with_and_without_break(RouteFinder *finder, int first, Label label)
{
    const Vehicle *vehicle = finder->vehicle;
    keep(finder, first, label);
    if (label.rested || !pass(finder, &label, 0, vehicle->break_window, vehicle->break_length))
        return;
    label.rested = true;
    keep(finder, first, label);
}

static void file_labels(RouteFinder *finder, int first, SiteSet set)
{
    for (int i = first; i < finder->label_count; i++) {
        finder->labels[i].next = finder->first_label[set];
        finder->first_label[set] = i;
    }
}

static void start_labels(RouteFinder *finder)
{
    const Vehicle *vehicle = finder->vehicle;
    int first = finder->label_count = NO_LABEL + 1;
    Label label = {.ready = vehicle->shift.open,
                   .latest = INFINITY,
                   .last = AT_START,
                   .rested = !vehicle_has_break(vehicle)};
    keep_with_and_without_break(finder, first, label);
    if (!label.rested) {
        label.ready = fmax(label.ready, vehicle->break_window.close);
        label.rested = true;
        keep(finder, first, label);
    }
    file_labels(finder, first, 0);
}

static void extend_to(RouteFinder *finder, SiteSet set, int index)
{
    static const Window always = {-INFINITY, INFINITY};
    const Problem *problem = finder->problem;
    int site = site_at(finder, index);
    Span span = problem->window_span ? problem->window_span[site] : (Span){0, 1};
    const Window *windows = problem->window_span ? problem->windows + span.first : &always;
    int first = finder->label_count;
    for (int parent = finder->first_label[set]; parent; parent = finder->labels[parent].next) {
        double leg = finder->legs[finder->labels[parent].last][index];
        for (int i = 0; i < span.count && finder->label_count < MAX_LABELS; i++) {
            Label label = finder->labels[parent];
            host_work(finder->host, EXTENSION_TICKS);
            if (!pass(finder, &label, leg / finder->vehicle->speed, windows[i],
                      problem_service(problem, site)))
                continue;
            label.distance += leg;
            label.parent = parent;
            label.last = index;
            keep_with_and_without_break(finder, first, label);

            /* A later window serves only to depart later. */
            if (finder->budget == INFINITY && !finder->keeps_dominated)
                break;
        }
    }
    file_labels(finder, first, set | 1U << index);
}

static void extend(RouteFinder *finder, SiteSet set, SiteSet allowed)
{
    const Problem *problem = finder->problem;
    const Vehicle *vehicle = finder->vehicle;
    int visits = __builtin_popcount(set);
    double room = fleet_loosen(problem, vehicle->capacity[0]);
    for (int i = 0; i < finder->count; i++)
        room -= set >> i & 1 ? problem_demand(problem, site_at(finder, i), 0) : 0;
    host_work(finder->host, 4 * (uint64_t)finder->count);

    for (int i = 0; i < finder->count && visits < vehicle->max_stops; i++) {
        int site = site_at(finder, i);
        if (!(allowed >> i & 1) || finder->rivals[i] & set ||
            problem_demand(problem, site, 0) > room ||
            !problem_allows(problem, finder->number, site))
            continue;
        if (visits >= vehicle->locked_count || (problem->planned[site].vehicle == finder->number &&
                                                problem->planned[site].rank == visits))
            extend_to(finder, set, i);
    }
}

/* The subsets of `allowed` in rising order, and then 0 again. */
static SiteSet next_subset(SiteSet set, SiteSet allowed)
{
    return (set - allowed) & allowed;
}

static bool make_labels(RouteFinder *finder, SiteSet allowed)
{
    SiteSet set = 0;
    do
        finder->first_label[set] = NO_LABEL;
    while ((set = next_subset(set, allowed)));
    host_work(finder->host, 2ULL << __builtin_popcount(allowed));

    start_labels(finder);
    do {
        if (finder->first_label[set])
            extend(finder, set, allowed);
        if (finder->label_count >= MAX_LABELS || host_now(finder->host) > finder->deadline)
            return false;
    } while ((set = next_subset(set, allowed)));
    return true;
}

/* Of the whole route, if the label may end here. */
static double travel_time(const RouteFinder *finder, const Label *label)
{
    const Vehicle *vehicle = finder->vehicle;
    double leg = finder->last_leg[label->last];
    host_work(finder->host, EXTENSION_TICKS);
    bool may_end = could_end(finder, label, leg) &&
                   (label->rested || is_in_time(finder, label->ready + leg / vehicle->speed,
                                                vehicle->break_window.close));
    return may_end ? (label->distance + leg) / vehicle->speed : INFINITY;
}

static double least_travel(const RouteFinder *finder, SiteSet set)
{
    if (__builtin_popcount(set) < finder->vehicle->locked_count)
        return INFINITY;
    double least = set ? INFINITY : 0;
    for (int i = finder->first_label[set]; set && i; i = finder->labels[i].next)
        least = fmin(least, travel_time(finder, &finder->labels[i]));
    return least;
}

bool route_finder_tabulate(RouteFinder *finder, int vehicle, double *travel)
{
    SiteSet all = (1U << finder->count) - 1;
    choose_vehicle(finder, vehicle);
    if (!make_labels(finder, all))
        return false;
    for (SiteSet set = 0; set <= all; set++)
        travel[set] = least_travel(finder, set);
    return true;
}

static Route write_route(const RouteFinder *finder, int label, int visits, int *nodes)
{
    nodes[0] = 2 * finder->number + START;
    nodes[visits + 1] = 2 * finder->number + FINISH;
    for (int i = visits; i > 0; i--, label = finder->labels[label].parent)
        nodes[i] = site_at(finder, finder->labels[label].last);
    return (Route){nodes, visits + 2};
}

/* Writes the shortest of the set's routes that the evaluator accepts, and returns its travel. */
static double write_valid_route(const RouteFinder *finder, SiteSet set, int *nodes)
{
    int visits = __builtin_popcount(set);
    double least = set ? INFINITY : 0;
    int best = NO_LABEL;
    for (int i = finder->first_label[set]; set && i; i = finder->labels[i].next) {
        double travel = travel_time(finder, &finder->labels[i]);
        if (travel < least && route_evaluate_quickly(finder->host, finder->problem,
                                                     write_route(finder, i, visits, nodes))
                                  .valid) {
            least = travel;
            best = i;
        }
    }
    if (least < INFINITY)
        write_route(finder, best, visits, nodes);
    return least;
}

bool route_finder_append(RouteFinder *finder, int vehicle, SiteSet sites, Solution *solution,
                         double *travel)
{
    int *nodes = solution->nodes + solution->count;
    solution->count += __builtin_popcount(sites) + 2;
    choose_vehicle(finder, vehicle);
    if (!make_labels(finder, sites))
        return false;
    *travel = write_valid_route(finder, sites, nodes);
    if (*travel <= least_travel(finder, sites))
        return true;

    finder->keeps_dominated = true;
    bool finished = make_labels(finder, sites);
    finder->keeps_dominated = false;
    if (finished)
        *travel = write_valid_route(finder, sites, nodes);
    return finished;
}
