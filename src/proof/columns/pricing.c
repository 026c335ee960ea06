#include "proof/columns/pricing.h"

#include <float.h>

/* From one run, each with another last site. More of them save no iterations. */
#define MAX_NEW_COLUMNS 20

/* A quick run takes this share of the buckets. Its looser time makes up for what it misses. */
#define QUICK_BUCKET_SHARE 0.6

/* A timeline on which no column has weight gets one quick run in so many. */
#define IDLE_TURNS 3

Pricer *pricer_new(Master *master, double deadline)
{
    const FleetGraph *graph = master->graph;
    Pricer *pricer = HOST_NEW(master->host, Pricer, 1);
    *pricer = (Pricer){.host = master->host,
                       .graph = graph,
                       .master = master,
                       .near = neighbourhoods_new(graph),
                       .deadline = deadline,
                       .gain = HOST_NEW(master->host, double, graph->site_count),
                       .route = HOST_NEW(master->host, int, labelling_max_visits(graph))};
    pricer->labelling = labelling_new(pricer->near);
    return pricer;
}

/* Returns what a unit of distance costs. */
static double set_gains(const Pricer *pricer, int class_index, const double *multipliers)
{
    const FleetGraph *graph = pricer->graph;
    const Problem *problem = &graph->fleet->problem;
    double rate[RESOURCES];
    for (int resource = 0; resource < RESOURCES; resource++)
        rate[resource] = multipliers[master_resources_of(pricer->master, class_index) + resource] *
                         graph->classes[class_index].per_unit[resource];
    for (int site = 0; site < graph->site_count; site++) {
        int node = problem_first_site(problem) + site;
        double charge = multipliers[graph->row[site]] + rate[RESOURCE_STOPS] +
                        rate[RESOURCE_LOAD] * problem_demand(problem, node, 0) +
                        rate[RESOURCE_TIME] * problem_service(problem, node);
        bool skipped = pricer->master->rule[graph->row[site]] == ROW_SKIPPED;
        pricer->gain[site] = skipped ? -INFINITY : problem->prize[node] - charge;
    }
    host_work(pricer->host, 5 * (uint64_t)graph->site_count);
    return rate[RESOURCE_TRAVEL] + rate[RESOURCE_TIME] / graph->classes[class_index].speed;
}

/* Takes up the last run's routes that beat `known`, and returns the best profit of all. */
static double take_routes(Pricer *pricer, int class_index, int timeline, double known, bool exact)
{
    Keyed ends[MAX_NEW_COLUMNS];
    int count = 0;
    double best = 0;
    for (int last = 0; last < pricer->graph->site_count; last++) {
        double profit = labelling_profit(pricer->labelling, last);
        best = profit > best ? profit : best;
        if (profit <= known)
            continue;
        count = keep_least(ends, count, MAX_NEW_COLUMNS, (Keyed){-profit, last});
        if (exact)
            neighbourhoods_add_arcs(pricer->near, pricer->route,
                                    labelling_route(pricer->labelling, last, pricer->route));
    }
    for (int i = 0; i < count; i++) {
        int visits = labelling_route(pricer->labelling, ends[i].item, pricer->route);
        master_add(pricer->master, class_index, pricer->route, visits)->timeline = timeline;
    }
    return best;
}

/* A valid route meets each row once and keeps each limit, which bounds the terms of its profit. */
static double rounding_margin(const Pricer *pricer, const double *multipliers)
{
    const Unlocked *fleet = pricer->graph->fleet;
    double magnitude = fleet->incumbent->prizes.total;
    for (int i = 0; i < pricer->master->multiplier_count; i++)
        magnitude += fabs(multipliers[i]);
    double sums = (fleet->problem.vehicle_count + 1.0) *
                  (fleet->problem.node_count + 8.0 + pricer->master->multiplier_count);
    return sums * DBL_EPSILON * magnitude + DBL_MIN;
}

Lagrangian pricer_run(Pricer *pricer, const double *multipliers, bool exact)
{
    Lagrangian result = {master_charge(pricer->master, multipliers), exact};
    for (int class_index = 0; class_index < pricer->graph->class_count; class_index++) {
        const VehicleClass *own = &pricer->graph->classes[class_index];
        if (own->timeline_count == 0)
            continue;
        LabellingTask task = {.vehicles = own,
                              .gain = pricer->gain,
                              .cost_per_distance = set_gains(pricer, class_index, multipliers),
                              .is_exact = exact,
                              .buckets =
                                  (int)ceil(pricer->buckets * (exact ? 1 : QUICK_BUCKET_SHARE)),
                              .deadline = pricer->deadline};
        double known = master_best_profit(pricer->master, class_index, multipliers);
        double best = 0;
        for (int i = 0; i < own->timeline_count; i++) {
            bool has_turn =
                (pricer->runs + i) % IDLE_TURNS == 0 || own->timeline_count < IDLE_TURNS;
            if (!exact && !has_turn && master_weight_on(pricer->master, class_index, i) == 0)
                continue;
            task.timeline = &own->timelines[i];
            result.is_bound &= labelling_run(pricer->labelling, &task);
            best = fmax(best, take_routes(pricer, class_index, i, known, exact));
        }
        result.value += own->size * (result.is_bound ? best : fmax(best, known));
    }
    pricer->runs++;
    result.value += rounding_margin(pricer, multipliers);
    result.is_bound &= isfinite(result.value) != 0;
    return result;
}
