/* Runs a branch and bound for each path separately, and joins them by their shares of the quota. */
#ifndef ORIENTEERING_PROOF_PATHS_SHARE_SEARCH_H
#define ORIENTEERING_PROOF_PATHS_SHARE_SEARCH_H

#include "proof/paths/site_prices.h"

/*
 * With `uses_prices`, the paths pay the sites' prices, which keep them from counting a site twice.
 */
void share_search_run(Incumbent *incumbent, const SitePrices *prices, bool uses_prices,
                      double deadline);

#endif
