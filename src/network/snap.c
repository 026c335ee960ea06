#include "network/snap.h"

#include "network/edge_index.h"
#include "network/flood.h"

typedef struct {
    const Network *network;
    Flood *floods[2]; /* by heading */
    bool has_free[2]; /* start, finish */
} Rule;

static bool allows_stopping(const Rule *rule, const Place *place)
{
    return !rule->network->edges[place->edge].no_stopping;
}

static bool suits_start(void *context, const Place *place)
{
    const Rule *rule = context;
    return allows_stopping(rule, place) && flood_finds_mainland(rule->floods[OUTWARD], place);
}

static bool suits_finish(void *context, const Place *place)
{
    const Rule *rule = context;
    return allows_stopping(rule, place) && flood_finds_mainland(rule->floods[INWARD], place);
}

static bool suits_site(void *context, const Place *place)
{
    const Rule *rule = context;
    return allows_stopping(rule, place) &&
           (rule->has_free[FINISH] || flood_covers(rule->floods[INWARD], place)) &&
           (flood_covers(rule->floods[OUTWARD], place) ||
            (rule->has_free[START] && flood_finds_mainland(rule->floods[INWARD], place)));
}

static void snap_terminals(const EdgeIndex *index, Rule *rule, const Problem *problem,
                           const double *points, double within, Snapping *snapping)
{
    for (int node = 0; node < problem_first_site(problem) && snapping->stranded < 0; node++) {
        const double *point = points + 2 * (size_t)node;
        Place *place = &snapping->places[node];
        PlaceFilter filter = {node % 2 == START ? suits_start : suits_finish, rule};
        if (problem_is_free(problem, node)) {
            rule->has_free[node % 2] = true;
        } else if (isinf(edge_index_nearest(index, point, within, filter, place))) {
            snapping->stranded = node;
            snapping->stranded_distance =
                edge_index_nearest(index, point, INFINITY, filter, &(Place){0});
        }
    }
}

static void snap_sites(const EdgeIndex *index, Rule *rule, const Problem *problem,
                       const double *points, double within, Place *places)
{
    for (int node = 0; node < problem_first_site(problem); node++) {
        if (node % 2 == START && places[node].edge != NO_EDGE)
            flood_from(rule->floods[OUTWARD], &places[node]);
        else if (node % 2 == FINISH && !rule->has_free[FINISH])
            flood_from(rule->floods[INWARD], &places[node]);
    }
    for (int site = problem_first_site(problem); site < problem->node_count; site++)
        edge_index_nearest(index, points + 2 * (size_t)site, within,
                           (PlaceFilter){suits_site, rule}, &places[site]);
}

Snapping snap_nodes(const Network *network, const Problem *problem, const double *points,
                    double within)
{
    Host *host = network->host;
    Snapping snapping = {.places = HOST_NEW(host, Place, problem->node_count), .stranded = -1};
    for (int node = 0; node < problem->node_count; node++, host_work(host, 3))
        snapping.places[node].edge = NO_EDGE;

    HostMark mark = host_mark(host);
    EdgeIndex index = edge_index_new(network);
    snapping.missed = find_missed_junction(&index);
    Rule rule = {network, .floods = {flood_new(network, OUTWARD, problem->vehicle_count),
                                     flood_new(network, INWARD, problem->vehicle_count)}};
    snap_terminals(&index, &rule, problem, points, within, &snapping);
    if (snapping.stranded < 0 && problem_site_count(problem) > 0)
        snap_sites(&index, &rule, problem, points, within, snapping.places);
    host_release(host, mark);
    return snapping;
}
