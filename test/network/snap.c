/* Snapping, held against a look at every street. */
#include "network/flood.h"
#include "support/fleets.h"
#include "support/test.h"
#include "support/towns.h"

static void each_node_takes_the_nearest_place_that_suits_it(Host *host)
{
    int stranded = 0;
    int skipped = 0;
    for (int seed = 0; seed < 300; seed++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)seed};
        Town town = random_town(host, &random, 2 + seed % 6, false);
        if (seed % 5 < 2)
            town_add_rules(host, &random, &town);
        Errand errand = random_errand(host, &random, &town,
                                      random_fleet(host, &random, random_fleet_shape(&random, 20)));
        double within = seed % 3 == 0 ? 70 : INFINITY;
        const TownPlace *truth = errand_places(host, &errand, within);
        Network network = town_network(host, &town, &random);
        Snapping snapping = snap_nodes(&network, &errand.problem, errand.points, within);

        CHECK(!truth == (snapping.stranded >= 0), "seed %d", seed);
        CHECK(truth || snapping.stranded_distance > within || isinf(within), "seed %d", seed);
        stranded += !truth;
        for (int node = 0; truth && node < errand.problem.node_count; node++) {
            const Place *place = &snapping.places[node];
            skipped += node >= problem_first_site(&errand.problem) && place->edge == NO_EDGE;
            if (!CHECK((place->edge == NO_EDGE) == (truth[node].street < 0), "seed %d, node %d",
                       seed, node) ||
                place->edge == NO_EDGE)
                continue;
            CHECK(squared_distance(place->point, truth[node].point, 2) < 1e-18, "seed %d, node %d",
                  seed, node);
            CHECK(network.edges[place->edge].id == truth[node].street &&
                      fabs(place->share - truth[node].share) < 1e-12,
                  "seed %d, node %d", seed, node);
        }
        host_release(host, mark);
    }
    CHECK(stranded > 20 && skipped > 100, "%d and %d", stranded, skipped);
}

static void add_chain(EdgeTable *table, int first, int count, double y)
{
    for (int i = 0; i < count; i++) {
        EdgeRow *row = edge_table_add(table, 2, 2);
        row->edge.id = row->vertex_ids[0] = first + i;
        row->vertex_ids[1] = first + i + 1;
        row->edge.line[0] = i;
        row->edge.line[2] = i + 1;
        row->edge.line[1] = row->edge.line[3] = y;
    }
}

static void an_island_of_a_thousand_edges_is_large_enough(Host *host)
{
    Problem problem = {.node_count = 2};
    problem_set_vehicles(host, &problem, 1, 1);
    for (int edges = MAINLAND_EDGES - 1; edges <= MAINLAND_EDGES; edges++) {
        EdgeTable table = {.host = host};
        add_chain(&table, 0, 20 * MAINLAND_EDGES, 0);
        add_chain(&table, -5000, edges, 10);
        Network network = network_new(&table, NULL);
        const Place *places = snap_nodes(&network, &problem, (double[]){7.5, 9, 7, 9}, 500).places;
        for (int node = START; node <= FINISH; node++)
            CHECK(places[node].point[1] == (edges < MAINLAND_EDGES ? 0 : 10), "%d edges", edges);
    }
}

int main(void)
{
    RUN(each_node_takes_the_nearest_place_that_suits_it);
    RUN(an_island_of_a_thousand_edges_is_large_enough);
    return test_finish();
}
