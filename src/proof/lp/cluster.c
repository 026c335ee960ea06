#include "core/sort.h"
#include "proof/lp/separate.h"

typedef struct {
    int parent;      /* the set that it became part of, or -1 */
    int first, size; /* its run of `order` */
    double born;
    double crossing; /* the solution's edges that leave it */
    double highest;  /* of its sites' values */
    bool entered;    /* every route of the branch visits it */
    int terminals;
    double pending;
    int below;
} Cluster;

typedef struct {
    Relaxation *relaxation;
    const Network *network;
    Cluster *clusters;
    int count;
    int *leader, *joined, *top; /* union by size; the cluster at which a node lost its lead; the leader's cluster */
    int *order;
} Forest;

static int find(const Forest *forest, int node)
{
    while (forest->leader[node] != node)
        node = forest->leader[node];
    return node;
}

/* The least cluster that holds both nodes, or -1. */
static int meeting(const Forest *forest, int a, int b)
{
    int cluster = a;
    while (a != b) {
        int *earlier = forest->joined[a] < forest->joined[b] ? &a : &b;
        if (forest->leader[*earlier] == *earlier)
            return -1;
        cluster = forest->joined[*earlier];
        *earlier = forest->leader[*earlier];
    }
    return cluster;
}

static void join(Forest *forest, int a, int b, double key)
{
    a = find(forest, a);
    b = find(forest, b);
    if (a == b)
        return;
    Cluster *first = &forest->clusters[forest->top[a]], *second = &forest->clusters[forest->top[b]];
    int made = first->parent = second->parent = forest->count++;
    forest->clusters[made] = (Cluster){.parent = -1, .size = first->size + second->size, .born = key};
    int large = first->size >= second->size ? a : b;
    forest->leader[a + b - large] = large;
    forest->joined[a + b - large] = made;
    forest->top[large] = made;
}

int separate_clusters(Relaxation *relaxation, int mode)
{
    const Network *network = relaxation->network;
    Host *host = network->host;
    int n = network->count;
    int before = relaxation->row_count;
    Forest forest = {relaxation, network, HOST_NEW(host, Cluster, 2 * n), n, HOST_NEW(host, int, n), HOST_NEW(host, int, n), HOST_NEW(host, int, n), HOST_NEW(host, int, n)};
    Cluster *clusters = forest.clusters;
    for (int v = 0; v < n; v++) {
        const Variable *y = &relaxation->vertices[v].y;
        forest.leader[v] = forest.top[v] = v;
        forest.joined[v] = 1 << 30;
        clusters[v] = (Cluster){.parent = -1, .size = 1, .highest = y->value, .entered = y->lower, .terminals = v < network->terminals};
    }
    double weight = network->problem.goal == GOAL_PRIZE ? fmax(relaxation->resource_multiplier, 1e-6) : 1;
    Keyed *links = HOST_NEW(host, Keyed, n + relaxation->edge_count);
    int count = 0;
    for (int v = 0; v < n; v++) {
        int p = network->parent[v];
        if (p >= 0 && (mode == 0 || !relaxation->vertices[v].active || !relaxation->vertices[p].active))
            links[count++] = (Keyed){network_distance(network, v, p) * network->cost_scale, -1 - v};
    }
    for (int i = 0; mode && i < relaxation->edge_count; i++) {
        const Edge *e = &relaxation->edges[i];
        if (network->problem.free_finish && (e->from == FINISH || e->to == FINISH)) continue;
        links[count++] = (Keyed){mode == 1 ? K(ca, 0.5) * e->cost * (1 - K(cx, 0) * e->x.value) + fmax(0, e->loss) / weight : 1e-3 * e->cost - K(cy, 0.1) * e->x.value + fmax(0, e->loss) / weight, i};
    }
    sort_keyed(host, links, (size_t)count);
    for (int i = 0; i < count; i++) {
        int it = links[i].item;
        if (it < 0) join(&forest, -1 - it, network->parent[-1 - it], links[i].key);
        else join(&forest, relaxation->edges[it].from, relaxation->edges[it].to, links[i].key);
    }
    for (int i = 0; i < relaxation->edge_count; i++) {
        const Edge *e = &relaxation->edges[i];
        if (e->x.value < WHOLE) continue;
        clusters[e->from].crossing += e->x.value;
        clusters[e->to].crossing += e->x.value;
        int m = meeting(&forest, e->from, e->to);
        if (m >= 0) clusters[m].crossing -= 2 * e->x.value;
    }
    for (int i = 0; i < before; i++) {
        if (!relaxation->rows[i].enters) continue;
        const Cut *g = relaxation->rows[i].cut;
        int m = 0, a = -1;
        for (int k = 0; k < g->size && m >= 0; k++) {
            if (!relaxation->vertices[g->nodes[k]].y.upper) continue;
            if (a < 0) a = g->nodes[k];
            int c = meeting(&forest, a, g->nodes[k]);
            m = c < 0 ? -1 : c > m ? c : m;
        }
        if (m > 0) clusters[m].entered = true;
    }
    for (int c = 0; c < forest.count; c++) {
        if (clusters[c].parent < 0) continue;
        Cluster *p = &clusters[clusters[c].parent];
        p->crossing += clusters[c].crossing;
        p->highest = fmax(p->highest, clusters[c].highest);
        p->entered |= clusters[c].entered;
        p->terminals += clusters[c].terminals;
    }
    int *next = HOST_NEW(host, int, 2 * n);
    for (int c = forest.count - 1, end = 0; c >= 0; c--) {
        int *cursor = clusters[c].parent < 0 ? &end : &next[clusters[c].parent];
        next[c] = clusters[c].first = *cursor;
        *cursor += clusters[c].size;
        if (c < n) forest.order[clusters[c].first] = c;
    }
    /* gains */
    Keyed *gains = links; count = 0;
    double total = 0;
    for (int c = n; c < forest.count; c++) {
        Cluster *s = &clusters[c];
        if (s->parent < 0 || s->terminals) continue;
        double violation = (s->entered ? 1 : s->highest) - s->crossing / 2;
        if (violation < MIN_VIOLATION) continue;
        s->pending = violation * (clusters[s->parent].born - s->born + 1e-3);
        total += s->pending;
        gains[count++] = (Keyed){-s->pending, c};
    }
    sort_keyed(host, gains, (size_t)count);
    Incidence incidence = incidence_new(relaxation, 0);
    int *witnesses = next;
    double sum = 0;
    for (int i = 0; i < count && sum < K(cshare, 0.9) * total; i++) {
        Cluster *s = &clusters[gains[i].item];
        sum += s->pending;
        Cut draft = {.size = s->size, .nodes = forest.order + s->first, .witnesses = witnesses, .least = s->entered};
        double threshold = s->crossing / 2 + K(wit, 0.5) * (s->highest - s->crossing / 2) - WHOLE;
        for (int k = 0; k < s->size && !s->entered; k++)
            if (relaxation->vertices[draft.nodes[k]].y.value >= threshold)
                witnesses[draft.witness_count++] = draft.nodes[k];
        relaxation_add_cut(relaxation, &incidence, &draft);
    }
    host_work(host, 150 * (uint64_t)n);
    incidence_free(host, &incidence);
    host_free(host, next); host_free(host, links); host_free(host, clusters); host_free(host, forest.leader); host_free(host, forest.joined); host_free(host, forest.top); host_free(host, forest.order);
    return relaxation->row_count - before;
}
