/*
 * Always works on the open branch with the highest bound. A branch is closed as soon as its bound
 * would settle the standing, so the proven bound is the highest over the open branches, the closed
 * ones and the standing's own route.
 */
#include "proof/lp/tree.h"

#include <limits.h>

#include "core/heap.h"
#include "core/random.h"
#include "proof/lp/branch.h"
#include "proof/lp/price.h"
#include "proof/lp/program.h"
#include "proof/lp/rounding.h"
#include "proof/lp/separate.h"

/* Passes over all pairs of nodes, at about this much work each, must fit this often in the time. */
#define PAIR_TICKS 4
#define LEAST_PASSES 10

#define IMPROVER_SHARE K(share, 0.15)

typedef struct {
    const Network *network;
    Host *host;
    Standing *standing;
    const Improver *improver;
    double began, deadline, improving;

    Heap open; /* keyed by minus the bound */
    Relaxation **branches;
    int branch_count, branch_room;
    double closed; /* the highest bound on anything that was set aside */

    Prices prices;
    Route route;
    Random random;
} Tree;

static bool is_over(const Tree *tree)
{
    return standing_is_settled(tree->standing) || host_now(tree->host) >= tree->deadline;
}

static bool settles(const Tree *tree, double value)
{
    return standing_would_settle(tree->standing, network_bound(tree->network, value),
                                 tree->standing->delta);
}

static double route_value(const Tree *tree)
{
    const Standing *standing = tree->standing;
    if (!standing->found)
        return -INFINITY;
    return standing->problem->goal == GOAL_PRIZE ? standing->prize * tree->network->prize_scale
                                                 : -standing->length * tree->network->cost_scale;
}

/* The highest value that settles, given one that does not. */
static double find_cutoff(const Tree *tree, double high)
{
    double low = tree->standing->found ? route_value(tree) : -1;
    for (int i = 0; i < 50 && high > low; i++) {
        double middle = (low + high) / 2;
        *(settles(tree, middle) ? &low : &high) = middle;
    }
    host_work(tree->host, 1000);
    return low;
}

static void publish(Tree *tree, double current)
{
    double value = fmax(fmax(current, tree->closed), route_value(tree));
    if (tree->open.count > 0)
        value = fmax(value, -tree->open.entries[0].key);
    standing_prove(tree->standing, network_bound(tree->network, value));
}

static void reopen(Tree *tree, Relaxation *relaxation)
{
    if (tree->branch_count == tree->branch_room) {
        tree->branch_room = 2 * tree->branch_room + 64;
        tree->branches = host_resize(tree->host, tree->branches, (size_t)tree->branch_room,
                                     sizeof(Relaxation *));
    }
    tree->branches[tree->branch_count] = relaxation;
    heap_push(&tree->open, -relaxation->bound, tree->branch_count++);
}

/* Decides each site for which the other choice would settle. */
static void fix_by_prices(Tree *tree, Relaxation *relaxation, double cutoff)
{
    for (int site = tree->network->terminals; site < tree->network->count; site++) {
        const Variable *y = &relaxation->vertices[site].y;
        double gain = tree->prices.visit_gain[site];
        double otherwise = tree->prices.bound - fabs(gain);
        if (y->lower != y->upper && otherwise <= cutoff) {
            tree->closed = fmax(tree->closed, otherwise);
            relaxation_fix_site(relaxation, site, gain > 0);
        }
    }
}

/* Offers a whole solution to the standing and says so; else may give it to the improver. */
static bool take_solution(Tree *tree, const Relaxation *relaxation)
{
    if (round_solution(relaxation, 0.1 + 0.6 * random_unit(&tree->random), &tree->route)) {
        standing_offer(tree->standing, &tree->route);
        return true;
    }
    double now = host_now(tree->host);
    if (tree->improver && tree->improving < IMPROVER_SHARE * (now - tree->began)) {
        double spell = K(spell, 2e-5) * tree->route.count;
        tree->improver->improve(tree->improver->context, &tree->route,
                                fmin(now + spell, tree->deadline));
        tree->improving += host_now(tree->host) - now;
    }
    return false;
}

typedef enum {
    BRANCH_CLOSED,
    BRANCH_STALLED /* it has an optimal solution to branch on */
} Verdict;

/* Rounds of solving, pricing and cutting, for as long as they gain enough. */
static Verdict tighten(Tree *tree, Relaxation *relaxation)
{
    double history[8];
    bool primal = false;
    double patience = 1;
    for (int round = 0, solved = 0; !is_over(tree) && !settles(tree, relaxation->bound); round++) {
        double cutoff = find_cutoff(tree, relaxation->bound);
        double below = patience * (K(below, 0.1) * (relaxation->bound - cutoff) + WHOLE);
        double t0 = host_now(tree->host);
        LpOutcome outcome =
            program_solve(relaxation, (LpLimits){cutoff - below, tree->deadline, INT_MAX, primal});
        if (outcome == LP_FAILED)
            break;
        double t1 = host_now(tree->host);
        price(relaxation, &tree->prices);
        relaxation->bound = fmin(relaxation->bound, tree->prices.bound);
        publish(tree, relaxation->bound);
        if (K(log, 0) > 1) { int act = 0, sup = 0, live = 0; for (int i = 0; i < tree->network->count; i++) act += relaxation->vertices[i].active, sup += relaxation->vertices[i].y.value > WHOLE, live += relaxation->vertices[i].y.upper;
            fprintf(stderr, "  %.3f (lp %.3f price %.3f) r%d o%d obj %.3f bound %.3f cut %.3f live %d act %d sup %d edges %d rows %d\n", host_now(tree->host), t1 - t0, host_now(tree->host) - t1, round, outcome, network_bound(tree->network, relaxation->objective), network_bound(tree->network, tree->prices.bound), network_bound(tree->network, cutoff), live, act, sup, relaxation->edge_count, relaxation->row_count); }
        if (outcome == LP_STOPPED || settles(tree, relaxation->bound))
            break;

        fix_by_prices(tree, relaxation, cutoff);
        if (outcome == LP_CUT_OFF) {
            primal = false;
            if (price_add_edges(relaxation, &tree->prices) == 0 && (patience *= 100) > 1e12)
                break;
            continue;
        }

        double gap = relaxation->objective - cutoff;
        double unpriced = tree->prices.bound - relaxation->objective;
        int span = K(span, 3);
        history[solved % 8] = relaxation->objective;
        bool stalled = solved >= span && history[(solved - span) % 8] - relaxation->objective < (relaxation->depth ? K(tail, 0.1) : K(roottail, 0.1)) * gap && (unpriced < K(unpriced, 0.3) * gap || solved > 30);
        solved++;
        if (take_solution(tree, relaxation) && unpriced < WHOLE) {
            if (!settles(tree, relaxation->bound))
                separate_solution(relaxation);
            continue;
        }
        if (stalled && !solution_is_whole(relaxation))
            return BRANCH_STALLED;

        relaxation_purge(relaxation);
        int cuts = 0;
        if (!K(alternate, 0) || primal || unpriced < K(alternate, 0) * gap) {
            for (int m = 0; m < 3; m++) if ((int)K(cl, 1) >> m & 1) cuts += separate_clusters(relaxation, m);
            if (cuts < K(flowif, 1e9)) cuts += separate_connections(relaxation);
            if (cuts < K(blossom, 10))
                cuts += separate_blossoms(relaxation);
        }
        int edges = price_add_edges(relaxation, &tree->prices);
        if (cuts == 0 && (edges == 0 || unpriced < K(unpriced2, 0.05) * gap) && !solution_is_whole(relaxation))
            return BRANCH_STALLED;
        if (cuts + edges == 0) {
            if (!take_solution(tree, relaxation))
                break;
            separate_solution(relaxation);
        }
        primal = cuts == 0 && K(primal, 1);
    }
    return BRANCH_CLOSED;
}

static void explore(Tree *tree, Relaxation *relaxation)
{
    Relaxation *children[2];
    if (tighten(tree, relaxation) == BRANCH_STALLED && !is_over(tree) &&
        !settles(tree, relaxation->bound) &&
        branch(relaxation, find_cutoff(tree, relaxation->bound), tree->deadline, children)) {
        reopen(tree, children[0]);
        reopen(tree, children[1]);
    } else {
        tree->closed = fmax(tree->closed, relaxation->bound);
        if (K(log, 0) && !settles(tree, relaxation->bound) && !is_over(tree)) fprintf(stderr, "GAVE UP\n");
    }
    if (K(log, 0)) fprintf(stderr, "%.3f node depth %d bound %.3f obj %.3f open %d best %.2f\n", host_now(tree->host), relaxation->depth, network_bound(tree->network, relaxation->bound), network_bound(tree->network, relaxation->objective), (int)tree->open.count, network_bound(tree->network, route_value(tree)));
    relaxation_free(relaxation);
    publish(tree, -INFINITY);
}

/* A quota needs some route to begin with, as that limits the length of the others. */
static void offer_every_site(Standing *standing, Route *route)
{
    const Problem *problem = standing->problem;
    route->count = 0;
    for (int node = 0; node < problem->node_count; node++)
        route->nodes[route->count++] = node == START ? START
                                       : node <= problem_site_count(problem)
                                           ? node - 1 + problem_first_site(problem)
                                           : node - problem_site_count(problem);
    standing_offer(standing, route);
}

void branch_and_cut(Standing *standing, const Improver *improver, double deadline)
{
    Host *host = standing->host;
    Tree tree = {.host = host,
                 .standing = standing,
                 .improver = improver,
                 .began = host_now(host),
                 .deadline = deadline,
                 .open = heap_new(host),
                 .closed = -INFINITY,
                 .route = route_new(host, standing->problem)};
    if (standing->problem->goal == GOAL_QUOTA && !standing->found)
        offer_every_site(standing, &tree.route);
    if (is_over(&tree))
        return;

    double pairs = (deadline - tree.began) * TICKS_PER_SECOND / (PAIR_TICKS * LEAST_PASSES);
    tree.network = network_new(standing, (int)fmin(sqrt(2 * pairs), 50000));
    if (!tree.network)
        return;
    tree.prices = prices_new(tree.network);
    Relaxation *root = relaxation_new(tree.network);
    root->bound = standing->bound * (standing->problem->goal == GOAL_PRIZE
                                         ? tree.network->prize_scale
                                         : -tree.network->cost_scale);
    reopen(&tree, root);
    while (tree.open.count > 0 && !is_over(&tree))
        explore(&tree, tree.branches[heap_pop(&tree.open).item]);
    if (K(stats, 0)) printf("nodes %5d ", tree.branch_count);
}
