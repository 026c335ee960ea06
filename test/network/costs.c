/* Each way to find costs, held against Floyd and Warshall's algorithm. */
#include "support/test.h"
#include "support/towns.h"

typedef struct {
    Streets streets;
    Problem truth;
} Trial;

/* False if a terminal has no place. */
static bool measure(Host *host, int seed, CostMethod method, Trial *trial)
{
    Random random = {(uint64_t)seed};
    Town town = random_town(host, &random, 3 + seed % 8, seed % 2);
    if (seed % 5 < 2 && town.corner_count < 60)
        town_add_rules(host, &random, &town);
    town.form = (TableForm)(seed % 7 % TABLE_FORMS);
    Problem *problem = random_problem(
        host, &random, (Shape){.sites = 5 + seed % 50, .ends = seed % 3 ? ENDS_FREE : ENDS_FIXED});
    problem->vehicles->budget = INFINITY;
    Errand errand = random_errand(host, &random, &town, problem);
    const TownPlace *places = errand_places(host, &errand, INFINITY);
    if (!places)
        return false;
    *trial = (Trial){{host, HOST_NEW(host, Options, 1), .method = method},
                     errand_on_matrix(host, &errand, places)};
    errand_measure(&errand, NULL, &trial->streets, problem);
    return true;
}

static double true_cost(const Trial *trial, int from, int to)
{
    return problem_distance(&trial->truth, trial->streets.nodes[from], trial->streets.nodes[to]);
}

static bool at_most(double a, double b)
{
    return a <= b + 1e-9;
}

static void rows_and_labels_are_exact(Host *host)
{
    static const CostMethod methods[] = {COSTS_BY_ROWS, COSTS_BY_LABELS_IN_MATRIX, COSTS_BY_LABELS};
    int absent = 0;
    for (int seed = 0; seed < 150; seed++) {
        HostMark mark = host_mark(host);
        Trial trial;
        if (!measure(host, seed, methods[seed / 3 % 3], &trial))
            continue;
        const Problem *problem = &trial.streets.problem;
        int wrong = 0;
        for (int from = 0; from < problem->node_count; from++) {
            for (int to = 0; to < problem->node_count; to++) {
                double cost = problem_distance(problem, from, to);
                wrong += !at_most(cost, true_cost(&trial, from, to)) ||
                         !at_most(true_cost(&trial, from, to), cost);
                absent += isinf(cost);
            }
        }
        CHECK(wrong == 0 && !trial.streets.costs.lower, "seed %d", seed);
        host_release(host, mark);
    }
    CHECK(absent > 100);
}

static void short_rows_bound_every_cost(Host *host)
{
    double sums[3] = {0};
    for (int seed = 0; seed < 100; seed++) {
        HostMark mark = host_mark(host);
        Trial trial;
        if (!measure(host, seed, COSTS_BY_SHORT_ROWS, &trial) || !trial.streets.costs.lower)
            continue;
        const Problem *upper = &trial.streets.problem;
        Problem lower = *upper;
        lower.matrix = trial.streets.costs.lower;
        int wrong = 0;
        for (int from = 0; from < upper->node_count; from++) {
            for (int to = 0; to < upper->node_count; to++) {
                double costs[3] = {problem_distance(&lower, from, to), true_cost(&trial, from, to),
                                   problem_distance(upper, from, to)};
                wrong += !at_most(costs[0], costs[1]) || !at_most(costs[1], costs[2]);
                wrong += (from <= FINISH || to <= FINISH) && !at_most(costs[2], costs[0]);
                for (int i = 0; i < 3 && costs[2] < INFINITY; i++)
                    sums[i] += costs[i];
            }
        }
        CHECK(wrong == 0, "seed %d", seed);
        host_release(host, mark);
    }
    CHECK(sums[0] < 0.999 * sums[1] && sums[2] > 1.001 * sums[1], "the rows were not cut short");
    CHECK(sums[0] > 0.78 * sums[1] && sums[2] < 1.14 * sums[1], "%g, %g", sums[0] / sums[1],
          sums[2] / sums[1]);
}

#define WANTED 4

static void check_nearest(const Problem *problem, const int *nodes, int count, int side,
                          const Keyed *rows)
{
    for (int i = 0; i < count; i++, rows += WANTED) {
        double costs[64];
        Keyed least[WANTED] = {{INFINITY, 0}, {INFINITY, 0}, {INFINITY, 0}, {INFINITY, 0}};
        for (int j = 0; j < count; j++) {
            costs[j] =
                fmin(side == LABEL_IN || i == j ? INFINITY
                                                : problem_distance(problem, nodes[i], nodes[j]),
                     side == LABEL_OUT || i == j ? INFINITY
                                                 : problem_distance(problem, nodes[j], nodes[i]));
            keep_least(least, WANTED, WANTED, (Keyed){costs[j], j});
        }
        for (int rank = 0; rank < WANTED; rank++) {
            CHECK(rows[rank].key == least[rank].key);
            if (CHECK(isinf(rows[rank].key) ? rows[rank].item < 0
                                            : costs[rows[rank].item] == rows[rank].key) &&
                rows[rank].item >= 0)
                costs[rows[rank].item] = NAN; /* so that it cannot be listed twice */
        }
    }
}

static void labels_find_the_nearest_of_any_subset(Host *host)
{
    for (int seed = 0; seed < 60; seed++) {
        HostMark mark = host_mark(host);
        Trial trial;
        if (!measure(host, seed, COSTS_BY_LABELS, &trial))
            continue;
        const Problem *problem = &trial.streets.problem;
        int nodes[64];
        int count = 0;
        for (int site = FINISH + 1; site < problem->node_count; site += 1 + site % 3 / 2)
            nodes[count++] = site;
        for (int side = LABEL_OUT; side <= EITHER_LABEL; side++)
            check_nearest(problem, nodes, count, side,
                          hub_labels_nearest(host, problem->labels, problem->vertex, nodes, count,
                                             WANTED, side));
        host_release(host, mark);
    }
}

int main(void)
{
    RUN(rows_and_labels_are_exact);
    RUN(short_rows_bound_every_cost);
    RUN(labels_find_the_nearest_of_any_subset);
    return test_finish();
}
