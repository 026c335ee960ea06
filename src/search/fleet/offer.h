/* The search for the cheapest place at which a site fits. */
#ifndef ORIENTEERING_SEARCH_FLEET_OFFER_H
#define ORIENTEERING_SEARCH_FLEET_OFFER_H

#include "search/fleet/step.h"

/*
 * The cheapest insertion that has been found. Its `loss` is what it would add to step_loss, apart
 * from the item's weight. A search begins with no route, and with the most that it would lose.
 */
typedef struct {
    SearchRoute *route;
    int position, site;
    double loss;
    bool blinks;   /* Now and then a better position is overlooked. */
    bool is_exact; /* The evaluator has to agree, and it gives the cost. This is slow. */
} Offer;

/* Tries the site on every leg of one route. */
void offer_try_route(Step *step, SearchRoute *route, int site, Offer *offer);

/* Tries the site in the routes that pass near it, and in the open ones. */
void offer_try_near(Step *step, int site, Offer *offer);

/* Tries the site in every used route. */
void offer_try_used(Step *step, int site, Offer *offer);

/* Does that, and also tries an unused vehicle of every type. */
void offer_try_everywhere(Step *step, int site, Offer *offer);

/* Makes the insertion. Takes it back and returns false if it turns out to break a limit. */
bool offer_take(Step *step, const Offer *offer);

#endif
