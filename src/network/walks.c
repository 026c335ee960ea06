#include "network/walks.h"

#include <assert.h>

#include "base/array.h"

static void list_pieces(const StreetGraph *unruled, WalkGraph *walks)
{
    Host *host = unruled->network->host;
    walks->piece_count = unruled->part_count;
    walks->junction_count = unruled->digraphs->vertex_count;
    walks->pieces = HOST_NEW(host, Piece, walks->piece_count);
    for (int i = 0; i < walks->piece_count; i++, host_work(host, 10)) {
        const ArcPair *pair = &unruled->pairs[i];
        const EdgePart *part = &unruled->parts[i];
        walks->pieces[i] =
            (Piece){{pair->ends[0], pair->ends[1]},
                    {pair->cost[0], pair->cost[1]},
                    part_amount(unruled, part, unruled->network->prizes[part->edge])};
    }
}

static bool is_open(const StreetGraph *graph, int arc)
{
    return graph->pairs[arc / 2].cost[arc % 2] < INFINITY;
}

/* They are the graph's open arcs in their order, which drawing_walk relies on. */
static void list_arcs(const StreetGraph *graph, WalkGraph *walks)
{
    Host *host = graph->network->host;
    int count = 0;
    for (int arc = 0; arc < 2 * graph->part_count; arc++, host_work(host, 2))
        count += is_open(graph, arc);
    walks->arcs = HOST_NEW(host, WalkArc, count);
    for (int arc = 0; arc < 2 * graph->part_count; arc++, host_work(host, 5)) {
        const ArcPair *pair = &graph->pairs[arc / 2];
        int piece = graph->unruled ? graph->unruled_part[arc / 2] : arc / 2;
        if (is_open(graph, arc))
            walks->arcs[walks->arc_count++] =
                (WalkArc){pair->ends[arc % 2], pair->ends[!(arc % 2)], piece < 0 ? NO_PIECE : piece,
                          arc % 2, pair->cost[arc % 2]};
    }
}

WalkGraph walk_graph_new(const StreetGraph *graph)
{
    Host *host = graph->network->host;
    assert(graph->network->prizes && graph->vertex[START] != NO_VERTEX);
    WalkGraph walks = {.vertex_count = graph->digraphs->vertex_count,
                       .start = graph->vertex[START],
                       .finish = graph->arrival[FINISH],
                       .has_turns = graph->unruled};
    list_pieces(street_graph_unruled(graph), &walks);
    list_arcs(graph, &walks);
    walks.junction = HOST_NEW(host, int, walks.vertex_count);
    for (int vertex = 0; vertex < walks.vertex_count; vertex++, host_work(host, 1))
        walks.junction[vertex] = graph->unruled ? graph->unruled_vertex[vertex] : vertex;
    return walks;
}

static void check_ends(Host *host, const WalkGraph *walks, const int *arcs, int count)
{
    int vertex = walks->start;
    bool connects = true;
    for (int i = 0; i < count; i++, host_work(host, 5)) {
        connects &= walks->arcs[arcs[i]].tail == vertex;
        vertex = walks->arcs[arcs[i]].head;
    }
    if (!connects || (walks->finish != NO_VERTEX && vertex != walks->finish))
        host_fail(host, FAULT_CHECK,
                  "the result failed its check: a walk that does not lead from start to finish");
}

double drawing_walk(Drawing *drawing, const WalkGraph *walks, const int *arcs, int count)
{
    const StreetGraph *graph = drawing->graph;
    Host *host = graph->network->host;
    check_ends(host, walks, arcs, count);
    ARRAY_RESERVE(host, drawing->arcs, drawing->arc_capacity, (size_t)count + 1);
    int *origins = HOST_NEW(host, int, walks->arc_count);
    for (int arc = 0, listed = 0; arc < 2 * graph->part_count; arc++, host_work(host, 2))
        if (is_open(graph, arc))
            origins[listed++] = arc;
    for (int i = 0; i < count; i++, host_work(host, 3))
        drawing->arcs[i] = origins[arcs[i]];
    drawing->arc_count = count;
    host_free(host, origins);

    drawing_begin(drawing, START);
    double cost = drawing_add_arcs(drawing);
    if (walks->finish != NO_VERTEX)
        drawing_add_place(drawing, FINISH);
    drawing_end(drawing);
    return cost;
}

void drawing_piece(Drawing *drawing, int piece)
{
    drawing_of_part(drawing, &street_graph_unruled(drawing->graph)->parts[piece]);
}
