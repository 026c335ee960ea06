#include "network/draw.h"

#include <assert.h>
#include <string.h>

#include "base/array.h"
#include "network/check_path.h"

/* Two sums of one path's costs, taken in other orders, differ by less than this share. */
#define SUM_TOLERANCE 1e-9

Drawing drawing_new(const StreetGraph *graph)
{
    Dijkstra search = dijkstra_new(graph->network->host, graph->digraphs->vertex_count);
    if (graph->lengths)
        dijkstra_add_lengths(&search, graph->digraphs->vertex_count);
    return (Drawing){.graph = graph, .search = search};
}

static void append_point(Drawing *drawing, const double *point)
{
    size_t dimensions = (size_t)drawing->graph->network->dimensions;
    size_t used = (size_t)drawing->point_count * dimensions;
    ARRAY_RESERVE(drawing->graph->network->host, drawing->points, drawing->number_capacity,
                  used + dimensions);
    memcpy(drawing->points + used, point, dimensions * sizeof(double));
    drawing->point_count++;
}

static void copy_last_point(const Drawing *drawing, double *point)
{
    size_t dimensions = (size_t)drawing->graph->network->dimensions;
    memcpy(point, drawing->points + (size_t)(drawing->point_count - 1) * dimensions,
           dimensions * sizeof(double));
}

static void add_point(Drawing *drawing, const double *point)
{
    double last[3];
    copy_last_point(drawing, last);
    bool moves = false;
    for (int axis = 0; axis < drawing->graph->network->dimensions; axis++)
        moves |= point[axis] != last[axis];
    if (moves)
        append_point(drawing, point);
    host_work(drawing->graph->network->host, 20);
}

static void begin_at(Drawing *drawing, const double *point)
{
    drawing->point_count = drawing->edge_count = 0;
    drawing->length = 0;
    append_point(drawing, point);
}

void drawing_begin(Drawing *drawing, int node)
{
    begin_at(drawing, drawing->graph->places[node].point);
}

void drawing_add_place(Drawing *drawing, int node)
{
    add_point(drawing, drawing->graph->places[node].point);
}

static void list_edge(Drawing *drawing, int arc, bool from_junction)
{
    const Network *network = drawing->graph->network;
    int64_t id = arc_id(network, arc);
    if (drawing->edge_count == 0 || id != drawing->edge_ids[drawing->edge_count - 1] ||
        (from_junction && (!network->was_noded || arc == (drawing->last_arc ^ 1)))) {
        ARRAY_RESERVE(network->host, drawing->edge_ids, drawing->edge_capacity,
                      (size_t)drawing->edge_count + 1);
        drawing->edge_ids[drawing->edge_count++] = id;
    }
    drawing->last_arc = arc;
}

/* Draws an arc of the network between two places, by their order on the edge. NULL is its end. */
static void add_stretch(Drawing *drawing, int arc, const Place *const *ends)
{
    const Network *network = drawing->graph->network;
    const Edge *edge = &network->edges[arc / 2];
    int direction = arc % 2;
    list_edge(drawing, arc, !ends[direction]);
    drawing->length += amount_between(edge_length(network, arc / 2), ends[0] ? ends[0]->share : 0,
                                      ends[1] ? ends[1]->share : 1);

    /* These are the line's own points. The place that the stretch leaves is drawn already. */
    int low = ends[0] ? ends[0]->segment + 1 : 0;
    int high = ends[1] ? ends[1]->segment : edge->point_count - 1;
    for (int i = low; i <= high; i++)
        add_point(drawing, edge_point(edge, direction == FORWARD ? i : low + high - i));
    if (ends[!direction])
        add_point(drawing, ends[!direction]->point);
}

/* Draws a part between two shares of its length, which are counted in the direction of travel. */
static void add_part(Drawing *drawing, const EdgePart *part, int direction, double begin,
                     double end)
{
    const StreetGraph *graph = drawing->graph;
    const Network *network = graph->network;
    double low = part_share(graph, part, 0);
    double high = part_share(graph, part, 1);
    double shares[2] = {direction == FORWARD ? begin : 1 - end,
                        direction == FORWARD ? end : 1 - begin};
    Place inner[2];
    const Place *ends[2];
    for (int side = 0; side < 2; side++) {
        ends[side] = part->nodes[side] == EDGE_END ? NULL : &graph->places[part->nodes[side]];
        if (shares[side] == side)
            continue;
        inner[side] = line_place_at(network->host, network->spheroid, &network->edges[part->edge],
                                    fmin(low + shares[side] * (high - low), high));
        ends[side] = &inner[side];
    }
    add_stretch(drawing, 2 * part->edge + direction, ends);
}

double drawing_add_arcs(Drawing *drawing)
{
    const StreetGraph *graph = drawing->graph;
    for (const int *arc = drawing->arcs; arc < drawing->arcs + drawing->arc_count; arc++)
        if (graph->parts[*arc / 2].edge != NO_EDGE)
            add_part(drawing, &graph->parts[*arc / 2], *arc % 2, 0, 1);
    return check_path(graph, drawing->arcs, drawing->arc_count);
}

/* Writes to `arcs` the path that the search has found to a vertex. */
static void trace_path(Drawing *drawing, int last)
{
    const StreetGraph *graph = drawing->graph;
    const int *via = drawing->search.via;
    int count = 0;
    for (int arc = via[last]; arc >= 0; arc = via[graph->pairs[arc / 2].ends[arc % 2]]) {
        count++;
        host_work(graph->network->host, 20);
    }
    ARRAY_RESERVE(graph->network->host, drawing->arcs, drawing->arc_capacity, (size_t)count + 1);
    drawing->arc_count = count;
    for (int arc = via[last]; arc >= 0; arc = via[graph->pairs[arc / 2].ends[arc % 2]])
        drawing->arcs[--count] = arc;
}

double drawing_add_leg(Drawing *drawing, int from, int to)
{
    const StreetGraph *graph = drawing->graph;
    double cost = dijkstra_between(&drawing->search, &graph->digraphs[OUTWARD], graph->vertex[from],
                                   graph->arrival[to]);
    if (isinf(cost))
        return cost;
    trace_path(drawing, graph->arrival[to]);
    double checked = drawing_add_arcs(drawing);
    if (!(fabs(checked - cost) <= SUM_TOLERANCE * cost + 2 * graph->cost_step * drawing->arc_count))
        host_fail(graph->network->host, FAULT_CHECK,
                  "the result failed its check: a leg that costs %.17g by the rules, not %.17g",
                  checked, cost);
    drawing_add_place(drawing, to);
    return cost;
}

/*
 * Draws the last leg between two costs from its start. The cost of a turn is spent at its junction.
 * What costs nothing belongs to the later of two parts that meet at it.
 */
static void add_between(Drawing *drawing, double begin, double end)
{
    const StreetGraph *graph = drawing->graph;
    double after = 0;
    for (const int *arc = drawing->arcs; arc < drawing->arcs + drawing->arc_count; arc++) {
        const EdgePart *part = &graph->parts[*arc / 2];
        host_work(graph->network->host, 10);
        if (part->edge == NO_EDGE)
            continue;
        double with_turn = graph->pairs[*arc / 2].cost[*arc % 2];
        double cost = fmin(part_cost(graph, part, *arc % 2), with_turn);
        double before = after + (with_turn - cost);
        after += with_turn;
        if (before == after ? before < begin || before >= end : after <= begin || before >= end)
            continue;
        add_part(drawing, part, *arc % 2, before < begin ? (begin - before) / (after - before) : 0,
                 after > end ? (end - before) / (after - before) : 1);
    }
}

void drawing_cut_leg(Drawing *drawing, int from, double begin, double end)
{
    assert(begin >= 0 && begin <= end && end <= 1);
    double cost = 0, point[3];
    for (int i = 0; i < drawing->arc_count; i++)
        cost += drawing->graph->pairs[drawing->arcs[i] / 2].cost[drawing->arcs[i] % 2];
    copy_last_point(drawing, point);
    double last[3] = {point[0], point[1], drawing->graph->network->dimensions == 3 ? point[2] : 0};

    drawing_begin(drawing, from);
    add_between(drawing, 0, begin * cost);
    copy_last_point(drawing, point);
    begin_at(drawing, begin == 1 ? last : point);
    if (begin < end)
        add_between(drawing, begin * cost, end == 1 ? INFINITY : end * cost);
    if (end == 1)
        add_point(drawing, last);
}

void drawing_of_part(Drawing *drawing, const EdgePart *part)
{
    const StreetGraph *graph = drawing->graph;
    begin_at(drawing, part->nodes[0] == EDGE_END ? graph->network->edges[part->edge].line
                                                 : graph->places[part->nodes[0]].point);
    add_part(drawing, part, FORWARD, 0, 1);
    drawing_end(drawing);
}

void drawing_end(Drawing *drawing)
{
    double point[3];
    copy_last_point(drawing, point);
    if (drawing->point_count == 1)
        append_point(drawing, point);
}
