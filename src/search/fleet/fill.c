/*
 * The last pass over a plan: every site that is left out is tried at every position of every route.
 * Steps only look near their seed, so without this they could miss a site that simply fits.
 */
#include "base/sort.h"
#include "search/fleet/anneal.h"
#include "search/fleet/offer.h"

/* Returns whether the site went in. */
static bool try_site(Step *step, int site)
{
    const Fleet *fleet = step->fleet;
    bool at_any_cost = fleet->sites[site].required || !fleet->has_costs;
    Offer offer = {.loss = at_any_cost ? INFINITY : 0};
    step->prize_rate = at_any_cost ? 0 : 1;

    /* Quick tests pass all that fits, so the slow ones are seldom needed. */
    if (at_any_cost) {
        offer_try_everywhere(step, site, &offer);
        if (!offer.route || offer_take(step, &offer))
            return offer.route;
    }
    offer = (Offer){.loss = at_any_cost ? INFINITY : -DRIFT * fleet->sites[site].prize,
                    .is_exact = true};
    offer_try_everywhere(step, site, &offer);
    if (!offer.route)
        return false;
    bool taken = offer_take(step, &offer);
    route_settle_cost(fleet, offer.route);
    return taken;
}

bool fill_plan(Step *step, double deadline)
{
    const Fleet *fleet = step->fleet;
    Host *host = fleet->host;
    Keyed *sites = HOST_NEW(host, Keyed, fleet->count);
    int count = 0;
    for (int site = fleet->first_site; site < fleet->count; site++) {
        const Site *own = &fleet->sites[site];
        if (!plan_serves(step->plan, site) && (own->required || own->prize > 0))
            sites[count++] = (Keyed){own->required ? -INFINITY : -own->prize, site};
    }
    sort_keyed(host, sites, (size_t)count);
    int visits = step->plan->tally.visits;
    for (int vehicle = 0; vehicle < fleet->problem->vehicle_count; vehicle++)
        route_settle_cost(fleet, &step->plan->routes[vehicle]);

    /* An insertion can make room for another, so the pass ends after a whole round without one. */
    for (int i = 0, failed = 0; failed < count && host_now(host) < deadline; i = (i + 1) % count)
        failed = !plan_serves(step->plan, sites[i].item) && try_site(step, sites[i].item)
                     ? 0
                     : failed + 1;
    host_free(host, sites);
    return step->plan->tally.visits > visits;
}
