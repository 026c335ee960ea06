/*
 * Cuts are sought among the connected pieces of the chains that the fractional route crosses at
 * least so often, for a falling series of thresholds.
 */
#include "proof/flow/street_cuts.h"

#include "base/array.h"
#include "base/random.h"
#include "proof/flow/descent.h"

/* A cut must lack this much of its 2 crossings. Weaker ones only slow the descent. */
#define MIN_VIOLATION 0.2

/* A witness is visited at least this share as often as any junction of its set. */
#define WITNESS_SHARE 0.9

/* As in descent.c. */
#define WIDTH_STEP_SHARE 0.5
#define WIDTH_FLOOR 0.5

static const float thresholds[] = {0.9F, 0.5F, 0.25F, 0.1F, 0.03F, 0.005F};

typedef struct {
    int leader;
    int cut; /* made from the component that it leads, or -1 */
    float crossings, most_visited;
    int border_count, witness_count;
    uint64_t hash;
} Component;

static int leader_of(Component *components, int junction)
{
    while (components[junction].leader != junction)
        junction = components[junction].leader = components[components[junction].leader].leader;
    return junction;
}

static bool is_witness(const Dual *dual, const Component *component, int junction)
{
    return dual->junctions[junction].visited >= WITNESS_SHARE * component->most_visited;
}

static void measure_components(const Dual *dual, Component *components, float threshold)
{
    const Chains *graph = &dual->graph;
    for (int i = 0; i < graph->chain_count; i++, host_work(dual->host, 8))
        if (dual->chains[i].crossings >= threshold)
            components[leader_of(components, graph->chains[i].ends[0])].leader =
                leader_of(components, graph->chains[i].ends[1]);
    for (int junction = 0; junction < graph->junction_count; junction++, host_work(dual->host, 6))
        components[junction] = (Component){leader_of(components, junction), .cut = -1};
    for (int junction = 0; junction < graph->junction_count; junction++, host_work(dual->host, 4)) {
        Component *own = &components[components[junction].leader];
        own->most_visited = fmaxf(own->most_visited, dual->junctions[junction].visited);
    }
    for (int junction = 0; junction < graph->junction_count; junction++) {
        Component *own = &components[components[junction].leader];
        bool witness = is_witness(dual, own, junction);
        own->witness_count += witness;
        own->hash += random_bits(&(Random){2 * (uint64_t)junction + witness});
        for (int i = graph->first[junction]; i < graph->first[junction + 1]; i++) {
            int end = graph->incident[i];
            if (components[graph->chains[end / 2].ends[!(end % 2)]].leader !=
                components[junction].leader) {
                own->border_count++;
                own->crossings += dual->chains[end / 2].crossings;
            }
            host_work(dual->host, 8);
        }
    }
}

/* The cuts that there are, by hash. One that a collision hides is merely added again. */
typedef struct {
    uint64_t *hashes;
    uint64_t mask;
} Known;

static void add_cuts(StreetCuts *cuts, const Dual *dual, Component *components, const Known *known)
{
    const Chains *graph = &dual->graph;
    for (int junction = 0; junction < graph->junction_count; junction++, host_work(dual->host, 3)) {
        Component *own = &components[junction];
        if (own->leader != junction || junction == components[graph->start].leader ||
            own->crossings > 2 * own->most_visited - MIN_VIOLATION)
            continue;
        uint64_t *slot = &known->hashes[own->hash & known->mask];
        if (*slot == own->hash)
            continue;
        *slot = own->hash;
        ARRAY_RESERVE(dual->host, cuts->cuts, cuts->capacity, cuts->count + 1);
        cuts->cuts[own->cut = cuts->count] =
            (StreetCut){.items = HOST_NEW(dual->host, int, own->border_count + own->witness_count),
                        .hash = own->hash};
        cuts->count++;
    }
    for (int junction = 0; junction < graph->junction_count; junction++, host_work(dual->host, 3)) {
        const Component *own = &components[components[junction].leader];
        if (own->cut < 0)
            continue;
        StreetCut *cut = &cuts->cuts[own->cut];
        if (is_witness(dual, own, junction))
            cut->items[own->border_count + cut->witness_count++] = junction;
        for (int i = graph->first[junction]; i < graph->first[junction + 1]; i++) {
            int end = graph->incident[i];
            if (components[graph->chains[end / 2].ends[!(end % 2)]].leader !=
                components[junction].leader)
                cut->items[cut->border_count++] = end;
            host_work(dual->host, 8);
        }
    }
}

void street_cuts_renew(StreetCuts *cuts, Dual *dual)
{
    int kept = 0;
    for (int i = 0; i < cuts->count; i++, host_work(dual->host, 20)) {
        if (cuts->cuts[i].width.value > 0)
            cuts->cuts[kept++] = cuts->cuts[i];
        else
            host_free(dual->host, cuts->cuts[i].items);
    }
    cuts->count = kept;

    Known known = {.mask = 63};
    while (known.mask < 8 * (uint64_t)kept + (uint64_t)dual->graph.junction_count)
        known.mask = 2 * known.mask + 1;
    known.hashes = HOST_NEW(dual->host, uint64_t, known.mask + 1);
    for (int i = 0; i < kept; i++, host_work(dual->host, 5))
        known.hashes[cuts->cuts[i].hash & known.mask] = cuts->cuts[i].hash;

    Component *components = HOST_NEW(dual->host, Component, dual->graph.junction_count);
    for (int junction = 0; junction < dual->graph.junction_count; junction++)
        components[junction].leader = junction;
    for (size_t level = 0; level < sizeof thresholds / sizeof *thresholds; level++) {
        measure_components(dual, components, thresholds[level]);
        add_cuts(cuts, dual, components, &known);
    }
    for (int i = 0; i < dual->graph.chain_count; i++, host_work(dual->host, 2))
        dual->chains[i].cut_count = 0;
    for (int cut = 0; cut < cuts->count; cut++)
        for (int i = 0; i < cuts->cuts[cut].border_count; i++, host_work(dual->host, 3))
            dual->chains[cuts->cuts[cut].items[i] / 2].cut_count++;
    host_free(dual->host, components);
    host_free(dual->host, known.hashes);
}

void street_cuts_step(StreetCuts *cuts, Dual *dual, double temperature)
{
    for (int i = 0; i < dual->graph.chain_count; i++, host_work(dual->host, 2))
        dual->chains[i].crossing_bonus = 0;
    for (int i = 0; i < dual->graph.junction_count; i++, host_work(dual->host, 2))
        dual->junctions[i].visit_penalty = 0;
    for (int number = 0; number < cuts->count; number++) {
        StreetCut *cut = &cuts->cuts[number];
        const int *witnesses = cut->items + cut->border_count;
        double share = 2.0 / cut->witness_count;
        double lack = 0;
        double variance = 0;
        for (int i = 0; i < cut->border_count; i++) {
            const ChainDual *chain = &dual->chains[cut->items[i] / 2];
            lack -= chain->crossings;
            /* All the cuts on a chain move at once, and so share its step. */
            variance += chain->crossings_variance * (float)chain->cut_count;
        }
        for (int i = 0; i < cut->witness_count; i++) {
            double visited = dual->junctions[witnesses[i]].visited;
            lack += share * visited;
            variance += share * share * visited * (1 - visited);
        }
        variable_move(&cut->width,
                      WIDTH_STEP_SHARE * temperature * lack / (variance + WIDTH_FLOOR));
        if (!(cut->width.value > 0))
            cut->width = (Variable){0, 0};
        for (int i = 0; i < cut->border_count; i++)
            dual->chains[cut->items[i] / 2].crossing_bonus += cut->width.value;
        for (int i = 0; i < cut->witness_count; i++)
            dual->junctions[witnesses[i]].visit_penalty += share * cut->width.value;
        host_work(dual->host, 20 + 5 * (uint64_t)(cut->border_count + cut->witness_count));
    }
}

double *street_cuts_rises(const StreetCuts *cuts, const Dual *dual)
{
    double *rises = HOST_NEW(dual->host, double, dual->graph.chain_count);
    for (int number = 0; number < cuts->count; number++) {
        const StreetCut *cut = &cuts->cuts[number];
        for (int i = 0; i < cut->border_count; i++, host_work(dual->host, 3))
            rises[cut->items[i] / 2] += cut->items[i] % 2 ? cut->width.value : -cut->width.value;
    }
    return rises;
}
