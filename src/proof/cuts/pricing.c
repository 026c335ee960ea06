/*
 * Add each row, times its multiplier, to the objective. What is left is a constant, a profit for
 * each node and a profit for each edge, and no route is worth more than the sum of its profits. A
 * visited node has two edges, so credit it with half of its two most profitable ones: the constant
 * plus every node that then gains is a bound. This holds for any multipliers, so it rests on
 * nothing that the simplex method did, and at an optimum over all edges it equals the program's
 * value.
 *
 * An edge's profit is the potentials of its ends, less its weighted cost, less the multipliers of
 * the sets that hold both ends. In the graph's order a set is a few runs of nodes, so while one end
 * stays, that last sum changes only where a run begins or ends, and a pair costs a few operations.
 */
#include "proof/cuts/pricing.h"

#include <float.h>

/* An edge becomes a column only if it has more profit than this. */
#define MIN_PROFIT 1e-9

/* Multipliers of cuts keep this many bits of their total, so that all sums of them are exact. */
#define MULTIPLIER_BITS 50

/* This share of a chord, or of the spheroid's radius, is far more than a chord's rounding error. */
#define CHORD_ERROR 1e-12

typedef struct {
    double port[2]; /* the potentials */
    double best[2]; /* profits of edges: the best two, or if directed the best at each port */
    double best_missing;
    int node;
} Priced;

/* Where a set's run begins, or ends, among the nodes that may be visited. */
typedef struct {
    int at, row, next; /* next: another at the same place, plus 1 */
    double change;
} Border;

typedef struct {
    const Relaxation *relaxation;
    const CompleteGraph *graph;
    ReducedCosts *reduced;
    double prize_weight, cost_weight;
    double constant, magnitude; /* the sum of the sizes of all terms scales the rounding error */

    int count;
    Priced *priced;
    int *rank; /* of each node in `priced`, or -1 */
    double *points;

    Border *borders;
    int *first_border, *borders_at;
    double *steps; /* differences of the shared multipliers, for the node being scanned */

    Incidence incidence;
    double *tooth_multipliers; /* of each edge in the program */
    int *known[2];             /* edges in the program from, and to, the node being scanned */
} Pricer;

ReducedCosts reduced_costs_new(const CompleteGraph *graph)
{
    return (ReducedCosts){.visit_gain = HOST_NEW(graph->host, double, graph->count),
                          .wanted = HOST_NEW(graph->host, int, 2 * graph->count)};
}

static void add_constant(Pricer *pricer, double term)
{
    pricer->constant += term;
    pricer->magnitude += fabs(term);
}

static void weigh_resource(Pricer *pricer)
{
    const CompleteGraph *graph = pricer->graph;
    double multiplier = fmax(0, pricer->relaxation->resource_multiplier);
    bool for_prize = graph->problem.goal == GOAL_PRIZE;
    pricer->prize_weight = for_prize ? 1 : multiplier;
    pricer->cost_weight = for_prize ? multiplier : 1;
    add_constant(pricer, multiplier * (for_prize ? graph->limit * graph->cost_scale
                                                 : -graph->problem.quota * graph->prize_scale));
}

static void rank_nodes(Pricer *pricer)
{
    const CompleteGraph *graph = pricer->graph;
    const Problem *problem = &graph->problem;
    int dimensions = problem->space == SPACE_MATRIX ? 0 : problem->dimensions;
    pricer->points = HOST_NEW(graph->host, double, graph->count *dimensions);
    for (int node = 0; node < graph->count; node++) {
        const Vertex *vertex = &pricer->relaxation->vertices[node];
        pricer->reduced->visit_gain[node] = 0;
        pricer->reduced->wanted[2 * node] = -1;
        pricer->rank[node] = vertex->y.upper ? pricer->count : -1;
        if (!vertex->y.upper)
            continue;
        for (int axis = 0; axis < dimensions; axis++)
            pricer->points[pricer->count * dimensions + axis] = problem_point(problem, node)[axis];
        pricer->priced[pricer->count++] = (Priced){.best_missing = MIN_PROFIT, .node = node};
    }
}

static void add_border(Pricer *pricer, int row, int at, double change)
{
    int number = pricer->first_border[row + 1]++;
    pricer->borders[number] = (Border){at, row, pricer->borders_at[at], change};
    pricer->borders_at[at] = number + 1;
}

/*
 * Adds one cut's multiplier. For each node, `moats` sums half the multipliers of the sets around
 * it, and `shifts` sums those of the cuts in which the node is substituted.
 */
static void weigh_cut(Pricer *pricer, int row, double multiplier, double *moats, double *shifts)
{
    const Cut *cut = pricer->relaxation->rows[row].cut;
    int run_end = -1;
    for (int i = 0; i < cut->size; i++) {
        int node = cut->nodes[i];
        int rank = pricer->rank[node];
        if (rank < 0)
            continue;
        moats[node] += multiplier / 2;
        shifts[node] += cut_substitutes(cut, pricer->graph, node) ? multiplier / 2 : 0;
        if (rank != run_end) {
            if (run_end >= 0)
                add_border(pricer, row, run_end, -multiplier);
            add_border(pricer, row, rank, multiplier);
        }
        run_end = rank + 1;
    }
    if (run_end >= 0)
        add_border(pricer, row, run_end, -multiplier);

    for (int i = 0; i < cut->witness_count; i++)
        pricer->reduced->visit_gain[cut->witnesses[i]] -= multiplier * cut->weight;
    /*
     * A tooth that has left the program is ignored. That only makes its edge look more profitable.
     */
    for (int i = 0; i < cut->tooth_count; i++) {
        int edge = incidence_find(&pricer->incidence, pricer->relaxation, cut->teeth[2 * i],
                                  cut->teeth[2 * i + 1]);
        if (edge >= 0)
            pricer->tooth_multipliers[edge] += multiplier;
    }
    add_constant(pricer, -multiplier * cut->rhs);
    pricer->magnitude += multiplier * (fabs(cut->weight) * cut->witness_count + cut->tooth_count);
    host_work(pricer->graph->host, 20 + 5 * (uint64_t)cut->size);
}

static void weigh_cuts(Pricer *pricer, double *moats, double *shifts)
{
    const Relaxation *relaxation = pricer->relaxation;
    double total = DBL_MIN / DBL_EPSILON;
    size_t most_borders = 0;
    for (int row = 0; row < relaxation->row_count; row++) {
        if (relaxation->rows[row].multiplier > 0) {
            total += relaxation->rows[row].multiplier;
            most_borders += 2 * (size_t)relaxation->rows[row].cut->size;
        }
    }
    pricer->borders = HOST_NEW(pricer->graph->host, Border, most_borders);
    double grain = ldexp(1, ilogb(total) - MULTIPLIER_BITS);
    for (int row = 0; row < relaxation->row_count; row++) {
        pricer->first_border[row + 1] = pricer->first_border[row];
        double multiplier = floor(relaxation->rows[row].multiplier / grain) * grain;
        if (multiplier > 0)
            weigh_cut(pricer, row, multiplier, moats, shifts);
    }
}

/* A site outside the program gets the multipliers that leave it no profit of its own. */
static void weigh_nodes(Pricer *pricer, const double *moats, const double *shifts)
{
    const CompleteGraph *graph = pricer->graph;
    for (int i = 0; i < pricer->count; i++) {
        Priced *priced = &pricer->priced[i];
        int node = priced->node;
        const Vertex *vertex = &pricer->relaxation->vertices[node];
        double prize = pricer->prize_weight * (graph->problem.prize[node] * graph->prize_scale);
        double service =
            pricer->cost_weight * (problem_service(&graph->problem, node) * graph->cost_scale);
        double own = pricer->reduced->visit_gain[node] + prize - service;
        double gain = own;
        pricer->magnitude += prize + service + 4 * moats[node];
        for (int port = OUT; port <= graph->in_port; port++) {
            double multiplier =
                vertex->active ? vertex->port_multiplier[port] + shifts[node] : -own / 2;
            priced->port[port] = moats[node] - multiplier;
            gain += complete_graph_degree(graph, node, port) * multiplier;
            pricer->magnitude += 4 * fabs(multiplier);
        }
        pricer->reduced->visit_gain[node] = gain;
    }
    host_work(graph->host, 30 * (uint64_t)graph->count);
}

static void credit(const Pricer *pricer, Priced *priced, int port, double profit)
{
    if (pricer->graph->in_port == IN) {
        priced->best[port] = fmax(priced->best[port], profit);
    } else if (profit > priced->best[0]) {
        priced->best[1] = priced->best[0];
        priced->best[0] = profit;
    } else if (profit > priced->best[1]) {
        priced->best[1] = profit;
    }
}

static void want(const Pricer *pricer, Priced *priced, int from, int to, double profit)
{
    if (profit <= priced->best_missing)
        return;
    priced->best_missing = profit;
    pricer->reduced->wanted[2 * priced->node] = from;
    pricer->reduced->wanted[2 * priced->node + 1] = to;
}

/* Whether a missing edge of this profit would be credited to the node, or wanted by it. */
static bool matters(const Pricer *pricer, const Priced *priced, int port, double profit)
{
    return profit > priced->best[pricer->graph->in_port == IN ? port : 1] ||
           profit > priced->best_missing;
}

/* `known` is the edge's number in the program plus 1, or 0. */
static void price_edge(Pricer *pricer, Priced *from, Priced *to, double shared, int known)
{
    const CompleteGraph *graph = pricer->graph;
    double profit = from->port[OUT] + to->port[graph->in_port] - shared;
    if (known) {
        const Edge *edge = &pricer->relaxation->edges[known - 1];
        profit -= pricer->cost_weight * edge->cost + pricer->tooth_multipliers[known - 1];
        if (edge->x.lower && profit < 0)
            add_constant(pricer, profit);
        if (!edge->x.upper || profit <= 0)
            return;
    } else {
        if (profit <= 0)
            return;
        double cost = complete_graph_leg_lower_bound(graph, from->node, to->node);
        double at_most = profit - pricer->cost_weight * (cost * graph->cost_scale);
        if (!(matters(pricer, from, OUT, at_most) || matters(pricer, to, IN, at_most)) ||
            !complete_graph_admits(graph, from->node, to->node, cost))
            return;
        cost = problem_leg(&graph->problem, from->node, to->node);
        host_work(graph->host, problem_leg_ticks(&graph->problem));
        profit -= pricer->cost_weight * (cost * graph->cost_scale);
        want(pricer, from, from->node, to->node, profit);
        want(pricer, to, from->node, to->node, profit);
    }
    credit(pricer, from, OUT, profit);
    credit(pricer, to, IN, profit);
}

static void mark_known(Pricer *pricer, int node, bool marked)
{
    const Incidence *incidence = &pricer->incidence;
    for (int k = incidence->first[node]; k < incidence->first[node + 1]; k++) {
        const Edge *edge = &pricer->relaxation->edges[incidence->edges[k]];
        int rank = pricer->rank[edge_other(edge, node)];
        if (rank >= 0)
            pricer->known[edge->from == node ? OUT : IN][rank] =
                marked ? incidence->edges[k] + 1 : 0;
    }
}

/* Brings `steps` from the node before to this one. Returns the work. */
static uint64_t cross_borders(Pricer *pricer, int rank)
{
    uint64_t work = 0;
    for (int at = pricer->borders_at[rank]; at > 0; at = pricer->borders[at - 1].next) {
        const Border *border = &pricer->borders[at - 1];
        double sign = border->change > 0 ? 1 : -1;
        const Border *end = pricer->borders + pricer->first_border[border->row + 1];
        for (const Border *later = border + 1; later < end; later++, work++)
            pricer->steps[later->at] += sign * later->change;
    }
    return work;
}

/* Prices the edges between this node and all later ones. steps[rank] holds the sets around it. */
static uint64_t scan(Pricer *pricer, int rank)
{
    const CompleteGraph *graph = pricer->graph;
    const Problem *problem = &graph->problem;
    Priced *priced = pricer->priced;
    bool by_chord = problem->space != SPACE_MATRIX && rank >= graph->terminals;
    int dimensions = by_chord ? problem->dimensions : 0;
    double chord_per_profit =
        (1 + CHORD_ERROR) * (problem_speed(problem) / graph->cost_scale) / pricer->cost_weight;
    double play = (problem->round_legs ? 0.5 + CHORD_ERROR : 0) +
                  (problem->space == SPACE_SPHEROID ? CHORD_ERROR * problem->spheroid->major : 0);
    const double *point = pricer->points + rank * dimensions;
    double potential = priced[rank].port[OUT];
    double shared = pricer->steps[rank];
    uint64_t priced_count = 0;

    for (int other = rank + 1; other < pricer->count; other++) {
        shared += pricer->steps[other];
        if (by_chord && !pricer->known[OUT][other]) {
            double room = potential + priced[other].port[OUT] - shared;
            double longest = room * chord_per_profit + play;
            double squared =
                squared_distance(point, pricer->points + other * dimensions, dimensions);
            if ((room <= 0) | (squared > longest * longest))
                continue;
        }
        priced_count++;
        price_edge(pricer, &priced[rank], &priced[other], shared, pricer->known[OUT][other]);
        if (graph->in_port == IN)
            price_edge(pricer, &priced[other], &priced[rank], shared, pricer->known[IN][other]);
    }
    return (uint64_t)(pricer->count - rank) * (uint64_t)(1 + dimensions) + 15 * priced_count;
}

static double sum_up(Pricer *pricer)
{
    const CompleteGraph *graph = pricer->graph;
    for (int i = 0; i < pricer->count; i++) {
        const Priced *priced = &pricer->priced[i];
        bool one_edge = graph->in_port == OUT && priced->node < graph->terminals;
        double edges = (priced->best[0] + (one_edge ? 0 : priced->best[1])) / 2;
        double gain = pricer->reduced->visit_gain[priced->node] += edges;
        if (!(gain <= 0) || pricer->relaxation->vertices[priced->node].y.lower)
            add_constant(pricer, gain);
    }
    /* No term goes through more roundings than this, each by half of DBL_EPSILON at most. */
    double roundings = 2.0 * graph->count + pricer->relaxation->row_count + 32;
    double bound = pricer->constant + roundings * DBL_EPSILON * pricer->magnitude;
    return isfinite(bound) ? bound : INFINITY;
}

void price(const Relaxation *relaxation, ReducedCosts *reduced)
{
    const CompleteGraph *graph = relaxation->graph;
    Host *host = graph->host;
    HostMark mark = host_mark(host);
    Pricer pricer = {
        .relaxation = relaxation,
        .graph = graph,
        .reduced = reduced,
        .priced = HOST_NEW(host, Priced, graph->count),
        .rank = HOST_NEW(host, int, graph->count),
        .first_border = HOST_NEW(host, int, relaxation->row_count + 1),
        .borders_at = HOST_NEW(host, int, graph->count + 1),
        .steps = HOST_NEW(host, double, graph->count + 1),
        .incidence = incidence_new(relaxation, 0),
        .tooth_multipliers = HOST_NEW(host, double, relaxation->edge_count),
        .known = {HOST_NEW(host, int, graph->count), HOST_NEW(host, int, graph->count)}};
    double *moats = HOST_NEW(host, double, graph->count);
    double *shifts = HOST_NEW(host, double, graph->count);
    weigh_resource(&pricer);
    rank_nodes(&pricer);
    weigh_cuts(&pricer, moats, shifts);
    weigh_nodes(&pricer, moats, shifts);

    for (int rank = 0; rank < pricer.count; rank++) {
        uint64_t work = cross_borders(&pricer, rank);
        int node = pricer.priced[rank].node;
        pricer.steps[rank] = 2 * moats[node];
        mark_known(&pricer, node, true);
        work += scan(&pricer, rank);
        mark_known(&pricer, node, false);
        host_work(host, work + 50);
    }
    reduced->bound = sum_up(&pricer);
    host_release(host, mark);
}

int price_add_edges(Relaxation *relaxation, const ReducedCosts *reduced)
{
    int before = relaxation->edge_count;
    for (int node = 0; node < relaxation->graph->count; node++) {
        int from = reduced->wanted[2 * node];
        int to = reduced->wanted[2 * node + 1];
        if (from < 0 || !relaxation->vertices[from].y.upper || !relaxation->vertices[to].y.upper)
            continue;
        const int *others = reduced->wanted + 2 * (from + to - node);
        if (from + to - node > node || others[0] != from || others[1] != to)
            relaxation_add_edge(relaxation, from, to);
    }
    return relaxation->edge_count - before;
}
