/*
 * Branch and cut, after Fischetti, Salazar Gonzalez and Toth, "Solving the orienteering problem
 * through branch-and-cut", INFORMS J. Comput. 10 (1998).
 *
 * THE PROGRAM. x(e) says that edge e is used, y(v) that site v is visited, and d(S) is the edges
 * that leave a set S. All variables lie between 0 and 1.
 *
 *     maximise   sum prize(v) y(v)
 *     such that  sum cost(e) x(e) + sum service(v) y(v) <= budget
 *                x(d(v)) = 2 y(v)                   at a site, and 1 at a terminal
 *                x(d(S)) >= 2 y(v)                  for v in S, and no terminal in S      (subtour)
 *                x(d(S) - T) - x(T) >= 1 - |T|      for T in d(S) of the wrong parity     (blossom)
 *
 * For a quota, the first two lines trade places. On a matrix the edges are directed, and each site
 * has one equation for those that leave and one for those that arrive.
 *
 * AN EXAMPLE. Three sites worth 1 each lie 1 apart, and 10 from the root of a round trip with a
 * budget of 11, so the optimum is 0. The equations alone allow the triangle by itself, for a prize
 * of 3. The subtour cut on the three forbids that, but half of the whole tour, which costs 22,
 * meets every row and collects 1.5. So we branch on the three as a ball: a route that enters it
 * costs at least 20, and one that skips it collects nothing. (In this case reach.h would have
 * dropped them beforehand.)
 *
 * THE STEPS. Nodes are taken best first. The program holds only a few edges of each site and the
 * cuts that were found to matter, and each round on a node goes:
 *
 *   program.c    solves it, from the last basis. The root's first cuts come from warm_start.c.
 *   pricing.c    turns the multipliers into a bound over all edges, and finds the missing edges.
 *                Only this step has to be right for the bound to hold.
 *   rounding.c   makes a route or a hint for the search out of the solution.
 *   separate.c, blossom.c    find violated cuts.
 *
 * When the bound has stopped falling, branch.c splits the node in two.
 */
#include "proof/cuts/branch_and_cut.h"

#include <limits.h>

#include "base/random.h"
#include "proof/open_list.h"
#include "proof/cuts/branch.h"
#include "proof/cuts/pricing.h"
#include "proof/cuts/program.h"
#include "proof/cuts/rounding.h"
#include "proof/cuts/separate.h"
#include "proof/cuts/warm_start.h"

/* The root's cuts take this long for each pair of nodes, as measured on 400 to 2,000 nodes. */
#define SECONDS_PER_PAIR 3e-7

/* A pass over all pairs of nodes must fit this often in the time. */
#define MIN_PASSES 10

/* With more nodes, even the root takes minutes. */
#define MAX_NODES 10000

/* These are shares of the gap from a branch's objective to the cutoff. */
#define STALLED_FALL 0.04    /* over the last STALL_ROUNDS rounds */
#define STALLED_UNPRICED 0.3 /* that missing edges may then add, until MAX_PRICING_ROUNDS */
#define NEGLIGIBLE_UNPRICED 0.05
#define CUTOFF_MARGIN 0.1 /* by which a solve goes past the cutoff, as missing edges add some */

/*
 * One round may gain nothing by chance, so a stall is judged over several. Rounds that only add
 * edges may go on for longer, but not for ever.
 */
#define STALL_ROUNDS 3
#define MAX_PRICING_ROUNDS 30

/* A cutoff that the bound does not confirm gets a wider margin, a few times. */
#define MARGIN_GROWTH 100
#define MAX_MARGIN 1e11

typedef struct {
    OpenList open_list;
    const CompleteGraph *graph;
    double scale; /* of the relaxations' values */
    ReducedCosts reduced;
    Solution solution;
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
    SET_ASIDE /* it is pruned, or nothing more can be done about it */
} Verdict;

static bool needs_work(const Tree *tree, const Relaxation *relaxation)
{
    return !open_list_is_over(&tree->open_list) &&
           !open_list_prunes(&tree->open_list, relaxation->bound / tree->scale);
}

static double find_cutoff(const Tree *tree, const Relaxation *relaxation)
{
    return tree->scale *
           open_list_cutoff(&tree->open_list, relaxation->bound / tree->scale, -1 / tree->scale);
}

static void reopen(Tree *tree, Relaxation *relaxation)
{
    open_list_open(&tree->open_list, relaxation, relaxation->bound / tree->scale);
}

/* Fixes each site as visited or skipped if the other choice would be pruned. */
static void fix_by_reduced_costs(Tree *tree, Relaxation *relaxation, double cutoff)
{
    for (int site = tree->graph->terminals; site < tree->graph->count; site++) {
        const Variable *y = &relaxation->vertices[site].y;
        double gain = tree->reduced.visit_gain[site];
        double otherwise = tree->reduced.bound - fabs(gain);
        if (y->lower != y->upper && otherwise <= cutoff) {
            open_list_close(&tree->open_list, otherwise / tree->scale);
            relaxation_fix_site(relaxation, site, gain > 0);
        }
    }
}

/*
 * If the program's solution is a route, offers it to the incumbent and returns true. Otherwise it
 * may become a hint for the search.
 */
static bool take_solution(Tree *tree, const Relaxation *relaxation)
{
    double least_value = 0.1 + 0.6 * random_unit(&tree->random);
    if (round_solution(relaxation, least_value, &tree->solution)) {
        incumbent_offer(tree->open_list.incumbent, &tree->solution);
        return true;
    }
    if (open_list_wants_hint(&tree->open_list))
        open_list_hint(&tree->open_list, &tree->solution);
    return false;
}

/* Cuts off a route that does not prune its branch, as when it is over budget by a last bit. */
static Verdict pass_route(Relaxation *relaxation)
{
    if (relaxation->perturbation == 0)
        separate_solution(relaxation);
    relaxation->perturbation = 0;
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
    double unpriced = tree->reduced.bound - relaxation->objective;
    bool stalled = has_stalled(rounds, gap, unpriced);
    bool is_route = take_solution(tree, relaxation);
    bool integral = lp_solution_is_integral(relaxation);
    if (!needs_work(tree, relaxation))
        return SET_ASIDE;
    if (is_route && unpriced < INTEGRAL_TOLERANCE)
        return pass_route(relaxation);
    if (stalled && !integral)
        return SPLIT;

    relaxation_purge(relaxation);
    int cuts = separate_connections(relaxation);
    cuts += separate_blossoms(relaxation);
    int edges = price_add_edges(relaxation, &tree->reduced);
    if (cuts == 0 && !integral && (edges == 0 || unpriced < NEGLIGIBLE_UNPRICED * gap))
        return SPLIT;
    if (cuts + edges > 0)
        return GO_ON;
    return is_route ? pass_route(relaxation) : SET_ASIDE;
}

static Verdict run_round(Tree *tree, Rounds *rounds)
{
    Relaxation *relaxation = rounds->relaxation;
    rounds->cutoff = find_cutoff(tree, relaxation);
    double margin = rounds->margin * (relaxation->bound - rounds->cutoff + INTEGRAL_TOLERANCE);
    LpOutcome outcome = program_solve(
        relaxation, (LpLimits){rounds->cutoff - margin, tree->open_list.deadline, INT_MAX});
    if (outcome == LP_FAILED)
        return SET_ASIDE;

    price(relaxation, &tree->reduced);
    relaxation->bound = fmin(relaxation->bound, tree->reduced.bound);
    open_list_publish(&tree->open_list, relaxation->bound / tree->scale);
    if (outcome == LP_STOPPED || !needs_work(tree, relaxation))
        return SET_ASIDE;

    fix_by_reduced_costs(tree, relaxation, rounds->cutoff);
    if (outcome == LP_OPTIMAL)
        return refine(tree, rounds);
    if (price_add_edges(relaxation, &tree->reduced) == 0)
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
        branch(relaxation, find_cutoff(tree, relaxation), tree->open_list.deadline, children)) {
        reopen(tree, children[0]);
        reopen(tree, children[1]);
    } else {
        open_list_close(&tree->open_list, relaxation->bound / tree->scale);
    }
    relaxation_free(relaxation);
    open_list_publish(&tree->open_list, -INFINITY);
}

static const Technique technique = {"branch and cut", FEATURES_OF_TOURS};

double branch_and_cut_seconds(const Problem *problem)
{
    double nodes = problem->node_count;
    return technique_suits(&technique, problem) ? SECONDS_PER_PAIR * nodes * nodes : INFINITY;
}

void branch_and_cut(Incumbent *incumbent, const Improver *improver, double deadline)
{
    if (!technique_begin(incumbent->host, &technique, incumbent->problem))
        return;
    Host *host = incumbent->host;
    Tree tree = {.open_list = open_list_new(incumbent, improver, deadline)};
    if (open_list_is_over(&tree.open_list))
        return;
    tree.solution = solution_new(host, incumbent->problem);
    if (incumbent->problem->goal == GOAL_QUOTA && !incumbent->found) {
        /* A quota needs some route to begin with, as that limits the length of the others. */
        solution_set_first_sites(&tree.solution, incumbent->problem);
        incumbent_offer(incumbent, &tree.solution);
    }

    double pair_ticks = (double)complete_graph_distance_ticks(incumbent->problem);
    double pairs = (deadline - host_now(host)) * TICKS_PER_SECOND / (pair_ticks * MIN_PASSES);
    tree.graph = complete_graph_new(incumbent, (int)fmin(sqrt(2 * fmax(pairs, 0)), MAX_NODES));
    if (!tree.graph)
        return;
    tree.scale = complete_graph_value_scale(tree.graph);
    tree.reduced = reduced_costs_new(tree.graph);
    Relaxation *root = relaxation_new(tree.graph);
    warm_start(root, deadline);
    root->bound = signed_value(incumbent->problem, incumbent->bound) * tree.scale;
    reopen(&tree, root);
    for (Relaxation *next = NULL; (next = open_list_take(&tree.open_list));)
        explore(&tree, next);
}
