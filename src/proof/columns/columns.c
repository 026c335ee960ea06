/*
 * Branch and price (for team orienteering: Boussier, Feillet and Gendreau, 2007).
 *
 * Let route r of class c collect p_r more than it costs, serve row i a_ir times and use the share
 * u_kr of its vehicle's limit on resource k. With m_c vehicles in the class, the best solution is
 * no better than
 *
 *     max  sum p_r x_r
 *          sum a_ir x_r <= 1             for each row; = 1 if it is required     (y_i)
 *          sum (u_kr - 1) x_r <= 0       for each class and resource             (z_ck)
 *          sum x_r = m_c,  x >= 0        for each class, with the empty route.
 *
 * For any y and z with the right signs, that in turn is no more than the Lagrangian
 *
 *     sum y_i + sum over c of m_c max over r of (p_r - sum y_i a_ir - sum z_ck (u_kr - 1)),
 *
 * where the empty route makes 0. For profit, the number of routes and the number of required rows
 * that are served have constraints of the same kind. A route's cost is never overstated (graph.c).
 *
 * Say two vehicles can each serve a and b, or a and c, and each prize is 4. At y = 0 the Lagrangian
 * is 2 * 8 = 16. At y_a = 4 each route makes 4, and it is 4 + 2 * 4 = 12, which is the optimum.
 *
 * So nothing rests on the master (master.c), which only suggests multipliers. The proof is the
 * inner maximum, which labelling finds (labelling.h) over a superset of the valid routes: they may
 * return to a site that they have forgotten (neighbourhoods.h), and keep time and load only roughly
 * (timelines.c, load_scale.c). Every leg is tried in its own direction, so no triangle inequality
 * is needed. The superset starts wide, as that is quick, and narrows only as far as delta needs. If
 * that is not enough, the proof branches: on the number of routes, or on a row that is served in
 * part.
 */
#include "proof/columns/columns.h"

#include "base/array.h"
#include "proof/columns/cost_descent.h"
#include "proof/columns/open_ended.h"

/* Building the graph may take this share of the time. */
#define GRAPH_SHARE 0.2

/* Where no row is fractional, fixing those that are served at least leads to an exact bound. */
#define WHOLE_DOUBT 1e-3

static const Technique technique = {"column generation", FEATURES_OF_UNLOCKED | FEATURE_PROFIT};

typedef struct {
    double bound;
    Rules rules;
    double *centre; /* its parent's */
} Branch;

static void free_branch(Host *host, Branch *branch)
{
    host_free(host, branch->centre);
    host_free(host, branch->rules.rule);
    host_free(host, branch);
}

/* The prize of all that is not skipped. Unlike a Lagrangian, it has no margin. */
static double prize_left(const Master *master, const RowRule *rule)
{
    bool *is_left = HOST_NEW(master->host, bool, master->row_count);
    for (int row = 0; row < master->row_count; row++)
        is_left[row] = rule[row] != ROW_SKIPPED;
    double prize = unlocked_prize_of_rows(master->graph->fleet, is_left);
    host_free(master->host, is_left);
    return prize;
}

/* A copy of the master's branch, to which the caller may add a rule. */
static Branch *copy_branch(const Master *master, double bound)
{
    Host *host = master->host;
    Branch *branch = HOST_NEW(host, Branch, 1);
    *branch = (Branch){
        bound, master->rules,
        array_copy(host, master->centre, (size_t)master->multiplier_count, sizeof(double))};
    branch->rules.rule =
        array_copy(host, master->rules.rule, (size_t)master->row_count, sizeof(RowRule));
    return branch;
}

static void open_branch(OpenList *open_list, const Master *master, Branch *branch)
{
    if (master->graph->fleet->problem.goal == GOAL_PRIZE)
        branch->bound = fmin(branch->bound, prize_left(master, branch->rules.rule));
    open_list_open(open_list, branch, branch->bound);
}

/* The free row that is served most fractionally, by its scale; -1 if none has a prize. */
static int choose_row(const Master *master)
{
    const Unlocked *fleet = master->graph->fleet;
    double *served = HOST_NEW(master->host, double, master->row_count);
    master_add_up_rows(master, served);
    Keyed best = {-1, -1};
    for (int site = problem_first_site(&fleet->problem); site < fleet->problem.node_count; site++) {
        int row = fleet->row[site];
        double doubt = master->scale[row] *
                       fmax(WHOLE_DOUBT * served[row], fmin(served[row], 1 - served[row]));
        if (master->rules.rule[row] == ROW_FREE && fleet->problem.prize[site] > 0 &&
            doubt > best.key)
            best = (Keyed){doubt, row};
    }
    host_free(master->host, served);
    return best.item;
}

static bool split_on_row(OpenList *open_list, const Master *master, double bound)
{
    int row = choose_row(master);
    if (row < 0)
        return false;
    Branch *skipping = copy_branch(master, bound);
    Branch *requiring = copy_branch(master, bound);
    skipping->rules.rule[row] = ROW_SKIPPED;
    requiring->rules.rule[row] = ROW_REQUIRED;
    open_branch(open_list, master, skipping);
    open_branch(open_list, master, requiring);
    return true;
}

static bool split_on_routes(OpenList *open_list, const Master *master, double bound)
{
    if (master->graph->fleet->problem.goal != GOAL_PROFIT || master_route_fraction(master) == 0)
        return false;
    Branch *fewer = copy_branch(master, bound);
    Branch *more = copy_branch(master, bound);
    fewer->rules.most_routes = (int)master_routes(master);
    more->rules.least_routes = fewer->rules.most_routes + 1;
    open_branch(open_list, master, fewer);
    open_branch(open_list, master, more);
    return true;
}

static void branch_and_price(Generation *generation)
{
    OpenList *open_list = generation->open_list;
    Master *master = generation->master;
    bool for_profit = master->graph->fleet->problem.goal == GOAL_PROFIT;
    open_branch(open_list, master, copy_branch(master, open_list->incumbent->bound));
    for (Branch *branch = NULL; (branch = open_list_take(open_list));) {
        master_enter_branch(master, &branch->rules, branch->centre);
        double bound = for_profit ? cost_descent_tighten(generation, branch->bound)
                                  : generation_tighten(generation, branch->bound);
        free_branch(master->host, branch);
        bool is_split =
            !open_list_prunes(open_list, bound) &&
            (split_on_routes(open_list, master, bound) || split_on_row(open_list, master, bound));
        if (!is_split)
            open_list_close(open_list, bound);
        open_list_publish(open_list, -INFINITY);

        /* The bound can fall no lower than that of a branch that cannot be split. */
        if (!is_split && !open_list_prunes(open_list, bound))
            break;
    }
}

void columns_prove(const Unlocked *fleet, const Improver *improver, double deadline)
{
    Host *host = fleet->host;
    OpenList open_list = open_list_new(fleet->incumbent, improver, deadline);
    if (open_list_is_over(&open_list) || problem_site_count(&fleet->problem) > MAX_COLUMN_SITES ||
        !technique_begin(host, &technique, &fleet->problem))
        return;
    Unlocked cut = fleet->problem.goal == GOAL_PRIZE ? open_ended_cut(fleet) : *fleet;
    FleetGraph *graph = fleet_graph_new(&cut, GRAPH_SHARE * (deadline - host_now(host)));
    if (!graph)
        return;
    Generation generation = generation_new(graph, &open_list);
    if (generation_can_pay(&generation))
        branch_and_price(&generation);
}
