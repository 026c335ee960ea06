#include "search/tour/tour.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

Tour tour_new(const Graph *graph)
{
    Host *host = graph->host;
    Tour tour = {.graph = graph, .solution = solution_new(host, graph->problem)};
    tour.position = HOST_NEW(host, int, graph->count);
    tour.leg = HOST_NEW(host, double, graph->count);
    tour.spare_nodes = HOST_NEW(host, int, graph->count);
    tour.spare_legs = HOST_NEW(host, double, graph->count);
    if (graph->directed) {
        tour.twist = HOST_NEW(host, double, graph->count);
        tour.turn = HOST_NEW(host, double, graph->count);
    }
    for (int node = 0; node < graph->count; node++)
        tour.position[node] = ~node;
    return tour;
}

static double leg_between(const Graph *graph, int from, int to)
{
    /* A lone start and finish are joined twice: by their tie, and by a real leg. */
    bool leaves_start = problem_is_start(graph->problem, from);
    return graph->tied[from] == to && !leaves_start ? TIE : graph_cost(graph, from, to);
}

/* The legs from position `begin` to position `end` are new, and may have been turned round. */
static void measure_directed(Tour *tour, int begin, int end)
{
    const Graph *graph = tour->graph;
    const int *nodes = tour->solution.nodes;
    for (int position = begin; position < end; position++) {
        double leg = tour->leg[position] = leg_between(graph, nodes[position], nodes[position + 1]);
        /* A tie stands for a stretch outside a subproblem, which cannot be walked backwards. */
        tour->twist[position] = leg == TIE
                                    ? graph->approx->ceiling
                                    : graph_cost(graph, nodes[position + 1], nodes[position]) - leg;
    }
    double turn = tour->turn[begin];
    for (int position = begin; position + 1 < tour->solution.count; position++)
        tour->turn[position + 1] = turn += tour->twist[position];
    host_work(graph->host, (uint64_t)(end - begin) * graph->step_ticks / 2 +
                               (uint64_t)(tour->solution.count - begin));
}

static void forget_positions(Tour *tour, int begin, int end)
{
    for (int position = begin; position < end; position++)
        tour->position[tour->solution.nodes[position]] = ~tour->solution.nodes[position];
}

static void note_positions(Tour *tour, int begin, int end)
{
    for (int position = begin; position < end; position++)
        tour->position[tour->solution.nodes[position]] = position;
}

#ifndef NDEBUG
/*
 * Sums the nodes from position `begin` to `end` - 1, and the legs that touch them. It serves an
 * assertion, and so counts no work.
 */
static Totals totals_between(const Tour *tour, int begin, int end)
{
    Totals totals = {0, fmax(tour->leg[begin - 1], 0)};
    for (int position = begin; position < end; position++) {
        int node = tour->solution.nodes[position];
        assert(tour->position[node] == position);
        totals.prize += tour->graph->prize[node];
        totals.length += tour->graph->service[node] + fmax(tour->leg[position], 0);
    }
    return totals;
}

bool tour_change_is_true(const Tour *tour, Totals before, Totals change, Totals after)
{
    const ApproxDistance *approx = tour->graph->approx;
    double longest = isfinite(approx->ceiling) ? approx->ceiling : approx->longest;
    return fabs(before.prize + change.prize - after.prize) <=
               1e-9 * (before.prize + after.prize) + 1e-12 &&
           fabs(before.length + change.length - after.length) <=
               1e-9 * (before.length + after.length) + 1e-12 * longest * tour->graph->count;
}
#endif

void tour_load(Tour *tour, const Solution *solution)
{
    const Graph *graph = tour->graph;
    assert(solution->nodes[0] == START);
    assert(solution->nodes[solution->count - 1] == problem_first_site(graph->problem) - 1);
    forget_positions(tour, 0, tour->solution.count);
    solution_copy(&tour->solution, solution);
    note_positions(tour, 0, solution->count);

    Totals totals = {0};
    for (int position = 0; position < solution->count; position++) {
        int node = solution->nodes[position];
        assert(tour->position[node] == position);
        double leg = position + 1 < solution->count
                         ? leg_between(graph, node, solution->nodes[position + 1])
                         : TIE;
        tour->leg[position] = leg;
        totals.prize += graph->prize[node];
        totals.length += graph->service[node] + (leg == TIE ? 0 : leg);
    }
    tour->totals = totals_add(totals, tour->outside);
    host_work(graph->host, (uint64_t)solution->count * graph->step_ticks / 2);
    if (tour->twist)
        measure_directed(tour, 0, solution->count - 1);
}

void tour_copy(Tour *target, const Tour *source)
{
    size_t count = (size_t)source->solution.count;
    size_t nodes = (size_t)source->graph->count;
    bool sparse = nodes > 8 * count;
    if (sparse)
        forget_positions(target, 0, target->solution.count);
    solution_copy(&target->solution, &source->solution);
    if (sparse)
        note_positions(target, 0, target->solution.count);
    else
        memcpy(target->position, source->position, nodes * sizeof(int));

    memcpy(target->leg, source->leg, count * sizeof(double));
    if (source->turn) {
        memcpy(target->twist, source->twist, count * sizeof(double));
        memcpy(target->turn, source->turn, count * sizeof(double));
    }
    target->totals = source->totals;
    target->outside = source->outside;
    host_work(source->graph->host, 30 + (sparse ? count : count / 4 + nodes / 16));
}

/* Reads a cycle of pieces from START, in the direction of travel. */
typedef struct {
    const Piece *pieces;
    int count, origin;
    bool backward;
} Reading;

static Reading read_from_start(const Tour *tour, const Piece *pieces, int count)
{
    int origin = 0;
    while (pieces[origin].first != 0 && pieces[origin].last != 0)
        origin++;
    bool backward = pieces[origin].first != 0;
    if (pieces[origin].first == pieces[origin].last)
        backward = pieces[(origin + count - 1) % count].last != tour->solution.count - 1;
    return (Reading){pieces, count, origin, backward};
}

static Piece piece_at(const Reading *reading, int index)
{
    int count = reading->count;
    Piece piece =
        reading->pieces[(reading->origin + (reading->backward ? count - index : index)) % count];
    return reading->backward ? (Piece){piece.last, piece.first} : piece;
}

bool tour_keeps_routes(const Tour *tour, const Piece *pieces, int count)
{
    int terminals = problem_first_site(tour->graph->problem);
    Reading reading = read_from_start(tour, pieces, count);
    int next = 0;
    for (int index = 0; index < count; index++) {
        Piece piece = piece_at(&reading, index);
        int lowest = piece.first < piece.last ? piece.first : piece.last;
        int highest = piece.first + piece.last - lowest;
        int met = next;
        while (next < terminals && tour->position[next] >= lowest &&
               tour->position[next] <= highest)
            next++;
        if (piece.first > piece.last && next - met > 1)
            return false;
    }
    host_work(tour->graph->host, 20 + 2 * (uint64_t)terminals);
    return next == terminals;
}

/* Appends a piece to the spare arrays, without the leg that leaves it. */
static int append_piece(Tour *tour, Piece piece, int size)
{
    int *nodes = tour->spare_nodes + size;
    double *legs = tour->spare_legs + size;
    int steps = abs(piece.last - piece.first);
    if (piece.first < piece.last) {
        memcpy(nodes, tour->solution.nodes + piece.first, (size_t)steps * sizeof(int));
        memcpy(legs, tour->leg + piece.first, (size_t)steps * sizeof(double));
    } else {
        for (int step = 0; step < steps; step++) {
            nodes[step] = tour->solution.nodes[piece.first - step];
            legs[step] = tour->leg[piece.first - step - 1];
        }
    }
    nodes[steps] = tour_node(tour, piece.last);
    return size + steps + 1;
}

void tour_splice(Tour *tour, const Piece *pieces, int count, Totals change)
{
    const Graph *graph = tour->graph;
    Reading reading = read_from_start(tour, pieces, count);
    Piece head = piece_at(&reading, 0);
    Piece tail = piece_at(&reading, count - 1);

    /* The head stays where it is, and the tail at most shifts; only the middle is written out. */
    int begin = head.last + 1;
    int end = begin;
    int previous = tour_node(tour, head.last);
    for (int index = 1; index < count; index++) {
        Piece piece = piece_at(&reading, index);
        tour->spare_legs[end - 1] = leg_between(graph, previous, tour_node(tour, piece.first));
        previous = tour_node(tour, piece.last);
        if (index < count - 1)
            end = append_piece(tour, piece, end);
    }

    assert(head.first == 0 && tail.last == tour->solution.count - 1);
#ifndef NDEBUG
    Totals before = totals_between(tour, begin, tail.first);
#endif
    forget_positions(tour, begin, tail.first);
    size_t tail_size = (size_t)(tour->solution.count - tail.first);
    if (end != tail.first) {
        memmove(tour->solution.nodes + end, tour->solution.nodes + tail.first,
                tail_size * sizeof(int));
        memmove(tour->leg + end, tour->leg + tail.first, tail_size * sizeof(double));
        if (tour->twist)
            memmove(tour->twist + end, tour->twist + tail.first, tail_size * sizeof(double));
    }
    size_t middle = (size_t)(end - begin);
    memcpy(tour->solution.nodes + begin, tour->spare_nodes + begin, middle * sizeof(int));
    memcpy(tour->leg + begin - 1, tour->spare_legs + begin - 1, (middle + 1) * sizeof(double));
    tour->solution.count = end + (int)tail_size;
    note_positions(tour, begin, end == tail.first ? end : tour->solution.count);

    tour->totals = totals_add(tour->totals, change);
    host_work(graph->host, 100 + middle + (end == tail.first ? 0 : tail_size / 2));
    if (tour->twist)
        measure_directed(tour, begin - 1, end);
    assert(tour_change_is_true(tour, before, change, totals_between(tour, begin, end)));
}

static void try_insertion(const Tour *tour, int node, int position, Insertion *best)
{
    const Graph *graph = tour->graph;
    if (position < 0 || tour->leg[position] == TIE)
        return;
    int before = tour->solution.nodes[position];
    double length = graph_cost(graph, before, node) +
                    graph_cost(graph, node, tour->solution.nodes[position + 1]) -
                    tour->leg[position] + graph->service[node];
    if (length < best->length)
        *best = (Insertion){before, length};
}

Insertion tour_near_insertion(const Tour *tour, int node)
{
    const Graph *graph = tour->graph;
    Insertion best = {NO_NODE, INFINITY};
    uint64_t steps = 1;
    for (const Arc *arc = graph_arcs(graph, node); arc < graph_arcs_end(graph, node); arc++) {
        if (!tour_has(tour, arc->node))
            continue;
        try_insertion(tour, node, tour->position[arc->node], &best);
        try_insertion(tour, node, tour->position[arc->node] - 1, &best);
        steps += 2;
    }
    host_work(graph->host, steps * graph->step_ticks);
    return best;
}

Insertion tour_best_insertion(const Tour *tour, int node)
{
    Insertion best = {NO_NODE, INFINITY};
    for (int position = 0; position < tour->solution.count; position++)
        try_insertion(tour, node, position, &best);
    host_work(tour->graph->host, (uint64_t)tour->solution.count * tour->graph->step_ticks / 2);
    return best;
}

void tour_insert(Tour *tour, int node, Insertion insertion)
{
    assert(!tour_has(tour, node) && tour_has(tour, insertion.after));
    int position = tour->position[insertion.after];
    Piece pieces[] = {{0, position}, {~node, ~node}, {position + 1, tour->solution.count - 1}};
    tour_splice(tour, pieces, 3, (Totals){tour->graph->prize[node], insertion.length});
}

Totals tour_removal(const Tour *tour, int first, int last)
{
    const Graph *graph = tour->graph;
    const int *nodes = tour->solution.nodes;
    Totals change = {0,
                     graph_cost(graph, nodes[first - 1], nodes[last + 1]) - tour->leg[first - 1]};
    for (int position = first; position <= last; position++) {
        assert(!graph->pinned[nodes[position]]);
        change.prize -= graph->prize[nodes[position]];
        change.length -= tour->leg[position] + graph->service[nodes[position]];
    }
    return change;
}

void tour_remove(Tour *tour, int first, int last)
{
    Piece pieces[] = {{0, first - 1}, {last + 1, tour->solution.count - 1}};
    tour_splice(tour, pieces, 2, tour_removal(tour, first, last));
}
