#include "search/streets/cycles.h"

#include "base/array.h"

/* A search settles at most this many junctions, which covers a few blocks all round. */
#define MAX_SETTLED 200

/*
 * As shares of the scale: the noise on a dart's loss, and the least that the search counts for one.
 */
#define NOISE 0.25
#define LEAST_LOSS 0.02

/* Whether a chain's trips would be made depends on its neighbours, so half of them count. */
#define TRIP_SHARE 0.5

double dart_loss(const Walk *walk, int dart, bool cancels)
{
    const Chain *chain = &walk->graph.chains[dart / 2];
    int passages = walk->passages[dart] + walk->passages[dart ^ 1];
    double profit = gain_profit(chain->whole, walk->multiplier) -
                    TRIP_SHARE * gain_profit(chain->trips[2], walk->multiplier);
    if (cancels)
        return (passages == 1 ? profit : 0) - walk->multiplier * dart_cost(&walk->graph, dart ^ 1);
    return walk->multiplier * dart_cost(&walk->graph, dart) - (passages == 0 ? profit : 0);
}

Cycles cycles_new(const Walk *walk)
{
    Host *host = walk->host;
    Cycles cycles = {.walk = walk, .mask = 1, .heap = heap_new(host)};
    while (cycles.mask < 8 * (uint64_t)walk->graph.chain_count)
        cycles.mask = 2 * cycles.mask + 1;
    cycles.hashes = HOST_NEW(host, uint64_t, cycles.mask + 1);
    cycles.key = HOST_NEW(host, double, walk->graph.junction_count);
    cycles.via = HOST_NEW(host, int, walk->graph.junction_count);
    cycles.seen = HOST_NEW(host, int64_t, walk->graph.junction_count);
    return cycles;
}

/*
 * Dijkstra's algorithm, with losses cut off from below. Returns whether it came round to the dart.
 */
static bool search_round(Cycles *cycles, int first, double scale, Random *random)
{
    const Walk *walk = cycles->walk;
    const Chains *graph = &walk->graph;
    int goal = dart_tail(graph, first);
    int source = dart_tail(graph, first ^ 1);
    int64_t open = 2 * ++cycles->searches;
    int64_t settled = open + 1;
    cycles->heap.count = 0;
    cycles->seen[source] = open;
    cycles->via[source] = first;
    heap_push(&cycles->heap, cycles->key[source] = 0, source);
    for (int left = MAX_SETTLED;
         left > 0 && cycles->heap.count > 0 && cycles->seen[goal] != settled;) {
        Keyed top = heap_pop(&cycles->heap);
        if (cycles->seen[top.item] == settled)
            continue;
        cycles->seen[top.item] = settled;
        left--;
        for (int i = graph->first[top.item]; i < graph->first[top.item + 1]; i++) {
            int dart = graph->incident[i];
            int next = dart_tail(graph, dart ^ 1);
            host_work(walk->host, 35);
            if (cycles->seen[next] == settled || dart / 2 == first / 2 ||
                dart / 2 == chains_closing(graph) || !dart_can_take_push(walk, dart))
                continue;
            double loss =
                fmin(dart_loss(walk, dart, false),
                     walk->passages[dart ^ 1] > 0 ? dart_loss(walk, dart, true) : INFINITY);
            double key =
                top.key + fmax(loss + NOISE * scale * random_unit(random), LEAST_LOSS * scale);
            if (cycles->seen[next] != open || key < cycles->key[next]) {
                cycles->seen[next] = open;
                cycles->via[next] = dart;
                heap_push(&cycles->heap, cycles->key[next] = key, next);
            }
        }
    }
    return cycles->seen[goal] >= open;
}

bool cycles_find(Cycles *cycles, int dart, double scale, Random *random, Cycle *cycle)
{
    if (!dart_can_take_push(cycles->walk, dart) || !search_round(cycles, dart, scale, random))
        return false;
    int goal = dart_tail(&cycles->walk->graph, dart);
    int junction = goal;
    for (cycle->count = 0; cycle->count < MAX_CYCLE_DARTS;) {
        cycle->darts[cycle->count++] = cycles->via[junction];
        junction = dart_tail(&cycles->walk->graph, cycles->via[junction]);
        if (junction == goal)
            return true;
    }
    return false;
}

void cycles_keep(Cycles *cycles, const Cycle *cycle)
{
    uint64_t hash = 0;
    for (int i = 0; i < cycle->count; i++)
        hash += random_bits(&(Random){(uint64_t)cycle->darts[i] / 2});

    /* A full table of hashes also limits the memory of a long search. */
    if (cycles->hashes[hash & cycles->mask] == hash || (uint64_t)cycles->kept_count > cycles->mask)
        return;
    cycles->hashes[hash & cycles->mask] = hash;
    Host *host = cycles->walk->host;
    ARRAY_RESERVE(host, cycles->kept, cycles->kept_capacity, cycles->kept_count + 1);
    ARRAY_RESERVE(host, cycles->darts, cycles->dart_capacity,
                  (size_t)cycles->dart_count + MAX_CYCLE_DARTS);
    cycles->kept[cycles->kept_count++] = (Span){cycles->dart_count, cycle->count};
    for (int i = 0; i < cycle->count; i++)
        cycles->darts[cycles->dart_count++] = cycle->darts[i];
}

void cycles_draw(const Cycles *cycles, Random *random, Cycle *cycle)
{
    Span span = cycles->kept[random_below(random, cycles->kept_count)];
    int turned = random_below(random, 2);
    cycle->count = span.count;
    for (int i = 0; i < span.count; i++)
        cycle->darts[i] = cycles->darts[span.first + i] ^ turned;
}
