#include "proof/cover/subgradient.h"

#include <assert.h>
#include <float.h>

#include "graph/dijkstra.h"
#include "proof/cover/growth.h"

#define LAST_STEP 0.02
#define MOMENTUM 0.6
#define STEEPEST 2
#define CLUSTER_PACE 1.2
#define WORTH_PACE 0.3
#define WITHHOLDING_PACE 0.5
#define POTENTIAL_PACE 0.5
#define PARITY_PACE 0.2
#define SOFT_STEPS 5
#define REMEMBERED_ROUNDS 6
#define HINT_AGEING 1.1
#define MAX_WORTH_STEP 0.3

/* No multiplier gets larger than this, which keeps all sums of them exact. */
#define MAX_MULTIPLIER 0x1p35F
#define MAX_FUNDS 0x1p42

/*
 * The nodes are the junctions, then the pins, then the streets with a prize. The wires are the
 * streets, then one for each pin, then two for each street with a prize.
 */
typedef struct {
    Host *host;
    Area *area;
    Growth growth;
    int pin_count;
    int *prized, prized_count; /* the streets that have a prize */
    signed char (
        *sides)[2];   /* of each of those at each end: 1 among the junction's three, else -1 or 0 */
    bool *has_parity; /* each junction */

    /* The multipliers of this round, as whole numbers that keep all wires from being negative. */
    double *potentials, *parities;
    Digraph digraph;
    Heap heap;

    double *sums; /* for each set or junction */
    double overshoot_square, last_overshoot, haste;
    int steady_steps, rounds_by_kind[2];
} Tuner;

static inline int pin_node(const Tuner *tuner, int pin)
{
    return tuner->area->junction_count + pin;
}

static inline int prized_node(const Tuner *tuner, int prized)
{
    return pin_node(tuner, tuner->pin_count) + prized;
}

static inline Wire *pin_wire(const Tuner *tuner, int pin)
{
    return &tuner->growth.wires[tuner->area->street_count + pin];
}

static inline Wire *prized_wires(const Tuner *tuner, int prized)
{
    return pin_wire(tuner, tuner->pin_count) + 2 * (size_t)prized;
}

static inline double whole(double value)
{
    return (double)(int64_t)value;
}

static inline double smaller(double a, double b)
{
    return a < b ? a : b;
}

static inline double clip(double value, double limit)
{
    return value > limit ? limit : value < -limit ? -limit : value;
}

static void choose_parity_streets(Tuner *tuner)
{
    const Area *area = tuner->area;
    Host *host = tuner->host;
    Keyed(*best)[3] = host_alloc(host, (size_t)area->junction_count, sizeof *best);
    int *counts = HOST_NEW(host, int, area->junction_count);
    for (int end = 0; end < 2 * tuner->prized_count; end++, host_work(host, 20)) {
        const ArcPair *pair = &area->pairs[tuner->prized[end / 2]];
        int junction = pair->ends[end % 2];
        double loss =
            smaller(pair->cost[0], pair->cost[1]) / area->streets[tuner->prized[end / 2]].prize;
        if (pair->ends[0] != pair->ends[1]) {
            counts[junction] = keep_least(best[junction], counts[junction], 3, (Keyed){loss, end});
            tuner->sides[end / 2][end % 2] = -1;
        }
    }
    for (int pin = START_PIN; pin <= FINISH_PIN; pin++)
        if (area->pins[pin].junction != NO_VERTEX)
            counts[area->pins[pin].junction] = 0;
    for (int junction = 0; junction < area->junction_count; junction++, host_work(host, 7)) {
        tuner->has_parity[junction] = counts[junction] == 3;
        for (int i = 0; i < 3 && counts[junction] == 3; i++)
            tuner->sides[best[junction][i].item / 2][best[junction][i].item % 2] = 1;
    }
    host_free(host, counts);
    host_free(host, best);
}

static void lay_out_graph(Tuner *tuner)
{
    const Area *area = tuner->area;
    Growth *growth = &tuner->growth;
    growth->node_count = prized_node(tuner, tuner->prized_count);
    growth->wire_count = area->street_count + tuner->pin_count + 2 * tuner->prized_count;
    growth->nodes = HOST_NEW(tuner->host, GrowthNode, growth->node_count);
    growth->wires = HOST_NEW(tuner->host, Wire, growth->wire_count);
    for (int i = 0; i < area->junction_count; i++, host_work(tuner->host, 5))
        growth->nodes[i] = (GrowthNode){.kind = NODE_JUNCTION, .balls = area->junctions[i].balls};
    for (int i = 0; i < area->street_count; i++, host_work(tuner->host, 5))
        growth->wires[i] = (Wire){.ends = {area->pairs[i].ends[0], area->pairs[i].ends[1]}};
    for (int pin = 0; pin < tuner->pin_count; pin++) {
        int junction = area->pins[pin].junction;
        GrowthNode *node = &growth->nodes[pin_node(tuner, pin)];
        *node =
            (GrowthNode){.kind = pin < FIRST_BALL_PIN ? NODE_END : NODE_VISIT, .funds = INFINITY};
        *pin_wire(tuner, pin) = (Wire){.ends = {pin_node(tuner, pin), junction}};

        /* The pin of a free finish is a node of no use, so that the others keep their numbers. */
        if (junction == NO_VERTEX) {
            *node = (GrowthNode){.kind = NODE_VISIT};
            pin_wire(tuner, pin)->ends[1] = area->pins[START_PIN].junction;
        }
    }
    for (int i = 0; i < tuner->prized_count; i++, host_work(tuner->host, 14)) {
        int street = tuner->prized[i];
        growth->nodes[prized_node(tuner, i)] =
            (GrowthNode){.kind = NODE_VISIT, .prize = area->streets[street].prize};
        for (int end = 0; end < 2; end++)
            prized_wires(tuner, i)[end] =
                (Wire){.ends = {prized_node(tuner, i), area->pairs[street].ends[end]}};
    }
}

static Tuner tuner_new(Host *host, Area *area)
{
    int junctions = area->junction_count;
    Tuner tuner = {.host = host,
                   .area = area,
                   .growth = {.host = host,
                              .has_free_finish = area->pins[FINISH_PIN].junction == NO_VERTEX,
                              .all_balls = (uint32_t)((UINT64_C(1) << area->ball_count) - 1)},
                   .pin_count = FIRST_BALL_PIN + area->ball_count,
                   .prized = HOST_NEW(host, int, area->street_count),
                   .has_parity = HOST_NEW(host, bool, junctions),
                   .potentials = HOST_NEW(host, double, junctions),
                   .parities = HOST_NEW(host, double, junctions),
                   .heap = heap_new(host),
                   .haste = 1};
    for (int i = 0; i < area->street_count; i++, host_work(host, 3))
        if (area->streets[i].prize > 0)
            tuner.prized[tuner.prized_count++] = i;
    tuner.sides = host_alloc(host, (size_t)tuner.prized_count, sizeof *tuner.sides);
    choose_parity_streets(&tuner);
    lay_out_graph(&tuner);
    tuner.sums = HOST_NEW(host, double, 2 * (size_t)tuner.growth.node_count);
    if (!area->is_symmetric)
        tuner.digraph = digraph_new(host, junctions, area->pairs, area->street_count, OUTWARD);
    return tuner;
}

static inline void lower_neighbours(Tuner *tuner, int junction)
{
    const Digraph *digraph = &tuner->digraph;
    for (int i = digraph->first[junction]; i < digraph->first[junction + 1]; i++) {
        const OutArc *arc = &digraph->arcs[i];
        double most = tuner->potentials[junction] + arc->cost;
        if (tuner->potentials[arc->head] > most)
            heap_push(&tuner->heap, tuner->potentials[arc->head] = most, arc->head);
    }
    host_work(tuner->host,
              7 + 3 * (uint64_t)(digraph->first[junction + 1] - digraph->first[junction]));
}

/* Lowers potentials, by Dijkstra's algorithm, until no reduced cost is negative. */
static void set_potentials(Tuner *tuner)
{
    Area *area = tuner->area;
    for (int i = 0; i < area->junction_count; i++)
        tuner->potentials[i] = whole(area->junctions[i].potential.value);
    for (int i = 0; i < area->junction_count; i++)
        lower_neighbours(tuner, i);
    while (tuner->heap.count > 0) {
        Keyed top = heap_pop(&tuner->heap);
        if (top.key == tuner->potentials[top.item])
            lower_neighbours(tuner, top.item);
    }
    for (int i = 0; i < area->junction_count; i++, host_work(tuner->host, 5))
        area->junctions[i].potential.value = (float)tuner->potentials[i];
}

static inline double reduced_cost(const Tuner *tuner, const ArcPair *pair, int direction)
{
    return pair->cost[direction] + tuner->potentials[pair->ends[direction]] -
           tuner->potentials[pair->ends[!direction]];
}

static inline double least_reduced_cost(const Tuner *tuner, const ArcPair *pair)
{
    return smaller(reduced_cost(tuner, pair, FORWARD), reduced_cost(tuner, pair, BACKWARD));
}

/* The multipliers for parity shorten the streets at their junctions, but not to less than 0. */
static void set_parities(Tuner *tuner)
{
    Area *area = tuner->area;
    double *parities = tuner->parities;
    for (int i = 0; i < area->junction_count; i++)
        parities[i] = tuner->has_parity[i] ? whole(area->junctions[i].parity.value) : 0;
    for (int i = 0; i < area->street_count; i++, host_work(tuner->host, 7)) {
        const int *ends = area->pairs[i].ends;
        double cost = least_reduced_cost(tuner, &area->pairs[i]);
        double both = parities[ends[0]] + parities[ends[1]];
        if (both > cost && ends[0] != ends[1]) {
            parities[ends[0]] = smaller(cost, whole(parities[ends[0]] * cost / both));
            parities[ends[1]] = smaller(parities[ends[1]], cost - parities[ends[0]]);
        }
    }
    for (int i = 0; i < area->junction_count; i++, host_work(tuner->host, 7)) {
        GrowthNode *node = &tuner->growth.nodes[i];
        area->junctions[i].parity.value = (float)parities[i];
        node->gain = 2 * parities[i];
        node->funds = parities[i];
        node->ending_gain = parities[i] - tuner->potentials[i];
    }
}

static void set_prized_street(Tuner *tuner, int prized)
{
    const Area *area = tuner->area;
    const AreaStreet *street = &area->streets[tuner->prized[prized]];
    const ArcPair *pair = &area->pairs[tuner->prized[prized]];
    GrowthNode *node = &tuner->growth.nodes[prized_node(tuner, prized)];
    node->gain = whole(area->worth * street->prize) + 2 - least_reduced_cost(tuner, pair);
    for (int end = 0; end < 2; end++) {
        Wire *wire = &prized_wires(tuner, prized)[end];
        wire->length = whole(street->delays[end].value);
        wire->weight = 0;
        node->gain += wire->length - tuner->sides[prized][end] * tuner->parities[pair->ends[end]];
    }
    node->funds = whole(clip((node->gain - street->withheld.value) / 2, MAX_FUNDS));
}

static void set_lengths_and_gains(Tuner *tuner)
{
    const Area *area = tuner->area;
    if (!area->is_symmetric)
        set_potentials(tuner);
    set_parities(tuner);
    for (int i = 0; i < area->street_count; i++, host_work(tuner->host, 7)) {
        Wire *wire = &tuner->growth.wires[i];
        wire->length = least_reduced_cost(tuner, &area->pairs[i]) - tuner->parities[wire->ends[0]] -
                       tuner->parities[wire->ends[1]];
        wire->weight = 0;
        assert(wire->length >= 0 || wire->ends[0] == wire->ends[1]);
    }
    for (int pin = 0; pin < tuner->pin_count; pin++) {
        GrowthNode *node = &tuner->growth.nodes[pin_node(tuner, pin)];
        Wire *wire = pin_wire(tuner, pin);
        *wire = (Wire){{wire->ends[0], wire->ends[1]}, whole(area->pins[pin].delay.value), 0};
        double potential = tuner->potentials[wire->ends[1]];
        node->gain = node->kind == NODE_VISIT
                         ? 2 * wire->length
                         : wire->length + (pin == START_PIN ? potential : -potential);
    }
    for (int i = 0; i < tuner->prized_count; i++, host_work(tuner->host, 17))
        set_prized_street(tuner, i);
}

static inline void move_multiplier(Multiplier *multiplier, double push, double step)
{
    multiplier->drift += (float)((1 - MOMENTUM) * (push - multiplier->drift));
    multiplier->value = (float)clip(multiplier->value + step * multiplier->drift, MAX_MULTIPLIER);
}

static inline double pin_surplus(const Tuner *tuner, int pin)
{
    const GrowthNode *node = &tuner->growth.nodes[pin_node(tuner, pin)];
    return pin_wire(tuner, pin)->weight - (node->kind == NODE_END ? 1 : 2 * node->visits);
}

/*
 * A cluster with too many wires must start later as a whole, and by a share of its own moat, which
 * may be far wider than any street inside. Returns that delay for each node, at a step of 1.
 */
static const double *delay_clusters(Tuner *tuner)
{
    const Growth *growth = &tuner->growth;
    double *sums = tuner->sums;
    for (int i = 0; i < tuner->area->junction_count; i++)
        sums[i] = 0;
    for (int pin = 0; pin < tuner->pin_count; pin++)
        sums[pin_node(tuner, pin)] = pin_surplus(tuner, pin);
    for (int i = 0; i < tuner->prized_count; i++)
        sums[prized_node(tuner, i)] = prized_wires(tuner, i)[0].weight +
                                      prized_wires(tuner, i)[1].weight -
                                      2 * growth->nodes[prized_node(tuner, i)].visits;
    for (int set = growth->node_count; set < growth->set_count; set++, host_work(tuner->host, 8))
        sums[set] = sums[growth->sets[set].parts[0]] + sums[growth->sets[set].parts[1]];

    /* From the top down, each set's sum of surpluses gives way to its delay. */
    sums[growth->set_count - 1] = 0;
    for (int set = growth->set_count - 1; set >= growth->node_count;
         set--, host_work(tuner->host, 8))
        for (int side = 0; side < 2; side++) {
            int part = growth->sets[set].parts[side];
            double width = part < growth->node_count ? 0 : growth->sets[part].width;
            sums[part] = sums[set] + CLUSTER_PACE * width * clip(sums[part], STEEPEST);
        }
    return sums;
}

static void tune_delays(Tuner *tuner, double step)
{
    Area *area = tuner->area;
    const double *delays = delay_clusters(tuner);
    for (int pin = 0; pin < tuner->pin_count; pin++)
        move_multiplier(&area->pins[pin].delay,
                        area->spacing * clip(pin_surplus(tuner, pin), STEEPEST) +
                            delays[pin_node(tuner, pin)],
                        step);
    for (int i = 0; i < tuner->prized_count; i++, host_work(tuner->host, 24)) {
        AreaStreet *street = &area->streets[tuner->prized[i]];
        const Wire *wires = prized_wires(tuner, i);
        double visits = tuner->growth.nodes[prized_node(tuner, i)].visits;
        double scales = 0;
        for (int end = 0; end < 2; end++) {
            double scale = area->junctions[wires[end].ends[1]].scale;
            move_multiplier(&street->delays[end],
                            scale * clip(wires[end].weight - visits, STEEPEST) +
                                delays[prized_node(tuner, i)],
                            step);
            scales += scale;
        }
        move_multiplier(&street->withheld, scales / 2 * clip(visits - 1, STEEPEST),
                        WITHHOLDING_PACE * step);
        street->withheld.value = street->withheld.value > 0 ? street->withheld.value : 0;
    }
}

static void add_flow(Tuner *tuner, const ArcPair *pair, double passes, double step)
{
    if (passes == 0)
        return;
    const AreaJunction *junctions = tuner->area->junctions;
    double lead = reduced_cost(tuner, pair, BACKWARD) - reduced_cost(tuner, pair, FORWARD);
    double soft =
        SOFT_STEPS * step * (junctions[pair->ends[0]].scale + junctions[pair->ends[1]].scale) / 2;
    double flow = passes * clip(lead / soft, 1);
    tuner->sums[pair->ends[0]] += flow;
    tuner->sums[pair->ends[1]] -= flow;
}

static void tune_potentials(Tuner *tuner, double step)
{
    Area *area = tuner->area;
    const Growth *growth = &tuner->growth;
    double *outflow = tuner->sums;
    for (int i = 0; i < area->junction_count; i++)
        outflow[i] = growth->nodes[i].is_last + (i == area->pins[FINISH_PIN].junction) -
                     (i == area->pins[START_PIN].junction);
    for (int i = 0; i < area->street_count; i++, host_work(tuner->host, 5))
        add_flow(tuner, &area->pairs[i], growth->wires[i].weight, step);
    for (int i = 0; i < tuner->prized_count; i++, host_work(tuner->host, 7))
        add_flow(tuner, &area->pairs[tuner->prized[i]], growth->nodes[prized_node(tuner, i)].visits,
                 step);
    for (int i = 0; i < area->junction_count; i++, host_work(tuner->host, 10))
        move_multiplier(&area->junctions[i].potential,
                        area->junctions[i].scale * clip(outflow[i], STEEPEST), step);
}

static void tune_parities(Tuner *tuner, double step)
{
    Area *area = tuner->area;
    const Growth *growth = &tuner->growth;
    double *excess = tuner->sums;
    for (int i = 0; i < area->junction_count; i++)
        excess[i] = -2 * growth->nodes[i].visits - growth->nodes[i].is_last;
    for (int i = 0; i < area->street_count; i++, host_work(tuner->host, 3))
        for (int end = 0; end < 2; end++)
            excess[growth->wires[i].ends[end]] -= growth->wires[i].weight;
    for (int i = 0; i < tuner->prized_count; i++, host_work(tuner->host, 7))
        for (int end = 0; end < 2; end++)
            excess[prized_wires(tuner, i)[end].ends[1]] +=
                tuner->sides[i][end] * growth->nodes[prized_node(tuner, i)].visits;
    for (int i = 0; i < area->junction_count; i++, host_work(tuner->host, 7)) {
        Multiplier *parity = &area->junctions[i].parity;
        if (tuner->has_parity[i])
            move_multiplier(parity, area->junctions[i].scale * clip(excess[i], STEEPEST), step);
        parity->value = parity->value > 0 ? parity->value : 0;
    }
}

static inline double visits_of(const Tuner *tuner, int node)
{
    return tuner->growth.nodes[node].visits;
}

/* By what share the relaxation's walk passes the budget. */
static double find_overshoot(const Tuner *tuner, double profit)
{
    double prize = 0;
    for (int node = prized_node(tuner, 0); node < tuner->growth.node_count; node++)
        prize += visits_of(tuner, node) * tuner->growth.nodes[node].prize;
    host_work(tuner->host, 3 * (uint64_t)tuner->prized_count);
    return (tuner->area->worth * prize - profit) / tuner->area->budget - 1;
}

static void note_visits(Tuner *tuner, int kind)
{
    int rounds = ++tuner->rounds_by_kind[kind];
    float share = 1.0F / (float)(rounds < REMEMBERED_ROUNDS ? rounds : REMEMBERED_ROUNDS);
    for (int i = 0; i < tuner->prized_count; i++, host_work(tuner->host, 5)) {
        float *mean = &tuner->area->streets[tuner->prized[i]].visits[kind];
        *mean += share * ((float)clip(visits_of(tuner, prized_node(tuner, i)), 2) - *mean);
    }
}

/* A later walk is tuned better, so it may miss the budget by a little more and still be taken. */
static void note_hint(Tuner *tuner, int kind, double overshoot)
{
    Area *area = tuner->area;
    const Growth *growth = &tuner->growth;
    area->hint_misses[kind] *= HINT_AGEING;
    if (fabs(overshoot) > area->hint_misses[kind])
        return;
    area->hint_misses[kind] = fabs(overshoot);
    for (int i = 0; i < area->street_count; i++, host_work(tuner->host, 5))
        area->streets[i].is_hinted[kind] = false;
    for (int i = 0; i < tuner->prized_count; i++, host_work(tuner->host, 5))
        area->streets[tuner->prized[i]].is_hinted[kind] |=
            visits_of(tuner, prized_node(tuner, i)) > 0.5;
    area->hint_ends[kind] = NO_VERTEX;
    for (int i = 0; i < area->junction_count; i++, host_work(tuner->host, 2))
        if (growth->nodes[i].is_last)
            area->hint_ends[kind] = area->junctions[i].origin;
}

static void tune_worth(Tuner *tuner, double overshoot, double step)
{
    int rounds = tuner->rounds_by_kind[SHORT_WALKS] + tuner->rounds_by_kind[LONG_WALKS];
    tuner->overshoot_square +=
        (overshoot * overshoot - tuner->overshoot_square) / fmin(rounds, REMEMBERED_ROUNDS);
    bool is_steady = overshoot * tuner->last_overshoot > 0;
    tuner->last_overshoot = overshoot;
    tuner->steady_steps = is_steady ? tuner->steady_steps + 1 : 0;
    if (tuner->steady_steps > 3)
        tuner->haste = fmin(tuner->haste * 1.5, MAX_WORTH_STEP / (WORTH_PACE * step));
    else if (!is_steady)
        tuner->haste = fmax(1, tuner->haste / 2);
    tuner->area->worth *= exp(-tuner->haste * WORTH_PACE * step * overshoot /
                              sqrt(tuner->overshoot_square + DBL_EPSILON));
}

void area_tune(Host *host, Area *area, Tuning tuning)
{
    HostMark mark = host_mark(host);
    Tuner tuner = tuner_new(host, area);
    area->hint_misses[SHORT_WALKS] = area->hint_misses[LONG_WALKS] = INFINITY;
    tuner.growth.least_prize = tuning.target * (1 - 1e-8);
    for (int round = 0;
         round < tuning.rounds && area->bound > tuning.target && host_now(host) < tuning.deadline;
         round++) {
        set_lengths_and_gains(&tuner);
        growth_run(&tuner.growth);
        double profit = profit_find(&tuner.growth);
        double bound = (profit + area->budget) / area->worth * (1 + 4 * DBL_EPSILON);
        area->bound = fmin(area->bound, fmax(bound, tuning.target));
        area->rounds++;
        if (area->bound <= tuning.target)
            break;

        double step =
            tuning.first_step * pow(LAST_STEP / tuning.first_step, (double)round / tuning.rounds);
        double overshoot = find_overshoot(&tuner, profit);
        note_visits(&tuner, overshoot > 0 ? LONG_WALKS : SHORT_WALKS);
        note_hint(&tuner, overshoot > 0 ? LONG_WALKS : SHORT_WALKS, overshoot);
        tune_delays(&tuner, step);
        if (!area->is_symmetric)
            tune_potentials(&tuner, POTENTIAL_PACE * step);
        tune_parities(&tuner, PARITY_PACE * step);
        tune_worth(&tuner, overshoot, step);
    }
    host_release(host, mark);
}
