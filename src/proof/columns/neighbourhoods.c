#include "proof/columns/neighbourhoods.h"

#include <float.h>

#include "base/array.h"
#include "base/sort.h"

/* With fewer near arcs, quick pricing misses so many routes that exact pricing must run often. */
#define FIRST_ARCS 20

/* With no memory at first, the early columns are all cycles. With much, exact pricing is slow. */
#define FIRST_NEIGHBOURS 5

static double separation(const FleetGraph *graph, int a, int b)
{
    return fmin(fleet_graph_distances(graph, a)[b], fleet_graph_distances(graph, b)[a]);
}

/* A row takes the bit whose nearest holder is farthest away. */
static void assign_bits(Neighbourhoods *near)
{
    const FleetGraph *graph = near->graph;
    for (int site = 0, rows = 0; site < graph->site_count; site++) {
        if (graph->row[site] < rows)
            continue;
        double nearest[MEMORY_BITS];
        for (int bit = 0; bit < MEMORY_BITS; bit++)
            nearest[bit] = INFINITY;
        for (int other = 0; other < site; other++) {
            double *least = &nearest[near->bit[graph->row[other]]];
            *least = fmin(*least, fmin(separation(graph, site, other), DBL_MAX));
        }
        int best = 0;
        for (int bit = 1; bit < MEMORY_BITS; bit++)
            best = nearest[bit] > nearest[best] ? bit : best;
        near->bit[rows++] = best;
        host_work(graph->fleet->host, 8 * (uint64_t)site + 200);
    }
}

static void add_arc(Neighbourhoods *near, int from, int to)
{
    bool *is_near = &near->is_near[from * near->graph->site_count + to];
    Neighbourhood *own = &near->of[from];
    if (*is_near)
        return;
    ARRAY_RESERVE(near->graph->fleet->host, own->arcs, own->arc_capacity, own->arc_count + 1);
    own->arcs[own->arc_count++] =
        (Arc){.distance = fleet_graph_distances(near->graph, from)[to], .to = to};
    *is_near = near->is_stale = true;
}

static bool holds(const Neighbourhoods *near, int site, int row)
{
    return near->of[site].row_of_bit[near->bit[row]] == row;
}

static bool has_room(const Neighbourhoods *near, int site, int row, int size)
{
    return near->of[site].size < size && near->of[site].row_of_bit[near->bit[row]] < 0;
}

static void add_row(Neighbourhoods *near, int site, int row)
{
    near->of[site].size += !holds(near, site, row);
    near->of[site].row_of_bit[near->bit[row]] = row;
    near->is_stale = true;
}

/* Its distance, with the waiting that it cannot avoid; INFINITY if it is never in time. */
static double effort_of_arc(const FleetGraph *graph, int from, int to)
{
    double distance = fleet_graph_distances(graph, from)[to];
    for (const VehicleClass *vehicles = graph->classes;
         vehicles < graph->classes + graph->class_count; vehicles++) {
        for (int i = 0; i < vehicles->timeline_count; i++) {
            const Timeline *timeline = &vehicles->timelines[i];
            Slot tail = timeline->hours[from];
            Slot head = timeline->hours[to];
            int time = timeline->service[from] + timeline_travel(timeline, distance);
            if (tail.close < 0 || tail.open + time > head.close)
                continue;
            int wait = head.open - tail.close - time;
            return wait > 0 ? distance + wait / timeline->units_per_distance : distance;
        }
    }
    return INFINITY;
}

static void choose_first(Neighbourhoods *near, int site)
{
    const FleetGraph *graph = near->graph;
    Keyed ahead[FIRST_ARCS];
    Keyed behind[FIRST_ARCS / 2];
    Keyed around[FIRST_NEIGHBOURS];
    int ahead_count = 0;
    int behind_count = 0;
    int around_count = 0;
    for (int other = 0; other < graph->site_count; other++) {
        Keyed to = {effort_of_arc(graph, site, other), other};
        Keyed from = {effort_of_arc(graph, other, site), other};
        if (to.key < INFINITY)
            ahead_count = keep_least(ahead, ahead_count, FIRST_ARCS, to);
        if (from.key < INFINITY)
            behind_count = keep_least(behind, behind_count, FIRST_ARCS / 2, from);
        if (to.key + from.key < INFINITY)
            around_count = keep_least(around, around_count, FIRST_NEIGHBOURS,
                                      (Keyed){to.key + from.key, other});
    }
    host_work(graph->fleet->host, 25 * (uint64_t)graph->site_count * (uint64_t)graph->class_count);
    for (int i = 0; i < ahead_count; i++)
        add_arc(near, site, ahead[i].item);
    for (int i = 0; i < behind_count; i++)
        add_arc(near, behind[i].item, site);
    for (int i = 0; i < around_count; i++)
        if (has_room(near, site, graph->row[around[i].item], MEMORY_BITS))
            add_row(near, site, graph->row[around[i].item]);
}

Neighbourhoods *neighbourhoods_new(const FleetGraph *graph)
{
    Host *host = graph->fleet->host;
    Neighbourhoods *near = HOST_NEW(host, Neighbourhoods, 1);
    *near =
        (Neighbourhoods){.graph = graph,
                         .of = HOST_NEW(host, Neighbourhood, graph->site_count),
                         .bit = HOST_NEW(host, int, graph->fleet->row_count),
                         .is_near = HOST_NEW(host, bool, graph->site_count * graph->site_count)};
    assign_bits(near);
    for (int site = 0; site < graph->site_count; site++) {
        for (int bit = 0; bit < MEMORY_BITS; bit++)
            near->of[site].row_of_bit[bit] = -1;
        near->of[site].own = (Memory)1 << near->bit[graph->row[site]];
        add_row(near, site, graph->row[site]);
        choose_first(near, site);
    }
    return near;
}

void neighbourhoods_add_arcs(Neighbourhoods *near, const int *sites, int count)
{
    for (int i = 1; i < count; i++)
        add_arc(near, sites[i - 1], sites[i]);
}

/* The last visit before this one to its row, or -1. */
static int previous_visit(const Neighbourhoods *near, const int *sites, int position)
{
    int before = position - 1;
    while (before >= 0 && near->graph->row[sites[before]] != near->graph->row[sites[position]])
        before--;
    host_work(near->graph->fleet->host, (uint64_t)(position - before));
    return before;
}

bool neighbourhoods_find_cycle(const Neighbourhoods *near, const int *sites, int count)
{
    for (int end = 1; end < count; end++)
        if (previous_visit(near, sites, end) >= 0)
            return true;
    return false;
}

void neighbourhoods_forbid_cycles(Neighbourhoods *near, const int *sites, int count, int size)
{
    for (int end = 1; end < count; end++) {
        int row = near->graph->row[sites[end]];
        int start = previous_visit(near, sites, end);
        bool fits = start >= 0 && end - start <= size;
        for (int i = start + 1; fits && i < end; i++)
            fits = holds(near, sites[i], row) || has_room(near, sites[i], row, size);
        if (!fits)
            continue;
        for (int i = start + 1; i < end; i++)
            add_row(near, sites[i], row);
        neighbourhoods_add_arcs(near, sites + start, end - start + 1);
    }
}

static bool carries(const Neighbourhoods *near, int from, int to, int row)
{
    return holds(near, from, row) && near->is_near[from * near->graph->site_count + to];
}

bool neighbourhoods_admit(const Neighbourhoods *near, const int *sites, int count)
{
    for (int start = 0; start < count; start++) {
        int row = near->graph->row[sites[start]];
        for (int i = start + 1; i < count && carries(near, sites[i - 1], sites[i], row); i++)
            if (near->graph->row[sites[i]] == row)
                return false;
    }
    host_work(near->graph->fleet->host, 15 * (uint64_t)count);
    return true;
}

void neighbourhoods_refresh(Neighbourhoods *near)
{
    for (int site = 0; near->is_stale && site < near->graph->site_count; site++) {
        Neighbourhood *own = &near->of[site];
        int rows[MEMORY_BITS];
        int count = 0;
        for (int bit = 0; bit < MEMORY_BITS; bit++)
            if (own->row_of_bit[bit] >= 0)
                rows[count++] = own->row_of_bit[bit];
        for (int number = 0; number < own->arc_count; number++) {
            Arc *arc = &own->arcs[number];
            arc->barring = holds(near, site, near->graph->row[arc->to]) ? near->of[arc->to].own : 0;
            arc->kept = 0;
            for (int i = 0; i < count; i++)
                arc->kept |= (Memory)holds(near, arc->to, rows[i]) << near->bit[rows[i]];
        }
        host_work(near->graph->fleet->host, 100 + 2 * (uint64_t)(count * own->arc_count));
    }
    near->is_stale = false;
}
