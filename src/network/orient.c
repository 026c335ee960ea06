/*
 * A table does not say where a vertex is, but the other lines at that vertex do: one end of each is
 * there, whichever way it was drawn. So a line is judged by how far its ends lie from the nearer
 * ends of those lines, as drawn and turned round. That does not depend on which were turned before.
 */
#include "network/orient.h"

/* Lines need not meet, so turning must do much more than close a gap a little. */
#define PLAIN_FACTOR 2

/* Enough for any junction, and it keeps a vertex with thousands of edges cheap. */
#define MAX_WITNESSES 8

/* Lines lie in the order of the table's rows, so each is fetched this many edges ahead. */
#define PREFETCH_LEAD 16

/* Adds how far each end of the edge's line is from the other lines at one of its vertices. */
static void add_gaps(const Network *network, const Edge *edge, int end, double *as_drawn,
                     double *turned)
{
    Plane plane = plane_at(network->spheroid, edge->line[1]);
    int vertex = edge->ends[end];
    for (int i = network->first[vertex], asked = 0;
         i < network->first[vertex + 1] && asked < MAX_WITNESSES; i++, asked++) {
        const Edge *other = &network->edges[network->incident[i] / 2];
        if (other->ends[!(network->incident[i] % 2)] == edge->ends[!end])
            continue; /* it fits both ways, as the edge itself does */
        for (int side = 0; side < 2; side++) {
            const double *point = edge_end_point(edge, side);
            *(side == end ? as_drawn : turned) +=
                fmin(plane_distance(&plane, point, edge_end_point(other, 0)),
                     plane_distance(&plane, point, edge_end_point(other, 1)));
        }
        host_work(network->host, 40);
    }
}

static void turn_line(Host *host, Edge *edge)
{
    double *low = edge->line;
    double *high = low + (size_t)(edge->point_count - 1) * (size_t)edge->dimensions;
    for (; low < high; low += edge->dimensions, high -= edge->dimensions) {
        for (int axis = 0; axis < edge->dimensions; axis++) {
            double kept = low[axis];
            low[axis] = high[axis];
            high[axis] = kept;
        }
        host_work(host, 5);
    }
}

/* Marks the vertices at which the lines as drawn do not all meet. A clean table has none. */
static bool *find_doubtful_vertices(const Network *network)
{
    bool *doubtful = HOST_NEW(network->host, bool, network->vertex_count);
    const Edge *edges = network->edges;
    for (int edge = 0; edge < network->edge_count; edge++, host_work(network->host, 20)) {
        if (edge + PREFETCH_LEAD < network->edge_count)
            __builtin_prefetch(edges[edge + PREFETCH_LEAD].line);
        for (int end = 0; end < 2; end++) {
            int vertex = edges[edge].ends[end];
            int first = network->incident[network->first[vertex]];
            const double *known = edge_end_point(&edges[first / 2], first % 2);
            const double *point = edge_end_point(&edges[edge], end);
            doubtful[vertex] |= point[0] != known[0] || point[1] != known[1];
        }
    }
    return doubtful;
}

void orient_lines(Network *network)
{
    bool *doubtful = find_doubtful_vertices(network);
    for (Edge *edge = network->edges; edge < network->edges + network->edge_count; edge++) {
        host_work(network->host, 4);
        if (edge->ends[0] == edge->ends[1] || !(doubtful[edge->ends[0]] || doubtful[edge->ends[1]]))
            continue;
        double as_drawn = 0;
        double turned = 0;
        for (int end = 0; end < 2; end++)
            add_gaps(network, edge, end, &as_drawn, &turned);
        if (PLAIN_FACTOR * turned < as_drawn)
            turn_line(network->host, edge);
    }
    host_free(network->host, doubtful);
}
