#include "towns.h"

#include <string.h>

#define BLOCK 100.0

static double random_cost(Random *random, bool whole)
{
    if (random_below(random, 25) == 0)
        return 0;
    return whole ? 10 + 10 * random_below(random, 2) : 5 + 25 * random_unit(random);
}

static void add_street(Town *town, Random *random, const double *corners, int a, int b, bool whole)
{
    Street *street = &town->streets[town->street_count++];
    *street = (Street){{a, b}, .cost = {random_cost(random, whole), random_cost(random, whole)}};
    int kind = random_below(random, 20);
    if (kind < 6)
        street->cost[kind % 2] = INFINITY;
    else if (kind == 6)
        street->cost[0] = street->cost[1] = INFINITY;
    else if (kind < 16)
        street->cost[1] = street->cost[0];
    for (int axis = 0; axis < 2; axis++) {
        street->line[0][axis] = corners[2 * a + axis];
        street->line[2][axis] = corners[2 * b + axis];
        street->line[1][axis] = (street->line[0][axis] + street->line[2][axis]) / 2 +
                                0.3 * BLOCK * (random_unit(random) - 0.5);
    }
    /* A loop that goes out and back has two nearest places, so this one ends a little aside. */
    if (a == b)
        street->line[2][0] += 0.05 * BLOCK;
}

static void find_costs(Host *host, Town *town)
{
    int count = town->corner_count;
    double *costs = town->costs = HOST_NEW(host, double, count *count);
    for (int i = 0; i < count * count; i++)
        costs[i] = i / count == i % count ? 0 : INFINITY;
    for (const Street *street = town->streets; street < town->streets + town->street_count;
         street++) {
        for (int end = 0; end < 2; end++) {
            double *cost = &costs[street->ends[end] * count + street->ends[!end]];
            *cost = fmin(*cost, street->cost[end]);
        }
    }
    for (int via = 0; via < count; via++)
        for (int from = 0; from < count; from++)
            for (int to = 0; to < count; to++)
                if (costs[from * count + via] + costs[via * count + to] < costs[from * count + to])
                    costs[from * count + to] = costs[from * count + via] + costs[via * count + to];
}

Town random_town(Host *host, Random *random, int side, bool whole)
{
    Town town = {.corner_count = side * side, .width = side * BLOCK};
    town.streets = HOST_NEW(host, Street, 5 * town.corner_count);
    double *corners = HOST_NEW(host, double, 2 * town.corner_count);
    for (int i = 0; i < 2 * town.corner_count; i++)
        corners[i] = BLOCK * ((i % 2 ? i / 2 / side : i / 2 % side) + 0.5 * random_unit(random));
    for (int corner = 0; corner < town.corner_count; corner++) {
        for (int north = 0; north < 2; north++) {
            int chance = corner == 0 ? 10 : random_below(random, 20);
            int copies = (north ? corner / side : corner % side) == side - 1
                             ? 0
                             : (chance > 2) + (chance == 19);
            for (; copies > 0; copies--)
                add_street(&town, random, corners, corner, corner + (north ? side : 1), whole);
        }
        if (random_below(random, 20) == 0)
            add_street(&town, random, corners, corner, corner, whole);
    }
    find_costs(host, &town);
    return town;
}

static void add_row(EdgeTable *table, const Town *town, int number, int direction, bool one_way)
{
    const Street *street = &town->streets[number];
    const StreetRules *rules = &street->rules;
    EdgeRow *row = edge_table_add(table, 3, 2);
    const TurnRules *kept =
        edge_table_keep_rules(table, &(TurnRules){rules->u_turn_cost, rules->only, rules->bans,
                                                  rules->only_count, rules->ban_size});
    edge_table_set_extras(table, table->count - 1, (RowExtras){.rules = kept});
    row->edge.no_stopping = rules->no_stopping;
    row->edge.id = number;
    for (size_t i = 0; i < 3; i++)
        memcpy(row->edge.line + 2 * i, street->line[direction == FORWARD ? i : 2 - i],
               sizeof(double[2]));
    for (int end = 0; end < 2; end++) {
        row->vertex_ids[end] = INT64_C(1000000007) * (street->ends[end ^ direction] - 5);
        row->edge.cost[end] = one_way && end == 1 ? INFINITY : street->cost[end ^ direction];
    }
}

static TableForm form_of(const Town *town)
{
    for (int i = 0; i < town->street_count; i++)
        if (town->streets[i].ends[0] == town->streets[i].ends[1])
            return TABLE_NUMBERED;
    return town->form;
}

Network town_network(Host *host, const Town *town, Random *random)
{
    int *order = HOST_NEW(host, int, town->street_count);
    for (int i = 0; i < town->street_count; i++)
        order[i] = i;
    if (random)
        random_shuffle(random, order, town->street_count);
    TableForm form = form_of(town);
    EdgeTable table = {.host = host,
                       .lacks_vertices = form == TABLE_OF_LINES,
                       .prizes = town->has_prizes ? PRIZES_BY_LENGTH : PRIZES_NOT_WANTED};
    for (int i = 0; i < town->street_count; i++) {
        const double *cost = town->streets[order[i]].cost;
        bool has_back_row = form == TABLE_DIRECTED && cost[BACKWARD] < INFINITY;
        if (!has_back_row || cost[FORWARD] < INFINITY)
            add_row(&table, town, order[i], FORWARD, has_back_row);
        if (has_back_row)
            add_row(&table, town, order[i], BACKWARD, true);
    }
    return network_new(&table, NULL);
}

Errand random_errand(Host *host, Random *random, const Town *town, const Problem *problem)
{
    Errand errand = {town, *problem, .points = HOST_NEW(host, double, 2 * problem->node_count)};
    errand.problem.coordinates = errand.problem.lon_lat = NULL;
    errand.problem.vertex = NULL;
    errand.problem.matrix = NULL;
    errand.problem.dimensions = 0;
    for (int node = 0; node < problem->node_count; node++) {
        double anywhere[2] = {town->width * random_unit(random), town->width * random_unit(random)};
        int kind = random_below(random, node == FINISH ? 3 : 10);
        const double *point =
            kind == 0 && node > 0 ? errand.points + 2 * (size_t)random_below(random, node)
            : kind == 1           ? town->streets[random_below(random, town->street_count)].line[0]
                                  : anywhere;
        memcpy(errand.points + 2 * (size_t)node, point, sizeof anywhere);
    }
    return errand;
}

Errand random_route_errand(Host *host, Random *random, const Town *town, int sites)
{
    Shape shape = {sites, .ends = (Ends)random_below(random, 2),
                   .prizes = (Prizes)random_below(random, PRIZE_KINDS),
                   .service = random_below(random, 2)};
    Problem *problem = random_problem(host, random, shape);
    problem->vehicles->speed = 1;
    problem->vehicles->budget = (0.2 + random_unit(random)) * 0.1 * town->width * sqrt(sites);
    for (int terminal = START; terminal <= FINISH; terminal++) {
        problem->prize[terminal] = 0;
        if (problem->service)
            problem->service[terminal] = 0;
    }
    return random_errand(host, random, town, problem);
}

/* From the place to one end of its street, or with `arriving` from that end to the place. */
static double cost_at_end(const Town *town, TownPlace place, int end, bool arriving)
{
    double share = end == 0 ? place.share : 1 - place.share;
    return share == 0 ? 0 : share * town->streets[place.street].cost[arriving ? end : !end];
}

static double cost_between(const Town *town, TownPlace from, TownPlace to)
{
    if (town->arc_costs)
        return town_legal_cost(town, from, to);
    const Street *first = &town->streets[from.street];
    const Street *last = &town->streets[to.street];
    double best = INFINITY;
    if (first == last)
        best = from.share == to.share
                   ? 0
                   : fabs(to.share - from.share) * first->cost[to.share < from.share];
    for (int out = 0; out < 2; out++)
        for (int in = 0; in < 2; in++)
            best =
                fmin(best, cost_at_end(town, from, out, false) +
                               town->costs[first->ends[out] * town->corner_count + last->ends[in]] +
                               cost_at_end(town, to, in, true));
    return best;
}

static bool is_open(const Street *street)
{
    return fmin(street->cost[0], street->cost[1]) < INFINITY;
}

static bool is_on_mainland(const Town *town, TownPlace place, bool outward)
{
    int open = 0;
    int reached = 0;
    for (int street = 0; street < town->street_count; street++) {
        TownPlace middle = {street, 0.5, {0}};
        bool stays = town->is_restricted &&
                     town->is_restricted[town->streets[place.street].ends[place.share == 1]];
        bool own = street == place.street && (stays || (place.share > 0 && place.share < 1));
        open += is_open(&town->streets[street]);
        reached += own || (outward ? cost_between(town, place, middle)
                                   : cost_between(town, middle, place)) < INFINITY;
    }
    return 10 * reached >= open;
}

static bool suits(const Errand *errand, const TownPlace *places, int node, TownPlace place)
{
    const Problem *problem = &errand->problem;
    if (node < problem_first_site(problem))
        return is_on_mainland(errand->town, place, node % 2 == START);
    bool reached = false;
    bool leads_on = false;
    for (int start = 0; start < problem_first_site(problem); start += 2) {
        reached |= problem_is_free(problem, start)
                       ? is_on_mainland(errand->town, place, false)
                       : cost_between(errand->town, places[start], place) < INFINITY;
        leads_on |= problem_is_free(problem, start + 1) ||
                    cost_between(errand->town, place, places[start + 1]) < INFINITY;
    }
    return reached && leads_on;
}

static TownPlace nearest_on(const Town *town, int number, const double *point)
{
    const double(*line)[2] = town->streets[number].line;
    double lengths[2] = {sqrt(squared_distance(line[0], line[1], 2)),
                         sqrt(squared_distance(line[1], line[2], 2))};
    TownPlace best = {number, 0, {INFINITY, 0}};
    for (int i = 0; i < 2; i++) {
        double dot = (point[0] - line[i][0]) * (line[i + 1][0] - line[i][0]) +
                     (point[1] - line[i][1]) * (line[i + 1][1] - line[i][1]);
        double along = fmin(1, fmax(0, dot / squared_distance(line[i], line[i + 1], 2)));
        TownPlace place = {
            number, (i * lengths[0] + along * lengths[i]) / (lengths[0] + lengths[1]), {0}};
        for (int axis = 0; axis < 2; axis++)
            place.point[axis] = (1 - along) * line[i][axis] + along * line[i + 1][axis];
        if (squared_distance(place.point, point, 2) < squared_distance(best.point, point, 2))
            best = place;
    }
    return best;
}

TownPlace *errand_places(Host *host, const Errand *errand, double within)
{
    const Problem *problem = &errand->problem;
    TownPlace *places = HOST_NEW(host, TownPlace, problem->node_count);
    for (int node = 0; node < problem->node_count; node++) {
        const double *point = errand->points + 2 * (size_t)node;
        double best = within * within;
        places[node].street = -1;
        for (int street = 0; street < errand->town->street_count && !problem_is_free(problem, node);
             street++) {
            TownPlace place = nearest_on(errand->town, street, point);
            double gap = squared_distance(place.point, point, 2);
            if (gap < best && is_open(&errand->town->streets[street]) &&
                !errand->town->streets[street].rules.no_stopping &&
                suits(errand, places, node, place)) {
                best = gap;
                places[node] = place;
            }
        }
        if (node < problem_first_site(problem) && !problem_is_free(problem, node) &&
            places[node].street < 0)
            return NULL;
    }
    return places;
}

Problem errand_on_matrix(Host *host, const Errand *errand, const TownPlace *places)
{
    Problem problem = errand->problem;
    int count = problem.vertex_count = problem.node_count;
    double *matrix = HOST_NEW(host, double, count *count);
    problem.space = SPACE_MATRIX;
    problem.matrix = matrix;
    problem.vertex = HOST_NEW(host, int, count);
    for (int from = 0; from < count; from++) {
        problem.vertex[from] = from;
        for (int to = 0; to < count; to++)
            matrix[from * count + to] = from == to ? 0
                                        : places[from].street < 0 || places[to].street < 0
                                            ? INFINITY
                                            : cost_between(errand->town, places[from], places[to]);
    }
    return problem;
}

void errand_measure(const Errand *errand, Random *row_order, Streets *streets, Problem *problem)
{
    *problem = errand->problem;
    streets->network = town_network(streets->host, errand->town, row_order);
    streets->network.needs_lengths = errand->needs_lengths;
    streets->points = errand->points;
    streets->places = snap_nodes(&streets->network, problem, errand->points, INFINITY).places;
    streets_measure(streets, problem, errand->time_limit ? *errand->time_limit : NO_DEADLINE);
}
