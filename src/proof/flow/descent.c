/*
 * At temperature T each maximum of the dual becomes T log(sum of exp(value / T)). Its gradient in a
 * variable is a difference of two means, and its curvature their variance over T. So each variable
 * takes a part of Newton's step, T * difference / (variance + floor). The floor stands for the
 * variance that the step itself will bring about.
 */
#include "proof/flow/descent.h"

/* Shares of Newton's step, and floors. With half as much again, the descent begins to swing. */
#define MESSAGE_STEP_SHARE 0.3
#define MESSAGE_FLOOR 0.3
#define POTENTIAL_STEP_SHARE 0.25
#define POTENTIAL_FLOOR 0.5
#define MULTIPLIER_STEP_SHARE 0.3

/* The other variables have to keep up with the multiplier, so its steps are at most this share of
 * it. */
#define MAX_MULTIPLIER_STEP 0.001

/* Beyond this many temperatures below the best, a state's weight is lost in the sum. */
#define NEGLIGIBLE 12

/* A junction may have to take states this far below the best, and their product must not vanish. */
#define DEEPEST 200

typedef struct {
    double mean, variance;
} Length;

static inline double at_most(double value, double limit)
{
    return value < limit ? value : limit;
}

/* Sets the chain's means, and adds the length that is spent on it. */
static void smooth_chain(Dual *dual, int index, double coldness, Length *length)
{
    const Chain *chain = &dual->graph.chains[index];
    ChainDual *own = &dual->chains[index];
    double values[STATES];
    double best = dual_value_states(dual, index, values);
    double weights[STATES] = {0};
    double sum = 0, spent = 0, spent_2 = 0, flow = 0, flow_2 = 0;
    double by_parity[2] = {0};
    for (int state = 0; state < STATES; state++) {
        double below = (best - values[state]) * coldness;
        if (!(below < NEGLIGIBLE))
            continue;
        double weight = weights[state] = expf((float)-below);
        double cost =
            state > UNUSED && state < FIRST_PASSING ? chain->trips[state - FIRST_TRIP].length : 0;
        if (state >= FIRST_PASSING) {
            const int *count = passings[state - FIRST_PASSING];
            cost = chain->whole.length + chain_travel(chain, count);
            by_parity[(count[0] + count[1]) % 2] += weight;
            flow += weight * (count[0] - count[1]);
            flow_2 += weight * (count[0] - count[1]) * (count[0] - count[1]);
        }
        sum += weight;
        spent += weight * cost;
        spent_2 += weight * cost * cost;
    }

    double scale = 1 / sum;
    for (int end = 0; end < 2; end++) {
        own->seen[end][NEVER] =
            (float)(scale * (weights[FIRST_TRIP + end] + weights[FIRST_TRIP + 2]));
        own->seen[end][ODD] = (float)(scale * by_parity[1]);
        own->seen[end][EVEN] = (float)(scale * by_parity[0]);
    }
    float once = (float)(scale * (weights[FIRST_PASSING] + weights[FIRST_PASSING + 1]));
    float more = own->seen[0][ODD] + own->seen[0][EVEN] - once;
    own->crossings = once + 2 * more;
    own->crossings_variance = once + 4 * more - own->crossings * own->crossings;
    own->flow = (float)(scale * flow);
    own->flow_variance = (float)(scale * flow_2) - own->flow * own->flow;
    length->mean += scale * spent;
    length->variance += scale * spent_2 - scale * spent * scale * spent;
}

/* Weights of the ways to pass some chains, by the parity of all their passages. */
typedef struct {
    double of[PARITIES];
} Weights;

static const Weights no_chains = {{[NEVER] = 1}};

static inline Weights combine(Weights first, Weights second)
{
    const double *a = first.of;
    const double *b = second.of;
    return (Weights){
        {[NEVER] = a[NEVER] * b[NEVER],
         [ODD] = a[ODD] * (b[NEVER] + b[EVEN]) + (a[NEVER] + a[EVEN]) * b[ODD],
         [EVEN] = a[ODD] * b[ODD] + a[EVEN] * (b[NEVER] + b[EVEN]) + a[NEVER] * b[EVEN]}};
}

/* For the i-th chain at a junction. */
typedef struct {
    Weights own, later;
} End;

/* Returns the weight of not visiting the junction, and writes that of all ways to visit it. */
static double weigh_ends(const Dual *dual, int junction, double coldness, End *ends,
                         double *visiting)
{
    const Chains *graph = &dual->graph;
    double value = dual_profit_of(dual, graph->junctions[junction].own) -
                   dual->junctions[junction].visit_penalty;
    Weights later = no_chains;
    for (int i = graph->first[junction + 1] - 1; i >= graph->first[junction]; i--) {
        const Variable *paid = dual_messages_at(dual, graph->incident[i]);
        End *end = &ends[i - graph->first[junction]];
        double best = paid[ODD].value > paid[EVEN].value ? paid[ODD].value : paid[EVEN].value;
        best = paid[NEVER].value > best ? paid[NEVER].value : best;
        value += best;
        for (int parity = 0; parity < PARITIES; parity++)
            end->own.of[parity] =
                paid[parity].value == best
                    ? 1
                    : exp(-at_most((best - paid[parity].value) * coldness, DEEPEST));
        end->later = later;
        later = combine(end->own, later);
    }
    *visiting = later.of[EVEN];
    return exp(-at_most(-at_most(-value * coldness, 3 * DEEPEST), 3 * DEEPEST));
}

/*
 * Sets whether the junction is visited, and moves its variables towards agreement with its chains.
 */
static void smooth_junction(Dual *dual, int junction, double temperature, End *ends)
{
    const Chains *graph = &dual->graph;
    double visiting = 0;
    double staying_away = weigh_ends(dual, junction, 1 / temperature, ends, &visiting);
    double scale = 1 / (visiting + staying_away);
    dual->junctions[junction].visited = (float)(visiting * scale);

    Weights earlier = no_chains;
    double outflow = 0;
    double variance = 0;
    for (int i = graph->first[junction]; i < graph->first[junction + 1]; i++, ends++) {
        int end = graph->incident[i];
        const ChainDual *chain = &dual->chains[end / 2];
        Weights others = combine(earlier, ends->later);
        earlier = combine(earlier, ends->own);
        double completions[PARITIES] = {[NEVER] = others.of[EVEN],
                                        [ODD] = others.of[ODD],
                                        [EVEN] = others.of[NEVER] + others.of[EVEN]};
        for (int parity = 0; parity < PARITIES; parity++) {
            double here = ends->own.of[parity] * completions[parity] * scale;
            double there = chain->seen[end % 2][parity];
            double spread = here * (1 - here) + there * (1 - there);
            variable_move(&dual_messages_at(dual, end)[parity], MESSAGE_STEP_SHARE * temperature *
                                                                    (there - here) /
                                                                    (spread + MESSAGE_FLOOR));
        }
        outflow += end % 2 ? -chain->flow : chain->flow;
        variance += chain->flow_variance;
        host_work(dual->host, DESCENT_TICKS_PER_CHAIN / 4);
    }
    variable_move(&dual->junctions[junction].potential,
                  POTENTIAL_STEP_SHARE * temperature * outflow / (variance + POTENTIAL_FLOOR));
}

void descent_step(Dual *dual, double temperature)
{
    const Chains *graph = &dual->graph;
    Length length = {0};
    for (int chain = 0; chain < graph->chain_count; chain++) {
        smooth_chain(dual, chain, 1 / temperature, &length);
        host_work(dual->host, DESCENT_TICKS_PER_CHAIN / 2);
    }

    End *ends = HOST_NEW(dual->host, End, graph->max_degree);
    for (int junction = 0; junction < graph->junction_count; junction++) {
        smooth_junction(dual, junction, temperature, ends);
        length.mean += dual->junctions[junction].visited * graph->junctions[junction].own.length;
    }
    host_free(dual->host, ends);

    double excess = length.mean - problem_budget(dual->problem);
    double step = MULTIPLIER_STEP_SHARE * temperature * fabs(excess) / fmax(length.variance, 0);
    variable_move(&dual->multiplier,
                  copysign(fmin(step, MAX_MULTIPLIER_STEP * dual->multiplier.value), excess));
}
