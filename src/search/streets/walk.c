#include "search/streets/walk.h"

#include "base/array.h"

/* Which of a chain's trips the walk makes if it does not pass through; -1 for none. */
static inline int trip_kind(const Walk *walk, const Chain *chain)
{
    return (walk->degree[chain->ends[0]] > 0) + 2 * (walk->degree[chain->ends[1]] > 0) - 1;
}

static inline void count_gain(Walk *walk, Gain gain, int sign)
{
    walk->total.prize += sign * gain.prize;
    walk->total.length += sign * gain.length;
}

static inline void count_chain(Walk *walk, int index, int sign)
{
    const Chain *chain = &walk->graph.chains[index];
    int kind = trip_kind(walk, chain);
    if (walk_passes(walk, index))
        count_gain(walk, chain->whole, sign);
    else if (kind >= 0)
        count_gain(walk, chain->trips[kind], sign);
}

void walk_weigh(Walk *walk, double multiplier)
{
    const Chains *graph = &walk->graph;
    chains_weigh(walk->host, &walk->graph, walk->multiplier = multiplier);
    walk->total =
        (Gain){0, problem_service(walk->problem, START) + problem_service(walk->problem, FINISH)};
    for (int chain = 0; chain < graph->chain_count; chain++, host_work(walk->host, 8)) {
        count_chain(walk, chain, 1);
        walk->total.length +=
            chain_travel(&graph->chains[chain], walk->passages + 2 * (size_t)chain);
    }
    for (int junction = 0; junction < graph->junction_count; junction++, host_work(walk->host, 2))
        if (walk->degree[junction] > 0)
            count_gain(walk, graph->junctions[junction].own, 1);
}

bool walk_is_balanced(const Walk *walk)
{
    const Chains *graph = &walk->graph;
    int arrivals = 0;
    for (int junction = 0; junction < graph->junction_count; junction++) {
        int surplus = junction == graph->start;
        for (int i = graph->first[junction]; i < graph->first[junction + 1]; i++)
            surplus += walk->passages[graph->incident[i] ^ 1] - walk->passages[graph->incident[i]];
        if (surplus < 0)
            return false;
        arrivals += surplus;
    }
    return arrivals == 1;
}

bool walk_total_is_true(const Walk *walk)
{
    const Chains *graph = &walk->graph;
    Walk fresh = *walk;
    fresh.total.prize = 0;
    for (int chain = 0; chain < graph->chain_count; chain++)
        count_chain(&fresh, chain, 1);
    for (int junction = 0; junction < graph->junction_count; junction++)
        count_gain(&fresh, graph->junctions[junction].own, walk->degree[junction] > 0);
    double all = 0;
    for (int node = 0; node < walk->problem->node_count; node++)
        all += walk->problem->prize[node];
    return fabs(fresh.total.prize - walk->total.prize) <= 1e-6 * all;
}

/* A loop is at its junction twice, and is counted at its first end. */
static void count_chains_at(Walk *walk, int junction, int sign)
{
    const Chains *graph = &walk->graph;
    for (int i = graph->first[junction]; i < graph->first[junction + 1]; i++) {
        int dart = graph->incident[i];
        if (dart % 2 == 0 || dart_tail(graph, dart ^ 1) != junction)
            count_chain(walk, dart / 2, sign);
    }
    host_work(walk->host, 9 * (uint64_t)(graph->first[junction + 1] - graph->first[junction]));
}

static inline void change_degree(Walk *walk, int junction, int change)
{
    bool toggles = walk->degree[junction] == 0 || walk->degree[junction] + change == 0;
    if (toggles)
        count_chains_at(walk, junction, -1);
    walk->degree[junction] += change;
    if (toggles) {
        count_chains_at(walk, junction, 1);
        count_gain(walk, walk->graph.junctions[junction].own, change);
    }
}

void walk_change(Walk *walk, int dart, int change)
{
    count_chain(walk, dart / 2, -1);
    walk->passages[dart] += change;
    walk->total.length += change * dart_cost(&walk->graph, dart);
    count_chain(walk, dart / 2, 1);
    change_degree(walk, dart_tail(&walk->graph, dart), change);
    change_degree(walk, dart_tail(&walk->graph, dart ^ 1), change);
    host_work(walk->host, 35);
}

typedef struct {
    const Walk *walk;
    Solution *solution;
    bool *listed;  /* each node */
    bool *visited; /* each junction */
} Writer;

/* Lists the first `count` of the sites, from the first or from the last. */
static void list_sites(Writer *writer, SiteRun sites, int from_end, int count)
{
    for (int i = 0; i < count; i++, host_work(writer->walk->host, 8)) {
        const ChainSite *site =
            &writer->walk->graph.sites[sites.first + (from_end ? sites.count - 1 - i : i)];
        if (!writer->listed[site->node] && chain_site_pays(site, writer->walk->multiplier)) {
            writer->listed[site->node] = true;
            writer->solution->nodes[writer->solution->count++] = site->node;
        }
    }
}

static void visit(Writer *writer, int junction)
{
    const Chains *graph = &writer->walk->graph;
    if (writer->visited[junction])
        return;
    writer->visited[junction] = true;
    list_sites(writer, graph->junctions[junction].sites, 0, graph->junctions[junction].sites.count);
    for (int i = graph->first[junction]; i < graph->first[junction + 1]; i++) {
        int dart = graph->incident[i];
        const Chain *chain = &graph->chains[dart / 2];
        if (!walk_passes(writer->walk, dart / 2))
            list_sites(writer, chain->sites, dart % 2,
                       chain->depths[trip_kind(writer->walk, chain)][dart % 2]);
        host_work(writer->walk->host, 15);
    }
}

/* Hierholzer's algorithm. Returns the darts from the last to the first. */
static int *find_euler_path(const Walk *walk, int *count)
{
    const Chains *graph = &walk->graph;
    Host *host = walk->host;
    size_t total = 0;
    for (int dart = 0; dart < 2 * graph->chain_count; dart++, host_work(host, 1))
        total += (size_t)walk->passages[dart];
    int *left = array_copy(host, walk->passages, 2 * (size_t)graph->chain_count, sizeof(int));
    int *next = array_copy(host, graph->first, (size_t)graph->junction_count, sizeof(int));
    int *stack = HOST_NEW(host, int, total);
    int *path = HOST_NEW(host, int, total);
    for (int here = graph->start, height = 0;; host_work(host, 15)) {
        if (next[here] < graph->first[here + 1] && left[graph->incident[next[here]]] == 0) {
            next[here]++;
        } else if (next[here] < graph->first[here + 1]) {
            int dart = stack[height++] = graph->incident[next[here]];
            left[dart]--;
            here = dart_tail(graph, dart ^ 1);
        } else if (height > 0) {
            here = dart_tail(graph, path[(*count)++] = stack[--height]);
        } else {
            return path;
        }
    }
}

void walk_write(const Walk *walk, Solution *solution)
{
    const Chains *graph = &walk->graph;
    HostMark mark = host_mark(walk->host);
    Writer writer = {walk, solution, HOST_NEW(walk->host, bool, walk->problem->node_count),
                     HOST_NEW(walk->host, bool, graph->junction_count)};
    int count = 0;
    const int *path = find_euler_path(walk, &count);
    solution->count = 0;
    solution->nodes[solution->count++] = START;
    visit(&writer, graph->start);
    while (count-- > 0) {
        SiteRun sites = graph->chains[path[count] / 2].sites;
        list_sites(&writer, sites, path[count] % 2, sites.count);
        visit(&writer, dart_tail(graph, path[count] ^ 1));
    }
    solution->nodes[solution->count++] = FINISH;
    host_release(walk->host, mark);
}
