/*
 * Exact pricing against brute force. Only a few of many sites may be visited, so that most arcs
 * between them are not near, and rows share bits of memory. With one vehicle and no multipliers,
 * the Lagrangian is the profit of the best route that labelling admits.
 */
#include "proof/columns/pricing.h"
#include "support/fleet_brute_force.h"
#include "support/fleets.h"
#include "support/test.h"

#define SITES 80
#define CHOSEN 6

/* These concern the plan, or are kept only on average by labels that carry no load. */
#define FEATURES_OF_PLANS (FEATURE_REQUIRED | FEATURE_EARLIER_PLAN)
#define FEATURES_OF_MASTER                                                                         \
    (FEATURE_CAPACITY | FEATURE_SEVERAL_LOADS | FEATURE_MAX_STOPS | FEATURE_MAX_TRAVEL |           \
     FEATURE_MAX_DISTANCE)

static Problem *lone_vehicle(Host *host, Random *random, bool for_profit)
{
    FleetShape shape = random_dispatch_shape(random, SITES);
    shape.vehicles = 1;
    shape.worth = WORTH_FRACTIONAL;
    shape.varied = false;
    shape.space = shape.space == SPACE_SPHEROID ? SPACE_FLAT : shape.space;
    shape.features &= ~(Features)(FEATURES_OF_PLANS | FEATURE_PROFIT);
    shape.features &= for_profit ? ~(Features)0 : ~(Features)FEATURES_OF_MASTER;
    shape.features |=
        for_profit ? FEATURE_PROFIT | FEATURE_CAPACITY | FEATURE_SHIFTS : FEATURE_SHIFTS;
    Problem *problem = random_fleet(host, random, shape);
    if (for_profit && problem->vehicles->max_stops > 2 * CHOSEN)
        problem->vehicles->max_stops = 2 * CHOSEN;
    for (int site = 2; for_profit && site < problem->node_count; site++)
        problem->prize[site] *= 3;
    return problem;
}

/* Skips all rows but those of a few sites, and returns the best profit among their sites. */
static double keep_few_rows(Master *master, Random *random)
{
    const Unlocked *fleet = master->graph->fleet;
    int order[SITES];
    for (int i = 0; i < SITES; i++)
        order[i] = 2 + i;
    random_shuffle(random, order, SITES);
    int nodes[2 + CHOSEN] = {START, FINISH};
    for (int row = 0; row < master->row_count; row++)
        master->rules.rule[row] = ROW_SKIPPED;
    for (int i = 0; i < SITES; i++) {
        if (i < CHOSEN)
            master->rules.rule[fleet->row[nodes[2 + i] = order[i]]] = ROW_FREE;
        else
            fleet->problem.prize[order[i]] = 0;
    }
    Problem chosen = problem_subset(master->host, fleet->incumbent->problem, nodes, 2 + CHOSEN);
    Optimum best = fleet_brute_force(master->host, &chosen, SURELY);
    return best.prize - best.cost;
}

static void forbid_cycles(Pricer *pricer)
{
    const Columns *list = pricer->master->of;
    while (list->count > 1) {
        neighbourhoods_forbid_cycles(pricer->near, list->columns[1]->sites, list->columns[1]->count,
                                     MEMORY_BITS);
        master_remove(pricer->master, 0, 1);
    }
}

/* Returns how often the bound came down to a best profit that was above 0. */
static int check_pricing(Host *host, bool for_profit, int trials, int rounds)
{
    int met = 0;
    for (int trial = 0; trial < trials; trial++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)trial};
        Unlocked fleet =
            unlocked_new(incumbent_new(host, lone_vehicle(host, &random, for_profit), 0));
        Master *master = master_new(fleet_graph_new(&fleet, INFINITY));
        CHECK(for_profit == (master->graph->classes->load.weight != NULL) ||
              fleet.problem.vehicles->max_stops == 0);
        double best = keep_few_rows(master, &random);
        Pricer *pricer = pricer_new(master, INFINITY);
        pricer->buckets = trial % 4 ? 200 : 1 + trial % 9;
        bool is_met = false;
        for (int round = 0; round < rounds && !is_met; round++) {
            Lagrangian priced = pricer_run(pricer, master->centre, true);
            CHECK(!priced.is_bound || priced.value >= best, "trial %d: %.17g below %.17g", trial,
                  priced.value, best);
            is_met = priced.is_bound && priced.value <= best + 1e-4;
            forbid_cycles(pricer);
        }
        met += best > 0 && is_met;
        host_release(host, mark);
    }
    return met;
}

static void labels_by_time_miss_no_valid_route(Host *host)
{
    int met = check_pricing(host, false, 90, 12);
    CHECK(met > 30, "only %d were met", met);
}

static void labels_by_load_miss_no_valid_route(Host *host)
{
    int met = check_pricing(host, true, 60, 2);
    CHECK(met > 4, "only %d were met", met);
}

int main(void)
{
    RUN(labels_by_time_miss_no_valid_route);
    RUN(labels_by_load_miss_no_valid_route);
    return test_finish();
}
