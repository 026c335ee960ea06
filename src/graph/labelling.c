/*
 * Hierarchical hub labels (Abraham, Delling, Goldberg and Werneck, 2012). The highest vertex of a
 * shortest path is reached by going upward from either end, so the vertices above v will do for its
 * hubs. They are found from the top down, with each hub named by its rank:
 *
 *     out(v) = {(v, 0)} and, for each upward arc v -> w, {(h, cost(v, w) + c) : (h, c) in out(w)}
 *
 * An entry (h, c) is dropped if the labels so far show a way from v to h, over a higher hub, that
 * costs no more. That leaves a few dozen entries in a city.
 */
#include "graph/labelling.h"

#include <float.h>

#include "graph/pool.h"

typedef struct {
    Host *host;
    const Hierarchy *hierarchy;
    const HubEntry **labels[2]; /* of each vertex of the hierarchy that needs them */
    HubEntry *drafts[2];
    double *cost_of; /* each hub in the draft; INFINITY for the others */
    Pool pool;
} Labeller;

static const HubEntry end_of_label = {INFINITY, NO_HUB, INFINITY};

/* Writes the union of two labels, with `extra` added to the costs of the second. */
static int merge(const HubEntry *a, const HubEntry *b, double extra, HubEntry *merged)
{
    int count = 0;
    while (a->hub != NO_HUB || b->hub != NO_HUB) {
        int hub = a->hub < b->hub ? a->hub : b->hub;
        double first = a->hub == hub ? a->cost : INFINITY;
        double second = b->hub == hub ? b->cost + extra : INFINITY;
        a += a->hub == hub;
        b += b->hub == hub;
        merged[count++] = (HubEntry){.cost = first < second ? first : second, .hub = hub};
    }
    merged[count] = end_of_label;
    return count;
}

static bool is_needless(const Labeller *labeller, HubEntry entry, int side)
{
    const HubEntry *own = labeller->labels[!side][labeller->hierarchy->order[entry.hub]];
    const HubEntry *higher = own + 1;
    while (higher->rest <= entry.cost && labeller->cost_of[higher->hub] + higher->cost > entry.cost)
        higher++;
    host_work(labeller->host, 15 + 2 * (uint64_t)(higher - own));
    return higher->rest <= entry.cost;
}

static float float_below(double value)
{
    return value < FLT_MIN ? 0 : value < FLT_MAX ? (float)(value * (1 - FLT_EPSILON)) : FLT_MAX;
}

static const HubEntry *make_label(Labeller *labeller, int rank, int side)
{
    ShortcutList upward = labeller->hierarchy->upward[labeller->hierarchy->order[rank]];
    HubEntry *draft = labeller->drafts[0];
    HubEntry *spare = labeller->drafts[1];
    draft[0] = (HubEntry){.hub = rank};
    draft[1] = end_of_label;
    int count = 1;
    for (int i = 0; i < upward.count; i++) {
        const Shortcut *arc = &labeller->hierarchy->shortcuts[upward.first + i];
        if (arc->cost[side] == INFINITY)
            continue;
        count = merge(draft, labeller->labels[side][arc->vertex], arc->cost[side], spare);
        HubEntry *merged = spare;
        spare = draft;
        draft = merged;
        host_work(labeller->host, 20 + 5 * (uint64_t)count);
    }

    for (int i = 0; i < count; i++)
        labeller->cost_of[draft[i].hub] = draft[i].cost;
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (i == 0 || !is_needless(labeller, draft[i], side))
            spare[kept++] = draft[i];
    for (int i = 0; i < count; i++)
        labeller->cost_of[draft[i].hub] = INFINITY;

    HubEntry *label = pool_take(labeller->host, &labeller->pool, (size_t)kept + 1, sizeof *label);
    label[kept] = end_of_label;
    for (int i = kept - 1; i >= 0; i--) {
        float own = float_below(spare[i].cost);
        label[i] = spare[i];
        label[i].rest = own < label[i + 1].rest ? own : label[i + 1].rest;
    }
    host_work(labeller->host, 10 * (uint64_t)kept);
    return label;
}

static bool *mark_vertices_above(Host *host, const Hierarchy *hierarchy, const int *vertices,
                                 int count)
{
    bool *needed = HOST_NEW(host, bool, hierarchy->vertex_count);
    for (int i = 0; i < count; i++) {
        if (vertices[i] != NO_VERTEX)
            needed[vertices[i]] = true;
        host_work(host, 2);
    }
    for (int rank = 0; rank < hierarchy->vertex_count; rank++) {
        int vertex = hierarchy->order[rank];
        for (int i = 0; needed[vertex] && i < hierarchy->upward[vertex].count; i++)
            needed[hierarchy->shortcuts[hierarchy->upward[vertex].first + i].vertex] = true;
        host_work(host, 20);
    }
    return needed;
}

static void hand_over(const Labeller *labeller, const int *vertices, int count, HubLabels *labels)
{
    for (int side = 0; side < 2; side++) {
        double dearest = 0;
        labels->labels[side] = HOST_NEW(labeller->host, const HubEntry *, count);
        for (int i = 0; i < count; i++) {
            const HubEntry *entry = labels->labels[side][i] =
                vertices[i] == NO_VERTEX ? &end_of_label : labeller->labels[side][vertices[i]];
            for (; entry->hub != NO_HUB; entry++)
                dearest = entry->cost > dearest ? entry->cost : dearest;
            host_work(labeller->host, 150);
        }
        labels->dearest += dearest;
    }
}

HubLabels *label_vertices(Host *host, const Hierarchy *hierarchy, const int *vertices, int count)
{
    int all = hierarchy->vertex_count;
    Labeller labeller = {
        .host = host, .hierarchy = hierarchy, .cost_of = HOST_NEW(host, double, all)};
    for (int side = 0; side < 2; side++) {
        labeller.labels[side] = HOST_NEW(host, const HubEntry *, all);
        labeller.drafts[side] = HOST_NEW(host, HubEntry, all + 1);
    }
    bool *needed = mark_vertices_above(host, hierarchy, vertices, count);
    for (int rank = all - 1; rank >= 0; rank--) {
        int vertex = hierarchy->order[rank];
        labeller.cost_of[rank] = INFINITY;
        for (int side = 0; side < 2 && needed[vertex]; side++)
            labeller.labels[side][vertex] = make_label(&labeller, rank, side);
        host_work(host, 5);
    }

    HubLabels *labels = HOST_NEW(host, HubLabels, 1);
    labels->hub_count = all;
    hand_over(&labeller, vertices, count, labels);
    host_free(host, needed);
    host_free(host, labeller.cost_of);
    for (int side = 0; side < 2; side++) {
        host_free(host, labeller.drafts[side]);
        host_free(host, (void *)labeller.labels[side]);
    }
    return labels;
}

/* Each hub gets a bucket of the vertices that it leads to (Knopp and others, 2007). */
void labels_fill_matrix(Host *host, const HubLabels *labels, int count, double *matrix)
{
    HostMark mark = host_mark(host);
    size_t *first = HOST_NEW(host, size_t, labels->hub_count + 2);
    for (int to = 0; to < count; to++)
        for (const HubEntry *entry = labels->labels[LABEL_IN][to]; entry->hub != NO_HUB;
             entry++, host_work(host, 3))
            first[entry->hub + 2]++;
    for (int hub = 0; hub < labels->hub_count; hub++, host_work(host, 1))
        first[hub + 2] += first[hub + 1];
    Keyed *buckets = HOST_NEW(host, Keyed, first[labels->hub_count + 1]);
    for (int to = 0; to < count; to++)
        for (const HubEntry *entry = labels->labels[LABEL_IN][to]; entry->hub != NO_HUB;
             entry++, host_work(host, 8))
            buckets[first[entry->hub + 1]++] = (Keyed){entry->cost, to};

    for (int from = 0; from < count; from++) {
        double *row = matrix + (size_t)from * (size_t)count;
        for (int to = 0; to < count; to++)
            row[to] = to == from ? 0 : INFINITY;
        for (const HubEntry *entry = labels->labels[LABEL_OUT][from]; entry->hub != NO_HUB;
             entry++) {
            const Keyed *end = buckets + first[entry->hub + 1];
            double to_hub = entry->cost;
            for (const Keyed *to = buckets + first[entry->hub]; to < end; to++) {
                double cost = to_hub + to->key;
                row[to->item] = cost < row[to->item] ? cost : row[to->item];
            }
            host_work(host, 10 + first[entry->hub + 1] - first[entry->hub]);
        }
    }
    host_release(host, mark);
}
