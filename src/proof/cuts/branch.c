/*
 * The program's weakness is that it can go part of the way to a rich cluster and collect part of
 * its prize. To forbid one site there changes nothing, so we branch on a ball of sites: the route
 * enters it, or visits none of them. A good ball holds much fractional prize, and lies far from
 * where the solution is whole.
 *
 * Among evenly spaced sites the program spends what is left of the budget on part of one more
 * visit, anywhere. So we also branch on the number of visits to sites above some prize.
 *
 * The best few balls and counts are tried on the program, along with some edges.
 */
#include "proof/cuts/branch.h"

#include <string.h>

#include "base/heap.h"
#include "proof/cuts/max_flow.h"
#include "proof/cuts/program.h"
#include "proof/cuts/separate.h"

/*
 * Strong branching takes half of the time as it is. More or longer trials do not shrink the tree.
 */
#define MAX_CENTRES 30
#define MAX_TRIED_BALLS 2
#define MAX_CANDIDATES 4
#define TRIAL_PIVOTS 40

/* A ball whose border the solution crosses this often counts as entered. */
#define NEARLY_ENTERED 1.96

/* Entering a ball is taken to cost at least this share of a mean leg. */
#define MIN_APPROACH 0.1

/*
 * We do not branch on a count that is this near to a whole number. Beyond that, the size of its
 * fraction matters little.
 */
#define MIN_DOUBT 0.001
#define BASE_DOUBT 0.3

/* The perturbation of a branch with a count, as a share of the budget's multiplier. */
#define PERTURBATION_SHARE 0.05

/* A child that falls by less than this share of the gap counts as if it fell that far. */
#define MIN_FALL 1e-3

typedef struct {
    const Relaxation *parent;
    const CompleteGraph *graph;
    MaxFlow flow;
    Heap heap;
    Keyed *ball;     /* the sites around the last centre, nearest first */
    double *lacking; /* how far short of 2 the flow from each prefix of them falls */
    int *members;
} Chooser;

static double fractional_prize(const Chooser *chooser, int site)
{
    const CompleteGraph *graph = chooser->graph;
    return chooser->parent->vertices[site].y.value *
           (graph->problem.prize[site] * graph->prize_scale + INTEGRAL_TOLERANCE);
}

/* Adds sites around the centre until the solution is sure to enter them. Returns their number. */
static int grow_ball(Chooser *chooser, int centre, double *radius)
{
    const CompleteGraph *graph = chooser->graph;
    MaxFlow *flow = &chooser->flow;
    chooser->heap.count = 0;
    for (int site = graph->terminals; site < graph->count; site++)
        if (chooser->parent->vertices[site].y.upper && site != centre)
            heap_push(&chooser->heap, complete_graph_distance(graph, centre, site), site);
    host_work(graph->host, (uint64_t)graph->count * complete_graph_distance_ticks(&graph->problem));

    max_flow_reset(flow);
    int size = 0;
    for (Keyed next = {0, centre}; isfinite(next.key); next = heap_pop(&chooser->heap)) {
        *radius = next.key;
        if (chooser->parent->vertices[next.item].y.lower)
            break;
        if (size == 0 || chooser->parent->vertices[next.item].y.value > INTEGRAL_TOLERANCE) {
            max_flow_add_origin(flow, next.item);
            if (!max_flow_side_holds(flow, next.item) && max_flow_push(flow, NEARLY_ENTERED))
                break;
        }
        chooser->ball[size] = next;
        chooser->lacking[size++] = 2 - flow->value;
        if (chooser->heap.count == 0)
            break;
    }
    return size;
}

/* Leaves the best ball around the centre in `members`, and returns its size. */
static int choose_ball(Chooser *chooser, int centre, double *score)
{
    double radius = 0;
    int size = grow_ball(chooser, centre, &radius);
    double inside = 0;
    for (int i = 0; i < size; i++) {
        chooser->members[i] = chooser->ball[i].item;
        inside += fractional_prize(chooser, chooser->ball[i].item);
    }

    int best = 1;
    double approach = 0; /* what it would cost to bring the lacking flow to the ball */
    *score = 0;
    chooser->members[0] = centre;
    for (int i = size - 1; i >= 0; i--) {
        approach +=
            chooser->lacking[i] * (radius - chooser->ball[i].key) * chooser->graph->cost_scale;
        radius = chooser->ball[i].key;
        double product = inside * (approach + MIN_APPROACH * chooser->lacking[i]);
        if (product > *score) {
            *score = product;
            best = i + 1;
        }
        inside -= fractional_prize(chooser, chooser->ball[i].item);
    }
    return best;
}

/* Chooses the most promising centres. Each lies outside the balls that were tried before it. */
static int choose_centres(Chooser *chooser, Keyed *centres)
{
    const CompleteGraph *graph = chooser->graph;
    Keyed *order = HOST_NEW(graph->host, Keyed, graph->count);
    bool *covered = HOST_NEW(graph->host, bool, graph->count);
    int count = 0;
    for (int site = graph->terminals; site < graph->count; site++) {
        const Variable *y = &chooser->parent->vertices[site].y;
        double far = graph->least_lengths[site] * graph->cost_scale;
        if (is_fractional(y))
            order[count++] = (Keyed){-y->value * (1 - y->value) * (far + INTEGRAL_TOLERANCE), site};
    }
    sort_keyed(graph->host, order, (size_t)count);

    int chosen = 0;
    for (int i = 0, looked = 0; i < count && looked < MAX_CENTRES; i++) {
        if (covered[order[i].item])
            continue;
        looked++;
        double score = 0;
        int size = choose_ball(chooser, order[i].item, &score);
        for (int k = 0; k < size; k++)
            covered[chooser->members[k]] = true;
        chosen = keep_least(centres, chosen, MAX_TRIED_BALLS, (Keyed){-score, order[i].item});
    }
    host_free(graph->host, covered);
    host_free(graph->host, order);
    return chosen;
}

static int choose_edges(const Relaxation *parent, Keyed *edges, int wanted)
{
    int count = 0;
    for (int i = 0; i < parent->edge_count && wanted > 0; i++) {
        const Edge *edge = &parent->edges[i];
        if (is_fractional(&edge->x))
            count = keep_least(edges, count, wanted,
                               (Keyed){-fractionality(&edge->x) * (edge->cost + 1), i});
    }
    return count;
}

static void split_on_ball(Chooser *chooser, int centre, Relaxation *pair[2])
{
    double score = 0;
    int size = choose_ball(chooser, centre, &score);
    for (int i = 0; i < size; i++)
        relaxation_fix_site(pair[0], chooser->members[i], false);
    if (size == 1) {
        relaxation_fix_site(pair[1], centre, true);
        return;
    }
    Incidence incidence = incidence_new(pair[1], 0);
    Row *row = relaxation_add_cut(pair[1], &incidence,
                                  &(Cut){.size = size, .nodes = chooser->members, .rhs = 1});
    row->decides = row->enters = true;
    incidence_free(chooser->graph->host, &incidence);
    separate_connections(pair[1]);
}

/*
 * Chooses a prize so that the number of visits to sites with at least that prize is fractional.
 * Writes a site with that prize, and returns 1; or returns 0 if there is none.
 */
static int choose_count(Chooser *chooser, Keyed *poorest)
{
    const CompleteGraph *graph = chooser->graph;
    Keyed *order = chooser->ball;
    int sites = 0;
    for (int site = graph->terminals; site < graph->count; site++)
        if (chooser->parent->vertices[site].y.upper)
            order[sites++] = (Keyed){-graph->problem.prize[site], site};
    sort_keyed(graph->host, order, (size_t)sites);

    /* Where all prizes are equal, the count is the objective or the quota. */
    int found = 0;
    double visits = 0;
    for (int i = 0; i < sites && order[0].key < order[sites - 1].key; i++) {
        visits += chooser->parent->vertices[order[i].item].y.value;
        double doubt = fabs(visits - round(visits));
        double drop = (i + 1 < sites ? order[i + 1].key : 0) - order[i].key;
        if (doubt > MIN_DOUBT && drop > 0)
            found =
                keep_least(poorest, found, 1, (Keyed){-(doubt + BASE_DOUBT) * drop, order[i].item});
    }
    host_work(graph->host, 10 * (uint64_t)graph->count);
    return found;
}

static void split_on_count(Chooser *chooser, int poorest, Relaxation *pair[2])
{
    const CompleteGraph *graph = chooser->graph;
    Cut draft = {.witnesses = chooser->members};
    double visits = 0;
    for (int site = graph->terminals; site < graph->count; site++) {
        const Variable *y = &chooser->parent->vertices[site].y;
        if (y->upper && graph->problem.prize[site] >= graph->problem.prize[poorest]) {
            draft.witnesses[draft.witness_count++] = site;
            visits += y->value;
        }
    }
    for (int side = 0; side < 2; side++) {
        draft.weight = side == 0 ? 1 : -1;
        draft.rhs = side == 0 ? -floor(visits) : floor(visits) + 1;
        relaxation_add_cut(pair[side], NULL, &draft)->decides = true;
        if (graph->problem.goal == GOAL_PRIZE)
            pair[side]->perturbation = fmax(pair[side]->perturbation,
                                            PERTURBATION_SHARE * pair[side]->resource_multiplier);
    }
}

static void split_on_edge(int edge, Relaxation *pair[2])
{
    pair[0]->edges[edge].x.upper = false;
    pair[1]->edges[edge].x.lower = true;
    relaxation_fix_site(pair[1], pair[1]->edges[edge].from, true);
    relaxation_fix_site(pair[1], pair[1]->edges[edge].to, true);
}

/* Returns how far the objective falls in a few pivots, as a share of the gap. */
static double try_child(const Relaxation *parent, Relaxation *child, double cutoff, double deadline)
{
    program_solve(child, (LpLimits){cutoff, deadline, TRIAL_PIVOTS});
    double gap = fmax(parent->objective - cutoff, INTEGRAL_TOLERANCE);
    return fmin(fmax((parent->objective - child->objective) / gap, MIN_FALL), 1);
}

bool branch(const Relaxation *parent, double cutoff, double deadline, Relaxation *children[2])
{
    const CompleteGraph *graph = parent->graph;
    Host *host = graph->host;
    Chooser chooser = {.parent = parent,
                       .graph = graph,
                       .flow = max_flow_new(parent),
                       .heap = heap_new(host),
                       .ball = HOST_NEW(host, Keyed, graph->count),
                       .lacking = HOST_NEW(host, double, graph->count),
                       .members = HOST_NEW(host, int, graph->count)};
    Keyed candidates[MAX_CANDIDATES];
    int balls_end = choose_centres(&chooser, candidates);
    int counts_end = balls_end + choose_count(&chooser, candidates + balls_end);
    int count =
        counts_end + choose_edges(parent, candidates + counts_end, MAX_CANDIDATES - counts_end);

    double best = -1;
    children[0] = children[1] = NULL;
    for (int i = 0; i < count && (i == 0 || host_now(host) < deadline); i++) {
        Relaxation *pair[2] = {relaxation_copy(parent), relaxation_copy(parent)};
        if (i < balls_end)
            split_on_ball(&chooser, candidates[i].item, pair);
        else if (i < counts_end)
            split_on_count(&chooser, candidates[i].item, pair);
        else
            split_on_edge(candidates[i].item, pair);
        double score = 1;
        for (int side = 0; side < 2 && count > 1 && score > best; side++)
            score *= try_child(parent, pair[side], cutoff, deadline);
        for (int side = 0; side < 2; side++) {
            relaxation_free(score > best ? children[side] : pair[side]);
            children[side] = score > best ? pair[side] : children[side];
        }
        best = fmax(best, score);
    }

    host_free(host, chooser.members);
    host_free(host, chooser.lacking);
    host_free(host, chooser.ball);
    host_free(host, chooser.heap.entries);
    max_flow_free(&chooser.flow);
    return count > 0;
}
