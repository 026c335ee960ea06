/*
 * Greedy insertion with blinks (Christiaens and Vanden Berghe, 2020). The candidates are sorted in
 * one of several ways, and each in turn goes where it costs least. No order is always best, so each
 * step draws its own.
 */
#include "search/fleet/offer.h"

/* Of a large group, only so many sites are tried. */
#define MAX_SIBLINGS 8

typedef enum {
    ORDER_RANDOM,
    ORDER_LARGEST,
    ORDER_FARTHEST,
    ORDER_NEAREST,
    ORDER_NARROWEST,
    ORDER_EARLIEST,
    ORDER_LATEST,
    ORDER_RICHEST
} Order;

static Order draw_order(const Step *step)
{
    const Fleet *fleet = step->fleet;
    bool has_windows = fleet->problem->window_span;
    double shares[] = {[ORDER_RANDOM] = 4,
                       [ORDER_LARGEST] = 4 * (fleet->load_share > 0),
                       [ORDER_FARTHEST] = 2,
                       [ORDER_NEAREST] = 1,
                       [ORDER_NARROWEST] = 2 * has_windows,
                       [ORDER_EARLIEST] = has_windows,
                       [ORDER_LATEST] = has_windows,
                       [ORDER_RICHEST] = 4 * fleet_has_choice(fleet)};
    double sum = 0;
    for (Order order = 0; order <= ORDER_RICHEST; order++)
        sum += shares[order];
    double drawn = sum * random_unit(step->random);
    Order order = 0;
    for (Order other = 0; other < ORDER_RICHEST; other++)
        order += (drawn -= shares[other]) >= 0;
    return order;
}

static double key_of(const Site *site, Order order)
{
    switch (order) {
    case ORDER_LARGEST:
        return -site->demand;
    case ORDER_FARTHEST:
        return -site->from_depot;
    case ORDER_NEAREST:
        return site->from_depot;
    case ORDER_NARROWEST:
        return site->hull.close - site->hull.open;
    case ORDER_EARLIEST:
        return site->hull.open;
    case ORDER_LATEST:
        return -site->hull.close;
    case ORDER_RICHEST:
        return -site->prize;
    default:
        return 0;
    }
}

/* Equal keys end in a random order. Counting ranks needs no branch, and the list is short. */
static void sort_candidates(Step *step)
{
    int count = step->candidate_count;
    Order order = draw_order(step);
    random_shuffle(step->random, step->candidates, count);
    host_work(step->fleet->host, 20 + 3 * (uint64_t)count);
    if (order == ORDER_RANDOM)
        return;
    double keys[MAX_CANDIDATES];
    int sites[MAX_CANDIDATES];
    int equals[MAX_CANDIDATES];
    for (int i = 0; i < count; i++) {
        keys[i] = key_of(&step->fleet->sites[sites[i] = step->candidates[i]], order);
        equals[i] = 0;
    }
    for (int i = 0; i < count; i++) {
        int rank = 0;
        for (int other = 0; other < count; other++)
            rank += keys[other] < keys[i];
        step->candidates[rank + equals[rank]++] = sites[i];
    }
    host_work(step->fleet->host, (uint64_t)(count * count) / 2);
}

/* The most that serving the site can take off the loss, if no insertion shortens a route. */
static double value_of(const Step *step, int site)
{
    return step->weight_rate * plan_weight(step->plan, site) +
           step->prize_rate * step->fleet->sites[site].prize;
}

bool move_insert_cheapest(Step *step, double credit, double allowance)
{
    const Fleet *fleet = step->fleet;
    const Plan *plan = step->plan;
    sort_candidates(step);
    double slack = allowance - step_loss(step);
    for (int i = 0; i < step->candidate_count; i++)
        slack += plan_serves(plan, step->candidates[i]) ? 0 : value_of(step, step->candidates[i]);

    /* Another site of a group may have more prize than the candidate. */
    slack = fleet->problem->group && step->prize_rate > 0 ? INFINITY : slack;

    for (int i = 0; i < step->candidate_count && slack >= 0; i++) {
        int site = step->candidates[i];
        double weight = plan_weight(plan, site);
        if (plan_serves(plan, site) || (step->required_only && weight == 0))
            continue;
        double prize = step->prize_rate * fleet->sites[site].prize;
        double most = weight > 0 ? step->weight_rate * weight : credit;
        Offer offer = {.loss = most < slack - prize ? most : slack - prize, .blinks = true};
        for (int member = site, tried = 0; tried == 0 || (member != site && tried < MAX_SIBLINGS);
             member = fleet->sites[member].sibling, tried++)
            offer_try_near(step, member, &offer);
        if (offer.route && offer_take(step, &offer)) {
            step_open(step, offer.route);
            slack -= offer.loss + prize;
        } else {
            slack -= value_of(step, site);
        }
    }
    return slack >= 0;
}
