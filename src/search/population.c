/*
 * Nagata and Kobayashi's scheme for the TSP, on tours that also choose their nodes. In a generation
 * each member is the base for one random donor. Every child takes one cycle of their difference,
 * and the child that gains most for the variety it costs replaces the base. Change is slow and
 * local, so good pieces of all members survive until they are combined.
 */
#include "search/population.h"

#include "search/diversity.h"

#define CHILDREN 20
#define MOST_CYCLES 4
#define PATIENCE 4 /* generations without a birth */
#define FEWEST_MEMBERS 6
#define LEAST_LOSS 1e-6
#define BEARABLE_IMBALANCE 0.3 /* in mean legs */
#define STEERING_SHARE 0.2

typedef struct {
    Route route;
    int capacity;
    Totals totals;
} Member;

struct Population {
    Host *host;
    Walker *walker;
    Record *record;
    Member *members;
    Keyed *ranking; /* the living members, best first */
    int *turns;
    int count;

    Difference difference;
    Child child;
    Diversity diversity;
    Route offspring;
};

typedef struct {
    const Cycle *cycles[MOST_CYCLES];
    int count;
} Gift;

Population *population_new(Walker *walker, Record *record, int capacity)
{
    Host *host = walker->graph->host;
    Population *population = HOST_NEW(host, Population, 1);
    *population = (Population){.host = host, .walker = walker, .record = record};
    population->members = HOST_NEW(host, Member, capacity);
    population->ranking = HOST_NEW(host, Keyed, capacity);
    population->turns = HOST_NEW(host, int, capacity);
    population->difference = difference_new(walker->graph);
    population->child = child_new(walker->graph);
    population->offspring = route_new(host, walker->graph->problem);
    return population;
}

static void store(Population *population, Member *member)
{
    Walker *walker = population->walker;
    const Tour *tour = &walker->tour;
    if (tour->route.count > member->capacity) {
        member->capacity = tour->route.count + tour->route.count / 4;
        member->route.nodes = host_resize(population->host, member->route.nodes,
                                          (size_t)member->capacity, sizeof(int));
    }
    route_copy(&member->route, &tour->route);
    member->totals = tour->totals;
    if (population->record)
        record_consider(population->record, walker->objective, tour, &walker->fitted);
}

void population_add(Population *population)
{
    population->ranking[population->count].item = population->count;
    store(population, &population->members[population->count++]);
}

/* A cycle that throws the tour far off its limit needs others that bring it back. */
static Gift balanced_gift(const Population *population, const Cycle *first)
{
    const Objective *objective = population->walker->objective;
    const Difference *difference = &population->difference;
    Totals base = population->walker->tour.totals;
    double price = objective_price(objective, base);
    Gift gift = {{first}, 1};
    Totals change = first->change;

    while (gift.count < MOST_CYCLES) {
        double gain = objective_gain(objective, base, change);
        double penalty = price * change.prize - change.length - gain;
        if (penalty < BEARABLE_IMBALANCE * base.length / population->walker->tour.route.count)
            break;
        const Cycle *best = NULL;
        double excess = fabs(objective_excess(objective, totals_add(base, change)));
        for (const Cycle *cycle = difference->cycles;
             cycle < difference->cycles + difference->count; cycle++) {
            Totals both = totals_add(change, cycle->change);
            bool usable = fabs(objective_excess(objective, totals_add(base, both))) < excess;
            for (int i = 0; i < gift.count; i++)
                usable = usable && gift.cycles[i] != cycle;
            if (usable && objective_gain(objective, base, both) > gain) {
                gain = objective_gain(objective, base, both);
                best = cycle;
            }
        }
        host_work(population->host, 8 * (uint64_t)difference->count);
        if (!best)
            break;
        gift.cycles[gift.count++] = best;
        change = totals_add(change, best->change);
    }
    return gift;
}

static Gift best_gift(Population *population)
{
    const Walker *walker = population->walker;
    Difference *difference = &population->difference;
    Child *child = &population->child;
    Gift best = {.count = 0};
    double best_merit = 0;

    for (int i = 0; i < difference->count && i < CHILDREN; i++) {
        /* Cycles are not moved once they are drawn, as a gift points to them. */
        Gift gift = balanced_gift(population, &difference->cycles[i]);
        if (child_make(child, walker->objective, gift.cycles, gift.count) &&
            objective_improves(walker->objective, walker->tour.totals, child->change)) {
            double merit = objective_gain(walker->objective, walker->tour.totals, child->change) /
                           fmax(diversity_loss(&population->diversity, child), LEAST_LOSS);
            if (merit > best_merit) {
                best_merit = merit;
                best = gift;
            }
        }
        child_revert(child);
    }
    return best;
}

static void shuffle_cycles(Difference *difference, Random *random)
{
    for (int i = 0; i < difference->count && i < CHILDREN; i++) {
        int other = i + random_below(random, difference->count - i);
        Cycle cycle = difference->cycles[i];
        difference->cycles[i] = difference->cycles[other];
        difference->cycles[other] = cycle;
    }
}

static bool breed(Population *population, Member *base, const Member *donor, double deadline)
{
    Walker *walker = population->walker;
    Child *child = &population->child;
    /* A tour without sites has one leg twice, which links cannot tell apart. */
    if (base->route.count < 3 || donor->route.count < 3)
        return false;
    tour_load(&walker->tour, &base->route);
    difference_find(&population->difference, &walker->tour, &donor->route, walker->random);
    shuffle_cycles(&population->difference, walker->random);

    child_attach(child, &walker->tour);
    Gift gift = best_gift(population);
    bool born = gift.count > 0 && child_make(child, walker->objective, gift.cycles, gift.count) &&
                child_route(child, &population->offspring);
    for (int i = 0; born && i < child->relink_count; i++)
        walker_wake(walker, child->relinks[i].node);
    child_revert(child);
    child_detach(child);
    if (!born)
        return false;

    tour_load(&walker->tour, &population->offspring);
    walker_descend(walker, deadline);
    if (objective_lead(walker->objective, base->totals, walker->tour.totals) <= 0)
        return false;
    diversity_count(&population->diversity, &base->route, -1);
    store(population, base);
    diversity_count(&population->diversity, &base->route, 1);
    return true;
}

static Member *ranked(const Population *population, int rank)
{
    return &population->members[population->ranking[rank].item];
}

static void rank_members(Population *population)
{
    Totals yardstick = ranked(population, 0)->totals;
    for (int rank = 0; rank < population->count; rank++)
        population->ranking[rank].key = -objective_lead(population->walker->objective, yardstick,
                                                        ranked(population, rank)->totals);
    sort_keyed(population->host, population->ranking, (size_t)population->count);
}

/* The price follows the better members, as the others may lie in poorer regions. */
static void steer_price(Population *population)
{
    int elite = (population->count + 3) / 4;
    Totals mean = {0};
    for (int rank = 0; rank < elite; rank++) {
        mean.prize += ranked(population, rank)->totals.prize / elite;
        mean.length += ranked(population, rank)->totals.length / elite;
    }
    objective_recentre(population->walker->objective, mean, STEERING_SHARE);
}

static int breed_generation(Population *population, double deadline)
{
    int count = population->count;
    for (int rank = 0; rank < count; rank++)
        population->turns[rank] = rank;
    random_shuffle(population->walker->random, population->turns, count);
    int births = 0;
    for (int i = 0; i < count && host_now(population->host) < deadline; i++)
        births += breed(population, ranked(population, population->turns[i]),
                        ranked(population, population->turns[(i + 1) % count]), deadline);
    return births;
}

void population_evolve(Population *population, double deadline)
{
    Host *host = population->host;
    int founders = population->count;
    rank_members(population);
    population->diversity = diversity_new(host, founders, ranked(population, 0)->route.count);
    for (int rank = 0; rank < founders; rank++)
        diversity_count(&population->diversity, &ranked(population, rank)->route, 1);

    double began = host_now(host);
    for (int barren = 0; barren < PATIENCE && host_now(host) < deadline;) {
        int births = breed_generation(population, deadline);
        barren = births > 0 ? 0 : barren + 1;
        rank_members(population);
        steer_price(population);

        /* Culling as time runs out makes the population agree by the deadline. */
        double survivors = founders * (deadline - host_now(host)) / (deadline - began);
        while (population->count > FEWEST_MEMBERS && population->count > survivors)
            diversity_count(&population->diversity, &ranked(population, --population->count)->route,
                            -1);
    }
    tour_load(&population->walker->tour, &ranked(population, 0)->route);
}
