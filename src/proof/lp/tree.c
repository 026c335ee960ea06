/*
 * Branch and cut, best first. A branch is solved, priced and cut in rounds until its bound settles
 * the standing or stops falling, and is then split in two.
 */
#include "proof/lp/tree.h"

#include <limits.h>

#include "core/random.h"
#include "proof/frontier.h"
#include "proof/lp/branch.h"
#include "proof/lp/price.h"
#include "proof/lp/program.h"
#include "proof/lp/rounding.h"
#include "proof/lp/separate.h"

/* A pass over all pairs of nodes must fit this often in the time. */
#define LEAST_PASSES 10

/* The library would take too long between two checks for cancel on more. */
#define MAX_NODES 10000

/* These are shares of the gap from a branch's objective to the cutoff. */
#define STALLED_FALL 0.04    /* over the last STALL_ROUNDS rounds */
#define STALLED_UNPRICED 0.3 /* that missing edges may then add, until MAX_PRICING_ROUNDS */
#define NEGLIGIBLE_UNPRICED 0.05
#define CUTOFF_MARGIN 0.1 /* by which a solve goes past the cutoff, as missing edges add some */

#define STALL_ROUNDS 3
#define MAX_PRICING_ROUNDS 30

/* A cutoff that the bound does not confirm gets a wider margin, a few times. */
#define MARGIN_GROWTH 100
#define MAX_MARGIN 1e11

typedef struct {
    Frontier frontier;
    const Network *network;
    double scale; /* of the relaxations' values */
    Prices prices;
    Route route;
    Random random;
} Tree;

/* The state of the rounds on one branch. */
typedef struct {
    Relaxation *relaxation;
    double cutoff, margin;
    int solved;
    double objectives[STALL_ROUNDS];
} Rounds;

typedef enum {
    GO_ON,
    SPLIT,    /* it has an optimal solution to branch on */
    SET_ASIDE /* it is settled, or nothing more can be done about it */
} Verdict;

static bool needs_work(const Tree *tree, const Relaxation *relaxation)
{
    return !frontier_is_over(&tree->frontier) &&
           !frontier_settles(&tree->frontier, relaxation->bound / tree->scale);
}

static double find_cutoff(const Tree *tree, const Relaxation *relaxation)
{
    return tree->scale *
           frontier_cutoff(&tree->frontier, relaxation->bound / tree->scale, -1 / tree->scale);
}

static void reopen(Tree *tree, Relaxation *relaxation)
{
    frontier_open(&tree->frontier, relaxation, relaxation->bound / tree->scale);
}

/* Decides each site for which the other choice would settle. */
static void fix_by_prices(Tree *tree, Relaxation *relaxation, double cutoff)
{
    for (int site = tree->network->terminals; site < tree->network->count; site++) {
        const Variable *y = &relaxation->vertices[site].y;
        double gain = tree->prices.visit_gain[site];
        double otherwise = tree->prices.bound - fabs(gain);
        if (y->lower != y->upper && otherwise <= cutoff) {
            frontier_close(&tree->frontier, otherwise / tree->scale);
            relaxation_fix_site(relaxation, site, gain > 0);
        }
    }
}

/* Offers a solution that is a route to the standing and says so; else may make a hint of it. */
static bool take_solution(Tree *tree, const Relaxation *relaxation)
{
    double least_value = 0.1 + 0.6 * random_unit(&tree->random);
    if (round_solution(relaxation, least_value, &tree->route)) {
        standing_offer(tree->frontier.standing, &tree->route);
        return true;
    }
    if (frontier_wants_hint(&tree->frontier))
        frontier_hint(&tree->frontier, &tree->route);
    return false;
}

/* Gets past a route that does not settle its branch, as when it is over budget by a last bit. */
static Verdict pass_route(Relaxation *relaxation)
{
    if (relaxation->thrift == 0)
        separate_solution(relaxation);
    relaxation->thrift = 0;
    return GO_ON;
}

static bool has_stalled(Rounds *rounds, double gap, double unpriced)
{
    double *earlier = &rounds->objectives[rounds->solved % STALL_ROUNDS];
    double fall = *earlier - rounds->relaxation->objective;
    *earlier = rounds->relaxation->objective;
    return ++rounds->solved > STALL_ROUNDS && fall < STALLED_FALL * gap &&
           (unpriced < STALLED_UNPRICED * gap || rounds->solved > MAX_PRICING_ROUNDS);
}

/* Adds cuts and edges after an optimal solve. */
static Verdict refine(Tree *tree, Rounds *rounds)
{
    Relaxation *relaxation = rounds->relaxation;
    double gap = relaxation->objective - rounds->cutoff;
    double unpriced = tree->prices.bound - relaxation->objective;
    bool stalled = has_stalled(rounds, gap, unpriced);
    bool is_route = take_solution(tree, relaxation);
    bool whole = solution_is_whole(relaxation);
    if (!needs_work(tree, relaxation))
        return SET_ASIDE;
    if (is_route && unpriced < WHOLE)
        return pass_route(relaxation);
    if (stalled && !whole)
        return SPLIT;

    relaxation_purge(relaxation);
    int cuts = separate_connections(relaxation);
    cuts += separate_blossoms(relaxation);
    int edges = price_add_edges(relaxation, &tree->prices);
    if (cuts == 0 && !whole && (edges == 0 || unpriced < NEGLIGIBLE_UNPRICED * gap))
        return SPLIT;
    if (cuts + edges > 0)
        return GO_ON;
    return is_route ? pass_route(relaxation) : SET_ASIDE;
}

static Verdict run_round(Tree *tree, Rounds *rounds)
{
    Relaxation *relaxation = rounds->relaxation;
    rounds->cutoff = find_cutoff(tree, relaxation);
    double margin = rounds->margin * (relaxation->bound - rounds->cutoff + WHOLE);
    LpOutcome outcome = program_solve(
        relaxation, (LpLimits){rounds->cutoff - margin, tree->frontier.deadline, INT_MAX});
    if (outcome == LP_FAILED)
        return SET_ASIDE;

    price(relaxation, &tree->prices);
    relaxation->bound = fmin(relaxation->bound, tree->prices.bound);
    frontier_publish(&tree->frontier, relaxation->bound / tree->scale);
    if (outcome == LP_STOPPED || !needs_work(tree, relaxation))
        return SET_ASIDE;

    fix_by_prices(tree, relaxation, rounds->cutoff);
    if (outcome == LP_OPTIMAL)
        return refine(tree, rounds);
    if (price_add_edges(relaxation, &tree->prices) == 0)
        rounds->margin *= MARGIN_GROWTH;
    return rounds->margin < MAX_MARGIN ? GO_ON : SET_ASIDE;
}

static void explore(Tree *tree, Relaxation *relaxation)
{
    Rounds rounds = {.relaxation = relaxation, .margin = CUTOFF_MARGIN};
    Verdict verdict = GO_ON;
    while (verdict == GO_ON && needs_work(tree, relaxation))
        verdict = run_round(tree, &rounds);

    Relaxation *children[2];
    if (verdict == SPLIT &&
        branch(relaxation, find_cutoff(tree, relaxation), tree->frontier.deadline, children)) {
        reopen(tree, children[0]);
        reopen(tree, children[1]);
    } else {
        frontier_close(&tree->frontier, relaxation->bound / tree->scale);
    }
    relaxation_free(relaxation);
    frontier_publish(&tree->frontier, -INFINITY);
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
    Tree tree = {.frontier = frontier_new(standing, improver, deadline)};
    if (frontier_is_over(&tree.frontier))
        return;
    tree.route = route_new(host, standing->problem);
    if (standing->problem->goal == GOAL_QUOTA && !standing->found)
        offer_every_site(standing, &tree.route);

    double pair_ticks = (double)network_distance_ticks(standing->problem);
    double pairs = (deadline - host_now(host)) * TICKS_PER_SECOND / (pair_ticks * LEAST_PASSES);
    tree.network = network_new(standing, (int)fmin(sqrt(2 * fmax(pairs, 0)), MAX_NODES));
    if (!tree.network)
        return;
    tree.scale = network_value_scale(tree.network);
    tree.prices = prices_new(tree.network);
    Relaxation *root = relaxation_new(tree.network);
    root->bound = signed_value(standing->problem, standing->bound) * tree.scale;
    reopen(&tree, root);
    for (Relaxation *next = NULL; (next = frontier_take(&tree.frontier));)
        explore(&tree, next);
}
