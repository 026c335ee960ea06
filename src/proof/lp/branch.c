/*
 * The program's weakness is that it can go part of the way to a rich cluster and collect part of
 * its prize. To forbid one site there changes nothing, so we branch on a ball of sites: the route
 * enters it, or visits none of them. A good ball holds much fractional prize, and lies far from
 * where the solution is whole. The best few are tried on the program, along with some edges.
 */
#include "proof/lp/branch.h"

#include <string.h>

#include "core/heap.h"
#include "proof/lp/flow.h"
#include "proof/lp/program.h"
#include "proof/lp/separate.h"

#define MAX_CENTRES K(centres, 30)
#define MAX_TRIED_BALLS K(balls, 4)
#define MAX_TRIED_EDGES K(edges, 1)
#define TRIAL_PIVOTS K(pivots, 100)

/* A ball that the solution enters this often is as good as entered. */
#define NEARLY_ENTERED 1.96

typedef struct {
    const Relaxation *parent;
    const Network *network;
    Flow flow;
    Heap heap;
    Keyed *ball;     /* the sites around the last centre, nearest first */
    double *lacking; /* how far short of 2 the flow from each prefix of them falls */
    int *members;
} Chooser;

static double worth(const Chooser *chooser, int site)
{
    const Network *network = chooser->network;
    return chooser->parent->vertices[site].y.value *
           (network->problem.prize[site] * network->prize_scale + WHOLE);
}

/* Adds sites around the centre until the solution is sure to enter them. Returns their number. */
static int grow_ball(Chooser *chooser, int centre, double *radius)
{
    const Network *network = chooser->network;
    Flow *flow = &chooser->flow;
    chooser->heap.count = 0;
    for (int site = network->terminals; site < network->count; site++)
        if (chooser->parent->vertices[site].y.upper && site != centre)
            heap_push(&chooser->heap, network_distance(network, centre, site), site);
    host_work(network->host, (uint64_t)network->count * network_distance_ticks(network));

    flow_reset(flow);
    int size = 0;
    for (Keyed next = {0, centre}; isfinite(next.key); next = heap_pop(&chooser->heap)) {
        *radius = next.key;
        if (chooser->parent->vertices[next.item].y.lower)
            break;
        if (size == 0 || chooser->parent->vertices[next.item].y.value > WHOLE) {
            flow_add_origin(flow, next.item);
            if (!flow_side_holds(flow, next.item) && flow_push(flow, NEARLY_ENTERED))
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
        inside += worth(chooser, chooser->ball[i].item);
    }

    int best = 1;
    double approach = 0; /* what it would cost to bring the lacking flow to the ball */
    *score = 0;
    chooser->members[0] = centre;
    for (int i = size - 1; i >= 0; i--) {
        approach += chooser->lacking[i] * (radius - chooser->ball[i].key) * chooser->network->cost_scale;
        radius = chooser->ball[i].key;
        double product = pow(inside, K(ipow, 1)) * (approach + K(base, 0.1) * chooser->lacking[i]);
        if (product > *score) {
            *score = product;
            best = i + 1;
        }
        inside -= worth(chooser, chooser->ball[i].item);
    }
    return best;
}

/* The most promising centres, each outside the balls of those that were looked at before it. */
static int choose_centres(Chooser *chooser, Keyed *centres)
{
    const Network *network = chooser->network;
    Keyed *order = HOST_NEW(network->host, Keyed, network->count);
    bool *covered = HOST_NEW(network->host, bool, network->count);
    int count = 0;
    for (int site = network->terminals; site < network->count; site++) {
        const Variable *y = &chooser->parent->vertices[site].y;
        if (is_fractional(y))
            order[count++] = (Keyed){-y->value * (1 - y->value) * (K(far, 1) ? WHOLE + reach_through(&network->reach, &network->problem, site) * network->cost_scale : 1), site};
    }
    sort_keyed(network->host, order, (size_t)count);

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
    host_free(network->host, covered);
    host_free(network->host, order);
    return chosen;
}

static int choose_edges(const Relaxation *parent, Keyed *edges, int wanted)
{
    int count = 0;
    for (int i = 0; i < parent->edge_count && wanted > 0; i++) {
        const Edge *edge = &parent->edges[i];
        if (is_fractional(&edge->x))
            count = keep_least(
                edges, count, wanted,
                (Keyed){-fmin(edge->x.value, 1 - edge->x.value) * (edge->cost + 1), i});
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
    relaxation_add_cut(pair[1], &incidence, &(Cut){.size = size, .nodes = chooser->members, .least = 1});
    pair[1]->rows[pair[1]->row_count - 1].enters = true;
    incidence_free(chooser->network->host, &incidence);
    if (K(presep, 1))
        separate_connections(pair[1]);
}

static void split_on_edge(int edge, Relaxation *pair[2])
{
    pair[0]->edges[edge].x.upper = false;
    pair[1]->edges[edge].x.lower = true;
    relaxation_fix_site(pair[1], pair[1]->edges[edge].from, true);
    relaxation_fix_site(pair[1], pair[1]->edges[edge].to, true);
}

/* How far the objective falls in a few pivots. */
static double try_child(const Relaxation *parent, Relaxation *child, double cutoff, double deadline)
{
    LpOutcome outcome = program_solve(child, (LpLimits){cutoff, deadline, TRIAL_PIVOTS, false});
    for (int i = 0; i < K(trialcuts, 0) && outcome == LP_OPTIMAL && separate_connections(child); i++)
        outcome = program_solve(child, (LpLimits){cutoff, deadline, TRIAL_PIVOTS, false});
    double gap = fmax(parent->objective - cutoff, WHOLE);
    return fmin(fmax((parent->objective - child->objective) / gap, K(minfall, 1e-3)), 1);
}

bool branch(const Relaxation *parent, double cutoff, double deadline, Relaxation *children[2])
{
    const Network *network = parent->network;
    Host *host = network->host;
    Chooser chooser = {.parent = parent,
                       .network = network,
                       .flow = flow_new(parent),
                       .heap = heap_new(host),
                       .ball = HOST_NEW(host, Keyed, network->count),
                       .lacking = HOST_NEW(host, double, network->count),
                       .members = HOST_NEW(host, int, network->count)};
    Keyed candidates[64];
    int balls = choose_centres(&chooser, candidates);
    int count = balls + choose_edges(parent, candidates + balls, MAX_TRIED_BALLS + MAX_TRIED_EDGES - balls);

    double best = -1;
    children[0] = children[1] = NULL;
    for (int i = 0; i < count && (i == 0 || host_now(host) < deadline); i++) {
        Relaxation *pair[2] = {relaxation_copy(parent), relaxation_copy(parent)};
        if (i < balls)
            split_on_ball(&chooser, candidates[i].item, pair);
        else
            split_on_edge(candidates[i].item, pair);
        double score = 1;
        for (int side = 0; side < 2 && count > 1 && score > best; side++)
            score *= try_child(parent, pair[side], cutoff, deadline);
        if (K(log, 0) > 2) fprintf(stderr, "     cand %s %d key %.3f: %.3f %.3f\n", i < balls ? "ball" : "edge", i < balls && pair[1]->row_count > parent->row_count ? pair[1]->rows[parent->row_count].cut->size : 1, candidates[i].key, parent->objective - pair[0]->objective, parent->objective - pair[1]->objective);
        for (int side = 0; side < 2; side++) {
            relaxation_free(score > best ? children[side] : pair[side]);
            children[side] = score > best ? pair[side] : children[side];
            children[side]->depth = parent->depth + 1;
        }
        best = fmax(best, score);
    }

    host_free(host, chooser.members);
    host_free(host, chooser.lacking);
    host_free(host, chooser.ball);
    host_free(host, chooser.heap.entries);
    flow_free(&chooser.flow);
    return count > 0;
}
