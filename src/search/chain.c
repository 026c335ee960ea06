/*
 * As in Lin and Kernighan's method, a chain of steps goes on while its gain so far, prize included,
 * is positive, and after each step it tries to close the cycle.
 */
#include "search/chain.h"

#include "core/sort.h"
#include "search/steps.h"

/* Only the first step has a second choice. */
#define MAX_BREADTH 2

/* Steps are ranked by their gain, less this share of the leg that would close the cycle. */
#define CLOSING_WEIGHT 0.5

typedef struct {
    Walker *walker;
    const Graph *graph;
    const Tour *tour;
    int anchor;
    int against; /* 1 when the path runs against the direction of travel */
    double price;
    uint64_t weighed;
} Chain;

/* The most promising steps from one path. */
typedef struct {
    const Path *path;
    Step steps[MAX_BREADTH];
    Keyed ranking[MAX_BREADTH];
    int count, breadth;
} Choice;

static inline double cost_along(const Chain *chain, int from, int to)
{
    return chain->against ? graph_cost(chain->graph, to, from) : graph_cost(chain->graph, from, to);
}

static inline double gain_of(const Chain *chain, Totals change)
{
    return chain->price * change.prize - change.length;
}

/* The leg between two adjacent places, as the path walks it. */
static inline double leg_along(const Chain *chain, int from, int to)
{
    double leg = chain->tour->leg[from < to ? from : to];
    if (!chain->graph->directed || leg == TIE)
        return leg;
    return cost_along(chain, tour_node(chain->tour, from), tour_node(chain->tour, to));
}

/* What reversing the path beyond a spot adds, on directed legs. Infinite if that turns a tie. */
static double reversal_cost(const Chain *chain, const Path *path, Spot spot)
{
    const Tour *tour = chain->tour;
    double cost = 0;
    for (int index = spot.piece; index < path->count; index++) {
        Piece piece = path->pieces[index];
        if (index == spot.piece) {
            piece.first = spot.place + heading(piece);
        } else {
            int from = tour_node(tour, path->pieces[index - 1].last);
            int to = tour_node(tour, piece.first);
            if (chain->graph->tied[from] == to)
                return INFINITY;
            cost += cost_along(chain, to, from) - cost_along(chain, from, to);
        }
        if (piece.first >= 0)
            cost += (tour->turn[piece.last] - tour->turn[piece.first]) * (chain->against ? -1 : 1);
    }
    return cost;
}

static bool close_cycle(Chain *chain, const Path *path, const Step *step, Totals change)
{
    Walker *walker = chain->walker;
    if (!objective_improves(walker->objective, walker->tour.totals, change))
        return false;
    Path closed;
    take_step(path, step, &closed);
    if (chain->graph->problem->path_count > 1 &&
        !tour_keeps_paths(&walker->tour, closed.pieces, closed.count))
        return false;

    for (int index = 0; index < closed.count; index++) {
        Piece piece = closed.pieces[index];
        if (piece.first > 0 ? piece.first < walker->tour.route.count - 1 : piece.first < 0)
            walker_wake(walker, tour_node(&walker->tour, piece.first));
        if (piece.last > 0 && piece.last < walker->tour.route.count - 1)
            walker_wake(walker, tour_node(&walker->tour, piece.last));
    }
    walker_wake(walker, chain->anchor);
    walker_wake(walker, step->end);
    tour_splice(&walker->tour, closed.pieces, closed.count, change);
    return true;
}

/* Makes the move if closing after this step improves the tour; else keeps the step in mind. */
static inline bool weigh(Chain *chain, Choice *choice, const Step *step)
{
    double gain = gain_of(chain, step->change);
    if (!(gain > 0))
        return false;
    chain->weighed += 2;
    double closing = cost_along(chain, step->end, chain->anchor);
    if (gain > closing && close_cycle(chain, choice->path, step,
                                      (Totals){step->change.prize, step->change.length + closing}))
        return true;

    double key = CLOSING_WEIGHT * closing - gain;
    bool full = choice->count == choice->breadth;
    if (full && (choice->count == 0 || key >= choice->ranking[choice->count - 1].key))
        return false;
    int slot = full ? choice->ranking[choice->count - 1].item : choice->count;
    choice->steps[slot] = *step;
    choice->count = keep_least(choice->ranking, choice->count, choice->breadth, (Keyed){key, slot});
    return false;
}

static bool weigh_hops(Chain *chain, Choice *choice, Spot joined, Totals change)
{
    const Graph *graph = chain->graph;
    const Tour *tour = chain->tour;
    const Path *path = choice->path;
    if (joined.place == path->pieces[joined.piece].first)
        return false;
    int stub_place = beside(path, joined, -1).place;
    int stub = tour_node(tour, stub_place);
    change.length -= leg_along(chain, stub_place, joined.place);
    double gain = gain_of(chain, change);

    for (const Arc *arc = graph_arcs(graph, stub); arc < graph_arcs_end(graph, stub); arc++) {
        double cost = arc->cost[chain->against];
        if (cost >= gain && !graph->directed)
            break;
        chain->weighed++;
        int place = tour->place[arc->node];
        if (place < 0 || cost >= gain)
            continue;
        Spot spot = {locate(path, place), place};
        if (spot.piece < joined.piece)
            continue;
        Piece piece = path->pieces[spot.piece];
        if (spot.piece == joined.piece && (place - joined.place) * heading(piece) <= 0)
            continue;

        if (place != piece.first) {
            int end = place - heading(piece);
            Totals after = {change.prize, change.length + cost - leg_along(chain, end, place)};
            if (weigh(chain, choice, &(Step){HOP, joined, spot, tour_node(tour, end), after}))
                return true;
        }
        if (place != piece.last && !graph->directed) {
            int end = place + heading(piece);
            Totals after = {change.prize, change.length + cost - leg_along(chain, place, end)};
            if (weigh(chain, choice,
                      &(Step){HOP_REVERSED, joined, spot, tour_node(tour, end), after}))
                return true;
        }
    }
    return false;
}

static inline bool weigh_rotation(Chain *chain, Choice *choice, Spot joined, int end, Totals change)
{
    const Path *path = choice->path;
    if (joined.place == path->pieces[joined.piece].last)
        return false;
    int place = beside(path, joined, 1).place;
    int next = tour_node(chain->tour, place);
    if (next == end)
        return false;
    change.length -= leg_along(chain, joined.place, place);
    if (chain->graph->directed)
        change.length += reversal_cost(chain, path, joined);
    return weigh(chain, choice, &(Step){ROTATE, joined, joined, next, change});
}

static inline bool weigh_retreat(Chain *chain, Choice *choice, int end, Totals change)
{
    Piece piece = choice->path->pieces[choice->path->count - 1];
    if (chain->walker->locked[end] || piece.first == piece.last)
        return false;
    int place = piece.last - heading(piece);
    change.prize -= chain->graph->prize[end];
    change.length -= leg_along(chain, place, piece.last) + chain->graph->service[end];
    return weigh(chain, choice,
                 &(Step){.kind = RETREAT, .end = tour_node(chain->tour, place), .change = change});
}

static inline bool weigh_arcs(Chain *chain, Choice *choice, int end, Totals change, bool hops)
{
    const Graph *graph = chain->graph;
    double gain = gain_of(chain, change);
    for (const Arc *arc = graph_arcs(graph, end); arc < graph_arcs_end(graph, end); arc++) {
        int node = arc->node;
        int place = chain->tour->place[node];
        double outward = arc->cost[chain->against];
        double inward = arc->cost[!chain->against];
        if (place < 0) {
            Totals after = {change.prize + graph->prize[node],
                            change.length + outward + graph->service[node]};
            if (gain_of(chain, after) > 0 && !chain->walker->locked[node] &&
                locate(choice->path, place) < 0 &&
                weigh(chain, choice, &(Step){.kind = EXTEND, .end = node, .change = after}))
                return true;
        } else if (outward < gain || inward < gain) {
            Spot joined = {locate(choice->path, place), place};
            chain->weighed++;
            if (joined.piece < 0)
                continue;
            if (weigh_rotation(chain, choice, joined, end,
                               (Totals){change.prize, change.length + inward}))
                return true;
            if (hops &&
                weigh_hops(chain, choice, joined, (Totals){change.prize, change.length + outward}))
                return true;
        }
    }
    return false;
}

/* NOLINTNEXTLINE(misc-no-recursion): at most MAX_DEPTH deep */
static bool lengthen(Chain *chain, const Path *path, int end, Totals change, int depth)
{
    Choice choice;
    choice.path = path;
    choice.count = 0;
    choice.breadth = depth == 0 ? MAX_BREADTH : depth + 1 < MAX_DEPTH;
    chain->weighed += 5;
    if (weigh_retreat(chain, &choice, end, change) ||
        weigh_arcs(chain, &choice, end, change, depth == 0 || chain->graph->directed))
        return true;

    for (int rank = 0; rank < choice.count; rank++) {
        const Step *step = &choice.steps[choice.ranking[rank].item];
        Path next;
        take_step(path, step, &next);
        if (lengthen(chain, &next, step->end, step->change, depth + 1))
            return true;
    }
    return false;
}

void chain_improve(Walker *walker, int node)
{
    const Tour *tour = &walker->tour;
    Chain chain = {.walker = walker,
                   .graph = walker->graph,
                   .tour = tour,
                   .price = objective_price(walker->objective, tour->totals)};
    int place = tour->place[node];
    int last = tour->route.count - 1;

    /* The node is the loose end. A free finish has no arcs, so there its neighbour is. */
    if (node == walker->graph->anywhere)
        place--;
    for (chain.against = 0; chain.against < 2; chain.against++) {
        int cut = place - chain.against;
        if (cut < 0 || tour->leg[cut] == TIE)
            continue;
        Path path;
        path.count = 2;
        path.pieces[0] = chain.against ? (Piece){cut, 0} : (Piece){cut + 1, last};
        path.pieces[1] = chain.against ? (Piece){last, place} : (Piece){0, place};
        chain.anchor = tour_node(tour, path.pieces[0].first);
        if (lengthen(&chain, &path, tour_node(tour, place), (Totals){0, -tour->leg[cut]}, 0))
            break;
    }
    host_work(walker->graph->host, chain.weighed * walker->graph->step_ticks);
}
