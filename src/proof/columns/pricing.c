/*
 * The routes of a plan end at different sites. So the m vehicles of a class make no more profit
 * than the m best routes with different last sites, and labelling finds one for each last site
 * anyway.
 */
#include "proof/columns/pricing.h"

#include <assert.h>
#include <float.h>
#include <string.h>

/* A run's best routes always become columns, up to this many. An exact run is too expensive to
 * waste. */
#define BEST_COLUMNS 20
#define BEST_EXACT_COLUMNS 100

/* Any other becomes one unless this share of its rows are in the run's columns already. */
#define MAX_OVERLAP 0.7

/* A quick run takes this share of the buckets. Its looser time makes up for what it misses. */
#define QUICK_BUCKET_SHARE 0.6

/* A timeline on which no column has weight gets one quick run in this many. */
#define IDLE_TURNS 3

Pricer *pricer_new(Master *master, double deadline)
{
    Host *host = master->host;
    const FleetGraph *graph = master->graph;
    Pricer *pricer = HOST_NEW(host, Pricer, 1);
    *pricer = (Pricer){.host = host,
                       .graph = graph,
                       .master = master,
                       .near = neighbourhoods_new(graph),
                       .deadline = deadline,
                       .gain = HOST_NEW(host, double, graph->site_count),
                       .first_cost = HOST_NEW(host, double, graph->site_count),
                       .last_cost = HOST_NEW(host, double, graph->site_count),
                       .best_ending = HOST_NEW(host, double, graph->site_count),
                       .order = HOST_NEW(host, Keyed, graph->site_count),
                       .taken = HOST_NEW(host, int, master->row_count),
                       .route = HOST_NEW(host, int, label_store_max_visits(graph))};
    pricer->labels = label_store_new(pricer->near);
    return pricer;
}

/* Shares out the class's costs and the multipliers over its visits and legs. */
static LabellingTask make_task(const Pricer *pricer, int class_index, const double *multipliers)
{
    const FleetGraph *graph = pricer->graph;
    const Problem *problem = &graph->fleet->problem;
    const VehicleClass *own = &graph->classes[class_index];
    for (int site = 0; site < graph->site_count; site++) {
        int node = problem_first_site(problem) + site;
        pricer->gain[site] = pricer->master->rules.rule[graph->row[site]] == ROW_SKIPPED
                                 ? -INFINITY
                                 : problem->prize[node] - multipliers[graph->row[site]] -
                                       own->cost_per_service * problem_service(problem, node);
    }

    const Columns *list = &pricer->master->of[class_index];
    LegRates rates = own->rates;
    double per_route = own->fixed_cost;
    for (const Term *term = list->terms; term < list->terms + list->term_count; term++) {
        double rate = multipliers[term->multiplier] * term->per_unit;
        per_route += multipliers[term->multiplier] * term->per_route;
        rates.per_distance += term->resource == RESOURCE_TRAVEL ? rate
                              : term->resource == RESOURCE_TIME ? rate / own->speed
                                                                : 0;
        rates.per_mileage += term->resource == RESOURCE_MILEAGE ? rate : 0;
        for (int site = 0; rate != 0 && site < graph->site_count; site++)
            pricer->gain[site] -= rate * fleet_graph_use(graph, term->resource, site);
    }
    for (int site = 0; site < graph->site_count; site++) {
        pricer->first_cost[site] =
            per_route + leg_rates_cost(rates, own->first_leg[site], own->first_mileage[site]);
        pricer->last_cost[site] =
            leg_rates_cost(rates, own->last_leg[site], own->last_mileage[site]);
    }
    host_work(pricer->host, 15 * (uint64_t)graph->site_count);
    return (LabellingTask){.vehicles = own,
                           .gain = pricer->gain,
                           .rates = rates,
                           .first_cost = pricer->first_cost,
                           .last_cost = pricer->last_cost,
                           .costs = graph->distance,
                           .cost_scale = rates.per_distance,
                           .deadline = pricer->deadline};
}

/* Where a leg's cost is no multiple of its distance, an exact run needs a table of its own. */
static void tabulate_costs(Pricer *pricer, LabellingTask *task)
{
    const FleetGraph *graph = pricer->graph;
    if (task->rates.per_mileage == 0 && task->rates.per_wait == 0)
        return;
    if (!pricer->costs)
        pricer->costs = HOST_NEW(pricer->host, double, graph->site_count * graph->site_count);
    for (int from = 0, pair = 0; from < graph->site_count; from++) {
        for (int to = 0; to < graph->site_count; to++, pair++)
            pricer->costs[pair] = fleet_graph_leg_cost(graph, task->vehicles, task->rates, from, to,
                                                       graph->distance[pair]);
        host_work(pricer->host, 4 * (uint64_t)graph->site_count);
    }
    task->costs = pricer->costs;
    task->cost_scale = 1;
}

/* Lists the entries that are above `least`, the highest first, and returns their number. */
static int sort_above(Pricer *pricer, double least, bool of_last_run)
{
    int count = 0;
    for (int last = 0; last < pricer->graph->site_count; last++) {
        double profit =
            of_last_run ? pricer->labels->closings[last].profit : pricer->best_ending[last];
        if (profit > least)
            pricer->order[count++] = (Keyed){-profit, last};
    }
    sort_keyed(pricer->host, pricer->order, (size_t)count);
    return count;
}

/* The sum of the sizes of all terms that a Lagrangian adds up, apart from the costs of legs. */
static double magnitude_of(const Pricer *pricer, const double *multipliers)
{
    const Unlocked *fleet = pricer->graph->fleet;
    double magnitude = fleet->incumbent->prizes.total + fabs(fleet->locked_cost);
    for (int i = 0; i < pricer->master->multiplier_count; i++)
        magnitude += fabs(multipliers[i]) * (1 + fabs(pricer->master->limit[i]));
    for (int i = 0; i < pricer->graph->class_count; i++)
        magnitude += fabs(pricer->graph->classes[i].fixed_cost);
    return magnitude + fleet->row_count * multipliers[fleet->row_count + LEAST_REQUIRED];
}

/* Takes up the last run's routes that beat `known`. A large fleet needs some from every region. */
static void take_routes(Pricer *pricer, int class_index, int timeline, double known)
{
    bool is_exact = pricer->labels->task.is_exact;
    int count = sort_above(pricer, known, true);
    memset(pricer->taken, 0, (size_t)pricer->master->row_count * sizeof(int));
    for (int rank = 0; rank < count; rank++) {
        int visits = label_store_route(pricer->labels, pricer->order[rank].item, pricer->route);
        if (is_exact)
            neighbourhoods_add_arcs(pricer->near, pricer->route, visits);
        int overlap = 0;
        for (int i = 0; i < visits; i++)
            overlap += pricer->taken[pricer->graph->row[pricer->route[i]]] > 0;
        if (rank >= (is_exact ? BEST_EXACT_COLUMNS : BEST_COLUMNS) &&
            overlap >= MAX_OVERLAP * visits)
            continue;
        Column *column = master_add(pricer->master, class_index, pricer->route, visits);
        column->timeline = timeline;
        for (int i = 0; i < visits; i++)
            pricer->taken[column->rows[i]]++;
    }
}

/* Returns whether the closings are proven. */
static bool run_labelling(Pricer *pricer, const LabellingTask *task)
{
    if (!task->vehicles->load.weight)
        return label_by_time(pricer->labels, task) && task->is_exact;
    if (task->is_exact)
        return label_by_load(pricer->labels, task);
    label_by_load_quickly(pricer->labels, task);
    return false;
}

static bool is_left_out(const Pricer *pricer, int class_index, int timeline)
{
    return (pricer->runs + timeline) % IDLE_TURNS != 0 &&
           pricer->graph->classes[class_index].timeline_count >= IDLE_TURNS &&
           master_weight_on(pricer->master, class_index, timeline) == 0;
}

/* The profit of all the vehicles of a class. */
static Lagrangian price_class(Pricer *pricer, int class_index, const double *multipliers,
                              bool exact)
{
    const VehicleClass *own = &pricer->graph->classes[class_index];
    double known = master_best_profit(pricer->master, class_index, multipliers);
    bool has_spare = pricer->master->of[class_index].columns[0]->weight >= 1;
    LabellingTask task = make_task(pricer, class_index, multipliers);
    task.is_exact = exact;
    task.floor = own->load.weight && !has_spare ? known : 0;
    task.buckets = (int)ceil(pricer->buckets * (exact ? 1 : QUICK_BUCKET_SHARE));
    if (exact)
        tabulate_costs(pricer, &task);

    bool is_bound = exact;
    double best = known;
    memset(pricer->best_ending, 0, (size_t)pricer->graph->site_count * sizeof(double));
    for (int i = 0; i < own->timeline_count; i++) {
        if (!exact && is_left_out(pricer, class_index, i))
            continue;
        task.timeline = &own->timelines[i];
        is_bound &= run_labelling(pricer, &task);
        for (int last = 0; last < pricer->graph->site_count; last++) {
            double profit = pricer->labels->closings[last].profit;
            pricer->best_ending[last] = fmax(pricer->best_ending[last], profit);
            best = fmax(best, profit);
        }
        take_routes(pricer, class_index, i, has_spare ? 0 : known);
    }
    if (!is_bound)
        return (Lagrangian){own->size * best, false};

    int count = sort_above(pricer, task.floor, false);
    double total = 0;
    for (int rank = 0; rank < own->size; rank++)
        total += rank < count ? -pricer->order[rank].key : task.floor;
    return (Lagrangian){total, true};
}

/*
 * A valid route meets each row once and keeps each limit, which bounds the terms of its profit. Its
 * costs are bounded too, unless they are so large that it makes a loss however they are rounded.
 */
static double rounding_margin(const Pricer *pricer, const double *multipliers)
{
    const Problem *problem = &pricer->graph->fleet->problem;
    double sums = (problem->vehicle_count + 1.0) *
                  (problem->node_count + 8.0 + pricer->master->multiplier_count);
    return (problem->goal == GOAL_PROFIT ? 4 : 1) * sums * DBL_EPSILON *
               magnitude_of(pricer, multipliers) +
           DBL_MIN;
}

Lagrangian pricer_run(Pricer *pricer, const double *multipliers, bool exact)
{
    Lagrangian result = {master_constant(pricer->master, multipliers), exact};
    for (int class_index = 0; class_index < pricer->graph->class_count; class_index++) {
        if (pricer->graph->classes[class_index].timeline_count == 0)
            continue;
        Lagrangian part = price_class(pricer, class_index, multipliers, exact);
        result.value += part.value;
        result.is_bound &= part.is_bound;
    }
    pricer->runs++;
    result.value += rounding_margin(pricer, multipliers);
    result.is_bound &= isfinite(result.value) != 0;
    return result;
}
