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

#include <string.h>

#include "base/array.h"

/* A column goes once it has had no weight for so long: about two rounds. */
#define MAX_IDLE_SOLVES 20

Master *master_new(const FleetGraph *graph)
{
    Host *host = graph->fleet->host;
    int rows = graph->fleet->row_count;
    int count = rows + RESOURCES * graph->class_count;
    Master *master = HOST_NEW(host, Master, 1);
    *master = (Master){.host = host,
                       .graph = graph,
                       .row_count = rows,
                       .multiplier_count = count,
                       .rule = HOST_NEW(host, RowRule, rows),
                       .limit = HOST_NEW(host, double, count),
                       .floor = HOST_NEW(host, double, count),
                       .scale = HOST_NEW(host, double, count),
                       .centre = HOST_NEW(host, double, count),
                       .multipliers = HOST_NEW(host, double, count),
                       .of = HOST_NEW(host, Columns, graph->class_count),
                       .unclamped = HOST_NEW(host, double, count),
                       .surplus = HOST_NEW(host, int, rows)};
    for (int row = 0; row < rows; row++) {
        master->limit[row] = 1;
        master->rule[row] = graph->fleet->row_is_required[row] ? ROW_REQUIRED : ROW_FREE;
    }
    for (int class_index = 0; class_index < graph->class_count; class_index++) {
        for (int resource = 0; resource < RESOURCES; resource++)
            master->limit[master_resources_of(master, class_index) + resource] =
                graph->classes[class_index].size;
        master_add(master, class_index, NULL, 0)->weight = graph->classes[class_index].size;
    }
    return master;
}

Column *master_add(Master *master, int class_index, const int *sites, int count)
{
    const FleetGraph *graph = master->graph;
    const Problem *problem = &graph->fleet->problem;
    const VehicleClass *own = &graph->classes[class_index];
    Columns *list = &master->of[class_index];
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    ARRAY_RESERVE(master->host, list->columns, list->capacity, list->count + 1);
    Column *column = host_alloc(master->host, 1, sizeof(Column) + 2 * (size_t)count * sizeof(int));
    list->columns[list->count++] = column;
    column->count = count;
    column->rows = (int *)(column + 1);
    column->sites = column->rows + count;
    if (count == 0)
        return column;

    double *use = column->use;
    use[RESOURCE_TRAVEL] = own->first_leg[sites[0]] + own->last_leg[sites[count - 1]];
    for (int i = 0; i < count; i++) {
        int node = problem_first_site(problem) + sites[i];
        column->sites[i] = sites[i];
        column->rows[i] = graph->row[sites[i]];
        column->prize += problem->prize[node];
        use[RESOURCE_TRAVEL] += i > 0 ? fleet_graph_distances(graph, sites[i - 1])[sites[i]] : 0;
        use[RESOURCE_TIME] += problem_service(problem, node);
        use[RESOURCE_LOAD] += problem_demand(problem, node, 0);
    }
    use[RESOURCE_TIME] += use[RESOURCE_TRAVEL] / own->speed;
    use[RESOURCE_STOPS] = count;
    for (int resource = 0; resource < RESOURCES; resource++)
        use[resource] *= own->per_unit[resource];
    host_work(master->host, 100 + 10 * (uint64_t)count);
    return column;
}

void master_remove(Master *master, int class_index, int index)
{
    Columns *list = &master->of[class_index];
    list->columns[0]->weight += list->columns[index]->weight;
    host_free(master->host, list->columns[index]);
    list->columns[index] = list->columns[--list->count];
}

void master_enter_branch(Master *master, const RowRule *rule, const double *centre)
{
    memcpy(master->centre, centre, (size_t)master->multiplier_count * sizeof(double));
    for (int row = 0; row < master->row_count; row++) {
        master->rule[row] = rule[row];
        master->floor[row] = rule[row] == ROW_REQUIRED ? -INFINITY : 0;
        master->centre[row] = rule[row] == ROW_SKIPPED ? 0 : centre[row];
    }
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

double master_weight_on(const Master *master, int class_index, int timeline)
{
    const Columns *list = &master->of[class_index];
    double weight = 0;
    for (int i = 1; i < list->count; i++)
        weight += list->columns[i]->timeline == timeline ? list->columns[i]->weight : 0;
    host_work(master->host, 2 * (uint64_t)list->count);
    return weight;
}

static double profit_of(const Master *master, int class_index, const Column *column,
                        const double *multipliers)
{
    const double *of_resources = multipliers + master_resources_of(master, class_index);
    double charges[2] = {0, 0};
    for (int resource = 0; resource < RESOURCES; resource++)
        charges[0] += of_resources[resource] * column->use[resource];
    int i = 0;
    for (; i + 1 < column->count; i += 2) {
        charges[0] += multipliers[column->rows[i]];
        charges[1] += multipliers[column->rows[i + 1]];
    }
    charges[0] += i < column->count ? multipliers[column->rows[i]] : 0;
    host_work(master->host, 15 + (uint64_t)column->count / 2);
    return column->prize - charges[0] - charges[1];
}

double master_best_profit(const Master *master, int class_index, const double *multipliers)
{
    double best = 0;
    for (int i = 1; i < master->of[class_index].count; i++) {
        double profit =
            profit_of(master, class_index, master->of[class_index].columns[i], multipliers);
        best = profit > best ? profit : best;
    }
    return best;
}

double master_charge(const Master *master, const double *multipliers)
{
    double charge = master->graph->fleet->locked_prize;
    for (int i = 0; i < master->multiplier_count; i++)
        charge += master->limit[i] * multipliers[i];
    return charge;
}

double master_value(const Master *master, const double *multipliers)
{
    double value = master_charge(master, multipliers);
    for (int class_index = 0; class_index < master->graph->class_count; class_index++)
        value += master->graph->classes[class_index].size *
                 master_best_profit(master, class_index, multipliers);
    return value;
}

/* The use of a row or resource rises by `amount`. */
static inline void shift(Master *master, int index, double amount)
{
    double value = master->unclamped[index] += master->step * master->scale[index] * amount;
    master->multipliers[index] = value > master->floor[index] ? value : master->floor[index];
}

static void shift_column(Master *master, int class_index, const Column *column, double weight)
{
    for (int i = 0; i < column->count; i++)
        shift(master, column->rows[i], weight);
    for (int resource = 0; resource < RESOURCES; resource++)
        shift(master, master_resources_of(master, class_index) + resource,
              weight * column->use[resource]);
    host_work(master->host, 15 + (uint64_t)column->count * 3 / 2);
}

/* The scaled square of the difference between two columns. */
static double curvature(Master *master, int class_index, const Column *a, const Column *b)
{
    double sum = 0;
    for (int resource = 0; resource < RESOURCES; resource++) {
        double difference = a->use[resource] - b->use[resource];
        sum += master->scale[master_resources_of(master, class_index) + resource] * difference *
               difference;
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

/* Moves weight to the more profitable column, until it is so no longer. */
static void trade(Master *master, int class_index, Column *gainer, Column *loser)
{
    double advantage = profit_of(master, class_index, gainer, master->multipliers) -
                       profit_of(master, class_index, loser, master->multipliers);
    if (!(advantage > 0))
        return;
    double weight = fmin(loser->weight, advantage / curvature(master, class_index, gainer, loser));
    gainer->weight += weight;
    loser->weight -= weight;
    shift_column(master, class_index, gainer, weight);
    shift_column(master, class_index, loser, -weight);
}

/* Pairs the best columns with the worst that have weight. */
static void sweep(Master *master, int class_index)
{
    const Columns *list = &master->of[class_index];
    ARRAY_RESERVE(master->host, master->order, master->order_capacity, list->count);
    for (int i = 0; i < list->count; i++)
        master->order[i] =
            (Keyed){-profit_of(master, class_index, list->columns[i], master->multipliers), i};
    sort_keyed(master->host, master->order, (size_t)list->count);
    for (int best = 0, worst = list->count - 1; best < worst; worst--) {
        Column *loser = list->columns[master->order[worst].item];
        if (loser->weight > 0) {
            trade(master, class_index, list->columns[master->order[best].item], loser);
            best += loser->weight > 0;
        }
    }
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
