#include "search/tour/eax_entropy.h"

/* A population has a few distinct legs for each stop, so this keeps collisions rare. */
#define SLOTS_PER_STOP 64

EdgeEntropy edge_entropy_new(Host *host, int individuals, int stops)
{
    int bits = 8;
    while ((int64_t)1 << bits < (int64_t)SLOTS_PER_STOP * stops)
        bits++;
    EdgeEntropy entropy = {.host = host, .shift = 64 - bits, .most_uses = individuals};
    entropy.uses = HOST_NEW(host, uint16_t, (size_t)1 << bits);
    entropy.of_uses = HOST_NEW(host, double, individuals + 1);
    for (int uses = 1; uses <= individuals; uses++)
        entropy.of_uses[uses] = -uses * log((double)uses / individuals);
    return entropy;
}

static uint16_t *uses_of(const EdgeEntropy *entropy, int low, int high)
{
    uint64_t key = (uint64_t)low * 0x9e3779b97f4a7c15ULL + (uint64_t)high * 0xc2b2ae3d27d4eb4fULL;
    return &entropy->uses[key >> entropy->shift];
}

void edge_entropy_count(EdgeEntropy *entropy, const Solution *solution, int step)
{
    for (int position = 1; position < solution->count; position++) {
        int a = solution->nodes[position - 1];
        int b = solution->nodes[position];
        *uses_of(entropy, a < b ? a : b, a < b ? b : a) += step;
    }
    host_work(entropy->host, 2 * (uint64_t)solution->count);
}

static double entropy_of(const EdgeEntropy *entropy, int uses)
{
    return uses <= entropy->most_uses ? entropy->of_uses[uses] : 0;
}

/* Changes a leg's count and returns the entropy lost. Each leg is counted at its lower end only. */
static double recount(EdgeEntropy *entropy, int node, int other, int step)
{
    if (other <= node)
        return 0;
    uint16_t *uses = uses_of(entropy, node, other);
    double before = entropy_of(entropy, *uses);
    *uses += step;
    return before - entropy_of(entropy, *uses);
}

double edge_entropy_loss(EdgeEntropy *entropy, const Offspring *offspring)
{
    double loss = 0;
    for (int step = 1; step >= -1; step -= 2) {
        for (int i = 0; i < offspring->relink_count; i++) {
            const Relink *relink = &offspring->relinks[i];
            double lost = recount(entropy, relink->node, relink->before, -step) +
                          recount(entropy, relink->node, relink->after, step);
            loss += step > 0 ? lost : 0;
        }
    }
    host_work(entropy->host, 10 * (uint64_t)offspring->relink_count);
    return loss;
}
