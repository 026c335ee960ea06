/*
 * A proximal bundle method (Kiwiel, 1990). Over the columns so far, the next multipliers minimise
 *
 *     the Lagrangian at y  +  the sum over i of (y_i - centre_i)^2 / (2 step scale_i).
 *
 * The dual of that is the master with its rows softened: for weights x, of which each class has as
 * much as it has vehicles, y_i = max(floor_i, centre_i + step scale_i (use_i(x) - limit_i)), and at
 * the optimum only a class's most profitable columns have weight. So weight is moved from poor
 * columns to rich ones, a pair at a time, as in Platt's sequential minimal optimisation. It starts
 * from the last weights and need not finish, since any multipliers give a valid bound.
 *
 * It costs far less than pricing, and its multipliers do not swing as a simplex method's do.
 */
#include "proof/columns/master.h"

#include <assert.h>
#include <string.h>

#include "base/array.h"
#include "proof/fleet/least_routes.h"

/* A column goes once it has had no weight for this many solves, which is about two rounds. */
#define MAX_IDLE_SOLVES 20

/* The weights are not exact, and a sum that is this near a whole number may well be one. */
#define MIN_ROUTE_FRACTION 0.02

/* Returns the number of multipliers. A route uses no more than the whole of each limit. */
static int list_terms(const FleetGraph *graph, Columns *of)
{
    int rows = graph->fleet->row_count;
    int count = rows + FLEET_CONSTRAINTS;
    for (int class_index = 0; class_index < graph->class_count; class_index++) {
        Columns *list = &of[class_index];
        const double *per_unit = graph->classes[class_index].per_unit;
        for (Resource resource = 0; resource < RESOURCES; resource++)
            if (per_unit[resource] > 0)
                list->terms[list->term_count++] = (Term){count++, resource, -1, per_unit[resource]};
        if (graph->fleet->problem.goal != GOAL_PROFIT)
            continue;
        list->terms[list->term_count++] = (Term){rows + LEAST_ROUTES, RESOURCE_STOPS, -1, 0};
        list->terms[list->term_count++] = (Term){rows + MOST_ROUTES, RESOURCE_STOPS, 1, 0};
        if (graph->fleet->least_counted > 0)
            list->terms[list->term_count++] =
                (Term){rows + LEAST_REQUIRED, RESOURCE_REQUIRED, 0, -1};
    }
    return count;
}

Master *master_new(const FleetGraph *graph)
{
    Host *host = graph->fleet->host;
    int rows = graph->fleet->row_count;
    Columns *of = HOST_NEW(host, Columns, graph->class_count);
    int count = list_terms(graph, of);
    Master *master = HOST_NEW(host, Master, 1);
    *master = (Master){.host = host,
                       .graph = graph,
                       .row_count = rows,
                       .multiplier_count = count,
                       .rules = {HOST_NEW(host, RowRule, rows), least_routes_count(graph->fleet),
                                 graph->fleet->problem.vehicle_count},
                       .limit = HOST_NEW(host, double, count),
                       .floor = HOST_NEW(host, double, count),
                       .scale = HOST_NEW(host, double, count),
                       .centre = HOST_NEW(host, double, count),
                       .multipliers = HOST_NEW(host, double, count),
                       .of = of,
                       .unclamped = HOST_NEW(host, double, count),
                       .surplus = HOST_NEW(host, int, rows)};
    for (int row = 0; row < rows; row++) {
        master->limit[row] = 1;
        master->rules.rule[row] = graph->fleet->row_is_required[row] ? ROW_REQUIRED : ROW_FREE;
        master->floor[row] = graph->fleet->row_is_required[row] ? -INFINITY : 0;
    }
    master->limit[rows + LEAST_REQUIRED] = -graph->fleet->least_counted;
    for (int class_index = 0; class_index < graph->class_count; class_index++)
        master_add(master, class_index, NULL, 0)->weight = graph->classes[class_index].size;
    return master;
}

static void measure_column(const Master *master, int class_index, Column *column)
{
    const FleetGraph *graph = master->graph;
    const Problem *problem = &graph->fleet->problem;
    const VehicleClass *own = &graph->classes[class_index];
    int first = column->sites[0];
    int last = column->sites[column->count - 1];
    double on_legs[RESOURCES] = {[RESOURCE_TRAVEL] = own->first_leg[first] + own->last_leg[last],
                                 [RESOURCE_MILEAGE] =
                                     own->first_mileage[first] + own->last_mileage[last]};
    column->value = -own->fixed_cost -
                    leg_rates_cost(own->rates, on_legs[RESOURCE_TRAVEL], on_legs[RESOURCE_MILEAGE]);
    for (int i = 0; i < column->count; i++) {
        int site = column->sites[i];
        int node = problem_first_site(problem) + site;
        column->value +=
            problem->prize[node] - own->cost_per_service * problem_service(problem, node);
        if (i == 0)
            continue;
        int pair = column->sites[i - 1] * graph->site_count + site;
        on_legs[RESOURCE_TRAVEL] += graph->distance[pair];
        on_legs[RESOURCE_MILEAGE] += graph->mileage ? graph->mileage[pair] : 0;
        column->value -= fleet_graph_leg_cost(graph, own, own->rates, column->sites[i - 1], site,
                                              graph->distance[pair]);
    }
    on_legs[RESOURCE_TIME] = on_legs[RESOURCE_TRAVEL] / own->speed;

    const Columns *list = &master->of[class_index];
    for (int k = 0; k < list->term_count; k++) {
        const Term *term = &list->terms[k];
        double amount = on_legs[term->resource];
        for (int i = 0; term->per_unit != 0 && i < column->count; i++)
            amount += fleet_graph_use(graph, term->resource, column->sites[i]);
        column->use[k] = term->per_route + term->per_unit * amount;
    }
}

Column *master_add(Master *master, int class_index, const int *sites, int count)
{
    Columns *list = &master->of[class_index];
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    ARRAY_RESERVE(master->host, list->columns, list->capacity, list->count + 1);
    Column *column = host_alloc(master->host, 1,
                                sizeof(Column) + (size_t)list->term_count * sizeof(double) +
                                    2 * (size_t)count * sizeof(int));
    list->columns[list->count++] = column;
    column->count = count;
    column->use = (double *)(column + 1);
    column->rows = (int *)(column->use + list->term_count);
    column->sites = column->rows + count;
    for (int i = 0; i < count; i++) {
        column->sites[i] = sites[i];
        column->rows[i] = master->graph->row[sites[i]];
    }
    if (count > 0)
        measure_column(master, class_index, column);
    host_work(master->host, 100 + 15 * (uint64_t)count);
    return column;
}

void master_remove(Master *master, int class_index, int index)
{
    Columns *list = &master->of[class_index];
    assert(index > 0);
    list->columns[0]->weight += list->columns[index]->weight;
    host_free(master->host, list->columns[index]);
    list->columns[index] = list->columns[--list->count];
}

void master_enter_branch(Master *master, const Rules *rules, const double *centre)
{
    const RowRule *rule = rules->rule;
    memcpy(master->centre, centre, (size_t)master->multiplier_count * sizeof(double));
    for (int row = 0; row < master->row_count; row++) {
        master->rules.rule[row] = rule[row];
        master->floor[row] = rule[row] == ROW_REQUIRED ? -INFINITY : 0;
        master->centre[row] = rule[row] == ROW_SKIPPED ? 0 : centre[row];
    }
    master->rules.least_routes = rules->least_routes;
    master->rules.most_routes = rules->most_routes;
    master->limit[master->row_count + LEAST_ROUTES] = -rules->least_routes;
    master->limit[master->row_count + MOST_ROUTES] = rules->most_routes;
    for (int class_index = 0; class_index < master->graph->class_count; class_index++) {
        for (int i = master->of[class_index].count - 1; i > 0; i--) {
            const Column *column = master->of[class_index].columns[i];
            bool is_ruled_out = false;
            for (int j = 0; j < column->count; j++)
                is_ruled_out |= rule[column->rows[j]] == ROW_SKIPPED;
            host_work(master->host, 10 + (uint64_t)column->count);
            if (is_ruled_out)
                master_remove(master, class_index, i);
        }
    }
}

void master_add_up_rows(const Master *master, double *served)
{
    for (const Columns *list = master->of; list < master->of + master->graph->class_count; list++) {
        for (int i = 1; i < list->count; i++) {
            for (int j = 0; j < list->columns[i]->count; j++)
                served[list->columns[i]->rows[j]] += list->columns[i]->weight;
            host_work(master->host, 10 + (uint64_t)list->columns[i]->count);
        }
    }
}

double master_routes(const Master *master)
{
    double routes = 0;
    for (int i = 0; i < master->graph->class_count; i++)
        routes += master->graph->classes[i].size - master->of[i].columns[0]->weight;
    return routes;
}

double master_route_fraction(const Master *master)
{
    double routes = master_routes(master);
    double fraction = fabs(routes - round(routes));
    bool can_split = routes > master->rules.least_routes && routes < master->rules.most_routes;
    return can_split && fraction > MIN_ROUTE_FRACTION ? fraction : 0;
}

double master_weight_on(const Master *master, int class_index, int timeline)
{
    const Columns *list = &master->of[class_index];
    double weight = 0;
    for (int i = 1; i < list->count; i++)
        weight += list->columns[i]->timeline == timeline ? list->columns[i]->weight : 0;
    host_work(master->host, 2 * (uint64_t)list->count);
    return weight;
}

double master_profit(const Master *master, int class_index, const Column *column,
                     const double *multipliers)
{
    const Columns *list = &master->of[class_index];
    double sums[2] = {0, 0};
    for (int k = 0; k < list->term_count; k++)
        sums[0] += multipliers[list->terms[k].multiplier] * column->use[k];
    int i = 0;
    for (; i + 1 < column->count; i += 2) {
        sums[0] += multipliers[column->rows[i]];
        sums[1] += multipliers[column->rows[i + 1]];
    }
    sums[0] += i < column->count ? multipliers[column->rows[i]] : 0;
    host_work(master->host, 15 + (uint64_t)column->count / 2);
    return column->value - sums[0] - sums[1];
}

double master_best_profit(const Master *master, int class_index, const double *multipliers)
{
    double best = 0;
    for (int i = 1; i < master->of[class_index].count; i++) {
        double profit =
            master_profit(master, class_index, master->of[class_index].columns[i], multipliers);
        best = profit > best ? profit : best;
    }
    return best;
}

double master_constant(const Master *master, const double *multipliers)
{
    double constant = master->graph->fleet->locked_prize - master->graph->fleet->locked_cost;
    for (int i = 0; i < master->multiplier_count; i++) {
        assert(!(multipliers[i] < master->floor[i]));
        constant += master->limit[i] * multipliers[i];
    }
    return constant;
}

double master_weighted_value(const Master *master, const double *multipliers)
{
    double value = master_constant(master, multipliers);
    for (int class_index = 0; class_index < master->graph->class_count; class_index++) {
        for (int i = 1; i < master->of[class_index].count; i++) {
            const Column *column = master->of[class_index].columns[i];
            if (column->weight > 0)
                value += column->weight * master_profit(master, class_index, column, multipliers);
        }
    }
    return value;
}

double master_value(const Master *master, const double *multipliers)
{
    double value = master_constant(master, multipliers);
    for (int class_index = 0; class_index < master->graph->class_count; class_index++)
        value += master->graph->classes[class_index].size *
                 master_best_profit(master, class_index, multipliers);
    return value;
}

/* The use of a row or constraint rises by `amount`. */
static inline void shift(Master *master, int index, double amount)
{
    double value = master->unclamped[index] += master->step * master->scale[index] * amount;
    master->multipliers[index] = value > master->floor[index] ? value : master->floor[index];
}

static void shift_column(Master *master, int class_index, const Column *column, double weight)
{
    const Columns *list = &master->of[class_index];
    for (int i = 0; i < column->count; i++)
        shift(master, column->rows[i], weight);
    for (int k = 0; k < list->term_count; k++)
        shift(master, list->terms[k].multiplier, weight * column->use[k]);
    host_work(master->host, 15 + (uint64_t)column->count * 3 / 2);
}

/* The scaled square of the difference between two columns. */
static double curvature(Master *master, int class_index, const Column *a, const Column *b)
{
    const Columns *list = &master->of[class_index];
    double sum = 0;
    for (int k = 0; k < list->term_count; k++) {
        double difference = a->use[k] - b->use[k];
        sum += master->scale[list->terms[k].multiplier] * difference * difference;
    }
    for (int i = 0; i < a->count; i++)
        master->surplus[a->rows[i]]++;
    for (int i = 0; i < b->count; i++)
        master->surplus[b->rows[i]]--;
    const Column *both[] = {a, b};
    for (int side = 0; side < 2; side++) {
        for (const int *row = both[side]->rows; row < both[side]->rows + both[side]->count; row++) {
            sum += master->scale[*row] * (master->surplus[*row] * master->surplus[*row]);
            master->surplus[*row] = 0;
        }
    }
    host_work(master->host, 20 + 2 * (uint64_t)(a->count + b->count));
    return master->step * sum;
}

/* Moves weight to the column whose profit is higher by `advantage`, until it is so no longer. */
static void trade(Master *master, int class_index, Column *gainer, Column *loser, double advantage)
{
    if (!(advantage > 0 && loser->weight > 0))
        return;
    double weight = fmin(loser->weight, advantage / curvature(master, class_index, gainer, loser));
    gainer->weight += weight;
    loser->weight -= weight;
    assert(loser->weight >= 0);
    shift_column(master, class_index, gainer, weight);
    shift_column(master, class_index, loser, -weight);
}

/* Pairs the best columns with the worst that have weight. */
static void trade_in_pairs(Master *master, int class_index)
{
    const Columns *list = &master->of[class_index];
    const double *multipliers = master->multipliers;
    ARRAY_RESERVE(master->host, master->order, master->order_capacity, list->count);
    for (int i = 0; i < list->count; i++)
        master->order[i] =
            (Keyed){-master_profit(master, class_index, list->columns[i], multipliers), i};
    sort_keyed(master->host, master->order, (size_t)list->count);
    for (int best = 0, worst = list->count - 1; best < worst; worst--) {
        Column *gainer = list->columns[master->order[best].item];
        Column *loser = list->columns[master->order[worst].item];
        if (loser->weight > 0) {
            trade(master, class_index, gainer, loser,
                  master_profit(master, class_index, gainer, multipliers) -
                      master_profit(master, class_index, loser, multipliers));
            best += loser->weight > 0;
        }
    }
}

/* While some vehicles stay at home, every column can trade with them, which needs no sorting. */
static void trade_with_empty_route(Master *master, int class_index)
{
    const Columns *list = &master->of[class_index];
    Column *empty = list->columns[0];
    for (int i = list->count - 1; i > 0; i--) {
        double profit = master_profit(master, class_index, list->columns[i], master->multipliers);
        if (profit > 0)
            trade(master, class_index, list->columns[i], empty, profit);
        else
            trade(master, class_index, empty, list->columns[i], -profit);
    }
}

static void sweep(Master *master, int class_index)
{
    const Column *empty = master->of[class_index].columns[0];
    if (empty->weight > 0)
        trade_with_empty_route(master, class_index);
    if (empty->weight < 1)
        trade_in_pairs(master, class_index);
}

void master_solve(Master *master, int sweeps)
{
    for (int i = 0; i < master->multiplier_count; i++) {
        master->unclamped[i] = master->centre[i];
        shift(master, i, -master->limit[i]);
    }
    for (int class_index = 0; class_index < master->graph->class_count; class_index++) {
        Columns *list = &master->of[class_index];
        for (int i = list->count - 1; i > 0; i--) {
            Column *column = list->columns[i];
            column->idle = column->weight > 0 ? 0 : column->idle + 1;
            if (column->idle > MAX_IDLE_SOLVES)
                master_remove(master, class_index, i);
            else if (column->weight > 0)
                shift_column(master, class_index, column, column->weight);
        }
    }
    for (int i = 0; i < sweeps; i++)
        for (int class_index = 0; class_index < master->graph->class_count; class_index++)
            sweep(master, class_index);
}
