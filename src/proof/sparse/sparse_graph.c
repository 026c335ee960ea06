#include "proof/sparse/sparse_graph.h"

#include <float.h>

#include "base/array.h"
#include "model/clock.h"
#include "model/fleet_limits.h"

/* A site looks at as many others as it takes for about this many to be open at one time. */
#define OPEN_NEIGHBOURS 16
#define MAX_NEIGHBOURS 96

/* A route remembers this many sites around the one that it is at. */
#define REMEMBERED 8
#define RECALL_BITS 32

/* The ways from the depots are measured only if that takes no longer than this. */
#define MAX_WAY_TICKS 2e8

/* What finding neighbours may cost in many dimensions; see legs_new. */
#define SCAN_TICKS 2e7

/* Each crew is labelled by itself, unless their shifts together last this many days. */
#define MAX_CREW_DAYS 3

static float rounded_down(double time)
{
    return time > FLT_MIN ? (float)fmin(time * (1 - FLT_EPSILON), FLT_MAX) : 0;
}

static bool is_open(const SparseSite *site)
{
    return site->hours.open <= site->hours.close;
}

static void form_crews(SparseGraph *graph)
{
    const Problem *problem = &graph->fleet->problem;
    Crew all = {{INFINITY, -INFINITY}, 0};
    double total_length = 0;
    for (int number = 0; number < problem->vehicle_count; number++) {
        Window shift = problem->vehicles[number].shift;
        if (problem->vehicles[number].max_stops == 0)
            continue;
        all = (Crew){{fmin(all.shift.open, shift.open), fmax(all.shift.close, shift.close)},
                     all.size + 1};
        Crew *crew = graph->crews;
        while (crew < graph->crews + graph->crew_count &&
               (crew->shift.open != shift.open || crew->shift.close != shift.close))
            crew++;
        if (crew == graph->crews + MAX_CREWS) {
            total_length = INFINITY;
            continue;
        }
        if (crew->size++ == 0) {
            graph->crews[graph->crew_count++].shift = shift;
            total_length += shift.close - shift.open;
        }
    }
    if (!(total_length < MAX_CREW_DAYS * (all.shift.close - all.shift.open))) {
        graph->crews[0] = all;
        graph->crew_count = 1;
    }
}

/* Sets each site's `before` and `after` to the least of any vehicle, or leaves them at 0. */
static void measure_ways(SparseGraph *graph, const Problem *bare)
{
    Host *host = graph->fleet->host;
    const Problem *problem = &graph->fleet->problem;
    int *first_alike = problem_vehicle_classes(host, problem);
    int classes = 0;
    for (int number = 0; number < problem->vehicle_count; number++)
        classes += first_alike[number] == number;
    double ticks = 40 + 2 * (double)problem_leg_ticks(problem) +
                   (problem_is_metric(problem) ? 0 : 4.0 * problem->node_count);
    if (ticks * classes * problem->node_count > MAX_WAY_TICKS)
        return;
    SparseSite *end = graph->sites + graph->site_count;
    for (SparseSite *site = graph->sites; site < end; site++)
        site->before = site->after = INFINITY;
    for (int number = 0; number < problem->vehicle_count; number++) {
        if (first_alike[number] != number)
            continue;
        HostMark mark = host_mark(host);
        Reach ways = unlocked_ways(graph->fleet, bare, number);
        double speed = problem->vehicles[number].speed;
        for (SparseSite *site = graph->sites; site < end; site++) {
            int index = site->node - problem_first_site(problem);
            if (index < 0 || !problem_allows(problem, number, site->node))
                continue;
            site->before = fmin(site->before, ways.before[index] / speed);
            site->after = fmin(site->after, ways.after[index] / speed);
        }
        host_work(host, 15 * (uint64_t)graph->site_count);
        host_release(host, mark);
    }
}

/* The instants at which a vehicle with this shift can start the site's service. */
static Window hours_in_shift(const SparseGraph *graph, const SparseSite *site, Window shift)
{
    const Problem *problem = &graph->fleet->problem;
    double open = -fleet_loosen(problem, -(shift.open + site->before)) - graph->margin;
    double close = fleet_loosen(problem, shift.close) + graph->margin - site->after - site->service;
    return (Window){clock_service_start(problem, site->node, open),
                    clock_latest_start(problem, site->node, close)};
}

/* Returns the share of the day for which a site is open, on average. */
static double set_hours(SparseGraph *graph)
{
    const Problem *problem = &graph->fleet->problem;
    Window shifts = graph->day = (Window){INFINITY, -INFINITY};
    for (const Crew *crew = graph->crews; crew < graph->crews + graph->crew_count; crew++)
        shifts =
            (Window){fmin(shifts.open, crew->shift.open), fmax(shifts.close, crew->shift.close)};
    double open_time = 0;
    double longest_ends = 0;
    for (SparseSite *site = graph->sites; site < graph->sites + graph->site_count; site++) {
        site->hours = (Window){INFINITY, -INFINITY};
        host_work(graph->fleet->host, 30);
        if (site->node < problem_first_site(problem) || isinf(site->before + site->after) ||
            isinf(shifts.open))
            continue;
        Window hours = hours_in_shift(graph, site, shifts);
        if (hours.open > hours.close || hours.open == INFINITY)
            continue;
        site->hours = hours;
        graph->day =
            (Window){fmin(graph->day.open, hours.open), fmax(graph->day.close, hours.close)};
        open_time += hours.close - hours.open;
        longest_ends = fmax(longest_ends, fmax(site->before, site->service + site->after));
    }

    double instants = fabs(graph->day.open) + fabs(graph->day.close);
    graph->margin += fleet_loosen(problem, instants) - instants;
    double length = graph->day.close - graph->day.open;
    for (int number = 0; number < problem->vehicle_count; number++) {
        double own = fleet_working_time(problem, &problem->vehicles[number], graph->margin);
        graph->working_time += fmax(0, fmin(own, length + 2 * longest_ends + graph->margin));
    }
    graph->working_time = fleet_loosen(problem, graph->working_time);
    return open_time / length / problem_site_count(problem);
}

/* Writes the nearest other slots, keyed by a lower bound on the distance in either direction. */
static int find_nearest(const Legs *legs, const Keyed *on_network, int slot, int wanted,
                        Keyed *nearest)
{
    int count = 0;
    if (on_network) {
        const Keyed *row = on_network + (size_t)slot * (size_t)wanted;
        for (; count < wanted && row[count].item >= 0; count++)
            nearest[count] = row[count];
        return count;
    }
    if (!legs->tree)
        return legs_nearest(legs, slot, wanted, nearest);
    int found = kdtree_nearest(legs->tree, legs_point(legs, slot), wanted + 1, nearest);
    for (int i = 0; i < found && count < wanted; i++)
        if (nearest[i].item != slot)
            nearest[count++] = (Keyed){problem_leg_lower_bound(legs->problem, sqrt(nearest[i].key)),
                                       nearest[i].item};
    return count;
}

static bool find_arcs(SparseGraph *graph, const Legs *legs, int wanted, double deadline)
{
    Host *host = graph->fleet->host;
    const Problem *problem = &graph->fleet->problem;
    double fastest = 0;
    for (int number = 0; number < problem->vehicle_count; number++)
        fastest = fmax(fastest, problem->vehicles[number].speed);
    Keyed *on_network = problem->space != SPACE_NETWORK
                            ? NULL
                            : hub_labels_nearest(host, problem->labels, problem->vertex, legs->node,
                                                 legs->count, wanted, EITHER_LABEL);
    for (int slot = 0, capacity = 0; slot < legs->count && host_now(host) < deadline; slot++) {
        SparseSite *site = &graph->sites[slot];
        if (!is_open(site))
            continue;
        Keyed nearest[MAX_NEIGHBOURS + 1];
        int count = find_nearest(legs, on_network, slot, wanted, nearest);
        site->far = rounded_down(count > 0 && count == wanted ? nearest[count - 1].key / fastest
                                                              : INFINITY);
        site->first_arc = graph->arc_count;
        ARRAY_RESERVE(host, graph->arcs, capacity, graph->arc_count + count);
        for (int i = 0; i < count; i++) {
            const SparseSite *from = &graph->sites[nearest[i].item];
            float travel = rounded_down(nearest[i].key / fastest);
            if (from->hours.open + from->service + travel <= site->hours.close + graph->margin &&
                is_open(from))
                graph->arcs[graph->arc_count++] = (SparseArc){nearest[i].item, travel, 0};
        }
        site->arc_count = graph->arc_count - site->first_arc;
        host_work(host, 20 * (uint64_t)count);
    }
    host_free(host, on_network);
    return host_now(host) < deadline;
}

/* A route can come back to a site only from one whose hours overlap with its own. */
static bool overlap(const SparseSite *a, const SparseSite *b)
{
    return a->hours.open <= b->hours.close && b->hours.open <= a->hours.close;
}

/* A site takes a bit that none of its nearest neighbours has. */
static void assign_bits(SparseGraph *graph)
{
    for (int slot = 0; slot < graph->site_count; slot++) {
        SparseSite *site = &graph->sites[slot];
        Recall unused = ~(Recall)0;
        for (int i = 0; i < site->arc_count; i++) {
            const SparseSite *other = &graph->sites[graph->arcs[site->first_arc + i].from];
            if (overlap(site, other) && unused & ~other->own)
                unused &= ~other->own;
        }
        int bit = slot % RECALL_BITS;
        while (!(unused >> bit & 1))
            bit = (bit + 1) % RECALL_BITS;
        site->own = (Recall)1 << bit;
        host_work(graph->fleet->host, 20 + 5 * (uint64_t)site->arc_count);
    }
}

/* A site's neighbourhood is the site itself and its nearest neighbours, with different bits. */
static int list_neighbourhood(const SparseGraph *graph, int slot, int *members)
{
    const SparseSite *site = &graph->sites[slot];
    Recall used = site->own;
    int count = 0;
    members[count++] = slot;
    for (int i = 0; i < site->arc_count && count <= REMEMBERED; i++) {
        int other = graph->arcs[site->first_arc + i].from;
        if (overlap(site, &graph->sites[other]) && !(used & graph->sites[other].own)) {
            used |= graph->sites[other].own;
            members[count++] = other;
        }
    }
    return count;
}

static void set_kept(SparseGraph *graph)
{
    Host *host = graph->fleet->host;
    size_t width = REMEMBERED + 1;
    int *members = HOST_NEW(host, int, width *(size_t)graph->site_count);
    int *counts = HOST_NEW(host, int, graph->site_count);
    Recall *bit_if_member = HOST_NEW(host, Recall, graph->site_count);
    for (int slot = 0; slot < graph->site_count; slot++)
        counts[slot] = list_neighbourhood(graph, slot, members + width * (size_t)slot);
    for (int slot = 0; slot < graph->site_count; slot++) {
        const SparseSite *site = &graph->sites[slot];
        const int *own = members + width * (size_t)slot;
        for (int i = 0; i < counts[slot]; i++)
            bit_if_member[own[i]] = graph->sites[own[i]].own;
        for (int i = 0; i < site->arc_count; i++) {
            SparseArc *arc = &graph->arcs[site->first_arc + i];
            for (int k = 0; k < counts[arc->from]; k++)
                arc->kept |= bit_if_member[members[width * (size_t)arc->from + (size_t)k]];
        }
        for (int i = 0; i < counts[slot]; i++)
            bit_if_member[own[i]] = 0;
        host_work(host, 100 + width * (uint64_t)site->arc_count);
    }
    host_free(host, bit_if_member);
    host_free(host, counts);
    host_free(host, members);
}

SparseGraph *sparse_graph_new(const Unlocked *fleet)
{
    Host *host = fleet->host;
    Problem *bare = HOST_NEW(host, Problem, 1);
    *bare = unlocked_bare(fleet);
    if (!legs_are_searchable(bare))
        return NULL;
    Legs legs = legs_new(host, bare, SCAN_TICKS);
    SparseGraph *graph = HOST_NEW(host, SparseGraph, 1);
    *graph = (SparseGraph){fleet, HOST_NEW(host, SparseSite, legs.count), legs.count, legs,
                           .margin = fleet->clock_margin};
    for (int slot = 0; slot < legs.count; slot++) {
        graph->sites[slot].node = legs.node[slot];
        graph->sites[slot].service = problem_service(&fleet->problem, legs.node[slot]);
    }
    form_crews(graph);
    measure_ways(graph, bare);
    graph->open_share = set_hours(graph);
    double length = graph->day.close - graph->day.open;
    return isnormal(length) && length > 0 ? graph : NULL;
}

bool sparse_graph_connect(SparseGraph *graph, double deadline)
{
    int wanted = (int)fmin(OPEN_NEIGHBOURS / graph->open_share, MAX_NEIGHBOURS);
    if (!find_arcs(graph, &graph->legs, wanted, deadline))
        return false;
    assign_bits(graph);
    set_kept(graph);
    return true;
}

Buckets sparse_graph_buckets(const SparseGraph *graph, const SparseSite *site, const Crew *crew,
                             double width)
{
    if (!is_open(site))
        return (Buckets){0, -1};
    Window hours = hours_in_shift(graph, site, crew->shift);
    hours = (Window){fmax(hours.open, site->hours.open), fmin(hours.close, site->hours.close)};
    if (hours.open > hours.close)
        return (Buckets){0, -1};
    return (Buckets){(int)((hours.open - graph->day.open) / width),
                     (int)((hours.close - graph->day.open) / width)};
}
