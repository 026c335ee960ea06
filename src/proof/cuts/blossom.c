/*
 * This file separates blossoms, which are cuts with teeth. A route crosses the border of a set an
 * even number of times, plus one for each terminal inside. So if it uses all of some edges on the
 * border, the teeth, and their number has the wrong parity, it uses one more. The sets tried are
 * the components of the fractional edges.
 */
#include "proof/cuts/separate.h"

typedef struct {
    Relaxation *relaxation;
    Incidence incidence, support;
    int *component; /* of each node, from 1 */
    int *nodes, *teeth;
} Finder;

static int grow_component(Finder *finder, int seed, double margin)
{
    int size = 1;
    finder->nodes[0] = seed;
    finder->component[seed] = seed + 1;
    for (int i = 0; i < size; i++) {
        int node = finder->nodes[i];
        for (int k = finder->support.first[node]; k < finder->support.first[node + 1]; k++) {
            const Edge *edge = &finder->relaxation->edges[finder->support.edges[k]];
            int other = edge_other(edge, node);
            if (!finder->component[other] && edge->x.value > margin && edge->x.value < 1 - margin) {
                finder->component[other] = seed + 1;
                finder->nodes[size++] = other;
            }
        }
    }
    return size;
}

static void add_tooth(int *teeth, int *count, const Edge *edge)
{
    teeth[2 * *count] = edge->from;
    teeth[2 * *count + 1] = edge->to;
    ++*count;
}

/*
 * The teeth are the edges with a value above a half. If their number has the right parity, the edge
 * that is nearest to a half is added or left out.
 */
static void try_handle(Finder *finder, int size)
{
    const Relaxation *relaxation = finder->relaxation;
    const Edge *doubtful = NULL;
    double slack = 0;
    int parity = 0;
    int tooth_count = 0;
    for (int i = 0; i < size; i++) {
        int node = finder->nodes[i];
        parity ^= node < relaxation->graph->terminals;
        for (int k = finder->support.first[node]; k < finder->support.first[node + 1]; k++) {
            const Edge *edge = &relaxation->edges[finder->support.edges[k]];
            if (finder->component[edge_other(edge, node)] == finder->component[node])
                continue;
            slack += fractionality(&edge->x);
            parity ^= edge->x.value > 0.5;
            if (doubtful && fabs(edge->x.value - 0.5) >= fabs(doubtful->x.value - 0.5)) {
                if (edge->x.value > 0.5)
                    add_tooth(finder->teeth, &tooth_count, edge);
                continue;
            }
            if (doubtful && doubtful->x.value > 0.5)
                add_tooth(finder->teeth, &tooth_count, doubtful);
            doubtful = edge;
        }
    }
    if (!doubtful)
        return;
    if (!parity)
        slack += fabs(2.0 * doubtful->x.value - 1);
    if ((doubtful->x.value > 0.5) == parity)
        add_tooth(finder->teeth, &tooth_count, doubtful);
    if (slack < 1 - 2 * MIN_VIOLATION)
        relaxation_add_cut(finder->relaxation, &finder->incidence,
                           &(Cut){.size = size,
                                  .nodes = finder->nodes,
                                  .tooth_count = tooth_count,
                                  .teeth = finder->teeth,
                                  .rhs = (1 - tooth_count) / 2.0});
}

int separate_blossoms(Relaxation *relaxation)
{
    static const double margins[] = {INTEGRAL_TOLERANCE, 0.1, 0.3};
    const CompleteGraph *graph = relaxation->graph;
    Host *host = graph->host;
    int before = relaxation->row_count;
    Finder finder = {.relaxation = relaxation,
                     .incidence = incidence_new(relaxation, 0),
                     .support = incidence_new(relaxation, INTEGRAL_TOLERANCE),
                     .component = HOST_NEW(host, int, graph->count),
                     .nodes = HOST_NEW(host, int, graph->count),
                     .teeth = HOST_NEW(host, int, 2 * relaxation->edge_count)};
    for (size_t i = 0; i < sizeof margins / sizeof *margins && relaxation->row_count == before;
         i++) {
        for (int node = 0; node < graph->count; node++)
            finder.component[node] = 0;
        for (int node = 0; node < graph->count; node++) {
            int size = finder.component[node] ? 0 : grow_component(&finder, node, margins[i]);
            if (size >= 3)
                try_handle(&finder, size);
        }
        host_work(host, 30 * (uint64_t)graph->count);
    }
    host_free(host, finder.teeth);
    host_free(host, finder.nodes);
    host_free(host, finder.component);
    incidence_free(host, &finder.support);
    incidence_free(host, &finder.incidence);
    return relaxation->row_count - before;
}

void separate_solution(Relaxation *relaxation)
{
    Host *host = relaxation->graph->host;
    Incidence incidence = incidence_new(relaxation, 0);
    Cut draft = {.teeth = HOST_NEW(host, int, 2 * relaxation->edge_count)};
    for (int i = 0; i < relaxation->edge_count; i++)
        if (relaxation->edges[i].x.value > 0.5)
            add_tooth(draft.teeth, &draft.tooth_count, &relaxation->edges[i]);
    draft.rhs = 1 - draft.tooth_count;
    relaxation_add_cut(relaxation, &incidence, &draft);
    host_free(host, draft.teeth);
    incidence_free(host, &incidence);
}
