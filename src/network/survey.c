#include "network/survey.h"

#include "base/sort.h"

#define COST_SAMPLES 500
#define DEAD_END_SAMPLES 500
#define JUNCTION_SAMPLES 200

/* Streets in degrees are shorter than this on average, and those of a whole country far shorter. */
#define MAX_STREET_DEGREES 0.5
#define MAX_COUNTRY_STREET_DEGREES 0.01

/*
 * Slopes and currents make one direction a few times slower. Metres beside seconds differ by about
 * ten, but it takes many edges to tell that from chance. Minutes beside seconds differ by sixty.
 */
#define LOPSIDED_RATIO 50
#define LOPSIDED_RATIO_OF_MANY 5
#define MANY_EDGES 20
#define NEARLY_ALL 0.9

/* A large table that is split well still has a few flaws, which are no reason to speak. */
#define MIN_MISSED_SHARE 0.02

/* The index of sample `i` of `samples` that are spread evenly over `count` things. */
static int sample(int i, int samples, int count)
{
    return (int)((int64_t)i * count / samples);
}

static int at_most(int count, int limit)
{
    return count < limit ? count : limit;
}

/* A made-up plane begins near its origin, while a town lies far from it for its size. */
static bool looks_like_degrees(const Network *network)
{
    int samples = at_most(network->edge_count, COST_SAMPLES);
    Box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    double mean = 0;
    for (int i = 0; i < samples; i++) {
        const Edge *edge = &network->edges[sample(i, samples, network->edge_count)];
        mean += line_length(network->host, NULL, edge) / samples;
        for (int end = 0; end < 2; end++) {
            for (int axis = 0; axis < 2; axis++) {
                box.low[axis] = fmin(box.low[axis], edge_end_point(edge, end)[axis]);
                box.high[axis] = fmax(box.high[axis], edge_end_point(edge, end)[axis]);
            }
        }
    }
    if (fmax(-box.low[0], box.high[0]) > 180 || fmax(-box.low[1], box.high[1]) > 90 || mean == 0)
        return false;
    double size = hypot(box.high[0] - box.low[0], box.high[1] - box.low[1]);
    double offset = hypot(box.high[0] + box.low[0], box.high[1] + box.low[1]) / 2;
    return (mean < MAX_STREET_DEGREES && offset > 2 * size) ||
           (mean < MAX_COUNTRY_STREET_DEGREES && offset > 2);
}

static void survey_speeds(const Network *network, Survey *survey)
{
    Keyed speeds[COST_SAMPLES];
    int samples = at_most(network->edge_count, COST_SAMPLES);
    int count = 0, like_coordinates = 0;
    for (int i = 0; i < samples; i++) {
        int index = sample(i, samples, network->edge_count);
        const Edge *edge = &network->edges[index];
        double cost = edge->cost[edge->cost[FORWARD] < INFINITY ? FORWARD : BACKWARD];
        if (cost == 0 || isinf(cost))
            continue;
        speeds[count++] = (Keyed){edge_length(network, index) / cost, index};
        like_coordinates += fabs(line_length(network->host, NULL, edge) - cost) < 0.01 * cost;
    }
    sort_keyed(network->host, speeds, (size_t)count);
    survey->speed = count > 0 ? speeds[count / 2].key : 0;
    survey->costs_are_degrees =
        (network->spheroid || survey->looks_like_degrees) && 2 * like_coordinates > count;
}

static bool is_two_way_row(const Edge *edge)
{
    return edge->id == edge->back_id && fmin(edge->cost[0], edge->cost[1]) > 0 &&
           fmax(edge->cost[0], edge->cost[1]) < INFINITY;
}

static int find_lopsided_edge(const Network *network)
{
    int samples = at_most(network->edge_count, COST_SAMPLES);
    int two_way = 0;
    for (int i = 0; i < samples; i++)
        two_way += is_two_way_row(&network->edges[sample(i, samples, network->edge_count)]);
    double ratio = two_way < MANY_EDGES ? LOPSIDED_RATIO : LOPSIDED_RATIO_OF_MANY;
    for (int higher = FORWARD; higher <= BACKWARD; higher++) {
        int count = 0, example = NO_EDGE;
        for (int i = samples - 1; i >= 0; i--) {
            int index = sample(i, samples, network->edge_count);
            const Edge *edge = &network->edges[index];
            if (is_two_way_row(edge) && edge->cost[higher] >= ratio * edge->cost[!higher]) {
                count++;
                example = index;
            }
        }
        if (count >= NEARLY_ALL * two_way)
            return example;
    }
    return NO_EDGE;
}

Survey survey_network(const Network *network)
{
    Survey survey = {.looks_like_degrees = !network->spheroid && looks_like_degrees(network),
                     .lopsided_edge = find_lopsided_edge(network)};
    survey_speeds(network, &survey);
    return survey;
}

/* A point of one edge, and the question whether another passes through it. */
typedef struct {
    const Network *network;
    const Edge *edge;
    const double *point;
    bool is_dead_end; /* then it counts even between two points of the other line */
} Probe;

static bool passes_through(void *context, const Place *place)
{
    const Probe *probe = context;
    const Edge *other = &probe->network->edges[place->edge];
    if (place->share == 0 || place->share == 1 ||
        (probe->network->dimensions == 3 && place->point[2] != probe->point[2]))
        return false;

    /* Edges that share a vertex do connect, even if they also run together for a while. */
    for (int end = 0; end < 2; end++)
        if (other->ends[end] == probe->edge->ends[0] || other->ends[end] == probe->edge->ends[1])
            return false;
    bool at_point = false;
    for (int i = place->segment; i <= place->segment + 1; i++)
        at_point |= edge_point(other, i)[0] == probe->point[0] &&
                    edge_point(other, i)[1] == probe->point[1];
    return at_point || probe->is_dead_end;
}

static bool probe_point(const EdgeIndex *index, Probe probe, MissedJunction *missed)
{
    Place place;
    if (!edge_is_open(probe.edge) ||
        isinf(edge_index_nearest(index, probe.point, 0, (PlaceFilter){passes_through, &probe},
                                 &place)))
        return false;
    if (!missed->found)
        *missed = (MissedJunction){true,
                                   {probe.edge->id, index->network->edges[place.edge].id},
                                   {probe.point[0], probe.point[1]}};
    return true;
}

/* Returns the share of the dead ends that lie on another line. */
static double probe_dead_ends(const EdgeIndex *index, MissedJunction *missed)
{
    const Network *network = index->network;
    int samples = at_most(network->vertex_count, DEAD_END_SAMPLES);
    int tried = 0, found = 0;
    for (int i = 0; i < samples; i++) {
        int vertex = sample(i, samples, network->vertex_count);
        int next = sample(i + 1, samples, network->vertex_count);
        for (; vertex < next && network->first[vertex + 1] - network->first[vertex] != 1; vertex++)
            host_work(network->host, 1);
        if (vertex == next)
            continue;
        int arc = network->incident[network->first[vertex]];
        const Edge *edge = &network->edges[arc / 2];
        tried++;
        found +=
            probe_point(index, (Probe){network, edge, edge_end_point(edge, arc % 2), true}, missed);
    }
    return tried > 0 ? (double)found / tried : 0;
}

/* Returns the share of the edges whose ends or middle point lie at a point of another line. */
static double probe_edges(const EdgeIndex *index, MissedJunction *missed)
{
    const Network *network = index->network;
    int samples = at_most(network->edge_count, JUNCTION_SAMPLES);
    int found = 0;
    for (int i = 0; i < samples; i++) {
        const Edge *edge = &network->edges[sample(i, samples, network->edge_count)];
        int points[3] = {0, edge->point_count - 1, edge->point_count / 2};
        bool touches = false;
        for (int j = 0; j < at_most(edge->point_count, 3) && !touches; j++)
            touches = probe_point(index, (Probe){network, edge, edge_point(edge, points[j]), false},
                                  missed);
        found += touches;
    }
    return samples > 0 ? (double)found / samples : 0;
}

MissedJunction find_missed_junction(const EdgeIndex *index)
{
    MissedJunction missed = {0};
    if (!index->network->was_noded && probe_dead_ends(index, &missed) < MIN_MISSED_SHARE &&
        probe_edges(index, &missed) < MIN_MISSED_SHARE)
        missed.found = false;
    return missed;
}
